apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: configmaps
spec:
  group: ''
  scope: Namespaced
  names: { kind: ConfigMap, plural: configmaps, shortNames: [cm] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Data, type: string, description: How many keys there are., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Settings for programs to read, as named values of at most 1 MiB in all.
          properties:
            immutable:
              x-kindsmith-protobuf: 4
              type: boolean
              description: Once true, only metadata can change.
              x-kindsmith-zero: keep
            data:
              x-kindsmith-protobuf: 2
              type: object
              description: Text, under keys that can serve as file names.
              additionalProperties: { type: string }
            binaryData:
              x-kindsmith-protobuf: 3
              type: object
              description: Bytes in base64, under keys that data does not use.
              additionalProperties: { type: string, format: byte }
