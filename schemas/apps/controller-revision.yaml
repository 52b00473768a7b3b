apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: controllerrevisions.apps
spec:
  group: apps
  scope: Namespaced
  names: { kind: ControllerRevision, plural: controllerrevisions }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Controller, type: string, description: Whose snapshot it is., x-kindsmith-computed: true }
        - name: Revision
          type: string
          description: Its place in the history.
          x-kindsmith-computed: true
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: A snapshot that a controller keeps in order to roll back.
          required: [revision]
          properties:
            data:
              x-kindsmith-protobuf: 2
              $ref: kindsmith#/definitions/RawExtension
              x-kindsmith-zero: fill
              description: The state, as any JSON object. Cannot be changed.
              x-kindsmith-unchecked: true
              x-kindsmith-immutable: true
            revision:
              x-kindsmith-protobuf: 3
              type: integer
              format: int64
              x-kindsmith-zero: fill
              description: Its place in the history.
              minimum: 0
