apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: roles.rbac.authorization.k8s.io
spec:
  group: rbac.authorization.k8s.io
  scope: Namespaced
  names: { kind: Role, plural: roles }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          properties:
            rules:
              x-kindsmith-protobuf: 2
              type: array
              items: { $ref: 'policy-rule.yaml#/definitions/PolicyRule' }
              x-kubernetes-list-type: atomic
              x-kindsmith-zero: fill
