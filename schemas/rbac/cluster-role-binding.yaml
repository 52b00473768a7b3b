apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: clusterrolebindings.rbac.authorization.k8s.io
spec:
  group: rbac.authorization.k8s.io
  scope: Cluster
  names: { kind: ClusterRoleBinding, plural: clusterrolebindings }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, createOnUpdate: true }
  x-kindsmith-name-format: path-segment
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Role, type: string, description: What is granted., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - name: Users
          type: string
          description: The users who get it.
          priority: 1
          x-kindsmith-computed: true
        - name: Groups
          type: string
          description: The groups that get it.
          priority: 1
          x-kindsmith-computed: true
        - name: ServiceAccounts
          type: string
          description: The accounts that get it.
          priority: 1
          x-kindsmith-computed: true
      schema:
        openAPIV3Schema:
          type: object
          description: Grants a ClusterRole everywhere.
          required: [roleRef]
          properties:
            subjects:
              x-kindsmith-protobuf: 2
              type: array
              description: Who gets the role.
              items: { $ref: 'subjects.yaml#/definitions/Subject' }
              x-kubernetes-list-type: atomic
              x-kindsmith-unchecked: true
            roleRef:
              x-kindsmith-protobuf: 3
              $ref: subjects.yaml#/definitions/RoleRef
              description: The role. Cannot be changed.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
