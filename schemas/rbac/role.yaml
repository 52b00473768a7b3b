apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: roles.rbac.authorization.k8s.io
spec:
  group: rbac.authorization.k8s.io
  scope: Namespaced
  names: { kind: Role, plural: roles }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, createOnUpdate: true }
  x-kindsmith-name-format: path-segment
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Created At, type: date, description: When it was made., x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: Permissions within one namespace.
          properties:
            rules:
              x-kindsmith-protobuf: 2
              type: array
              description: What it allows.
              items: { $ref: 'policy-rule.yaml#/definitions/PolicyRule' }
              x-kubernetes-list-type: atomic
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
