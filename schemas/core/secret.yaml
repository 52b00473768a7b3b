apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: secrets
spec:
  group: ''
  scope: Namespaced
  names: { kind: Secret, plural: secrets }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      selectableFields:
        - jsonPath: .type
      additionalPrinterColumns:
        - { name: Type, type: string, jsonPath: .type }
        - { name: Data, type: string, description: How many keys there are., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Passwords, keys and tokens, as named values of at most 1 MiB in all.
          properties:
            immutable:
              x-kindsmith-protobuf: 5
              type: boolean
              description: Once true, only metadata can change.
              x-kindsmith-zero: keep
            data:
              x-kindsmith-protobuf: 2
              type: object
              description: Bytes in base64, under keys that can serve as file names.
              additionalProperties: { type: string, format: byte }
            stringData:
              x-kindsmith-protobuf: 4
              type: object
              description: Plain text to merge into data. It is never stored or shown.
              additionalProperties: { type: string }
            type:
              x-kindsmith-protobuf: 3
              type: string
              description: What the data is for. Some types demand certain keys. Cannot be changed.
              default: Opaque
