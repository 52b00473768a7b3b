apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: rolebindings.rbac.authorization.k8s.io
spec:
  group: rbac.authorization.k8s.io
  scope: Namespaced
  names: { kind: RoleBinding, plural: rolebindings }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          required: [roleRef]
          properties:
            subjects:
              x-kindsmith-protobuf: 2
              type: array
              items: { $ref: 'subjects.yaml#/definitions/Subject' }
              x-kubernetes-list-type: atomic
            roleRef:
              x-kindsmith-protobuf: 3
              $ref: subjects.yaml#/definitions/RoleRef
              x-kindsmith-zero: fill
