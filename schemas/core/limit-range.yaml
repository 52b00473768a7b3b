apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: limitranges
spec:
  group: ''
  scope: Namespaced
  names: { kind: LimitRange, plural: limitranges, shortNames: [limits] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, createOnUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Created At, type: date, x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: Bounds and defaults for the resources of each pod, container or claim in a namespace.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/LimitRangeSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  LimitRangeSpec:
    type: object
    description: The bounds to enforce.
    required: [limits]
    properties:
      limits:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/LimitRangeItem' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
        description: One item for each type.
  LimitRangeItem:
    type: object
    description: The bounds for one type of thing.
    required: [type]
    properties:
      type:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: Pod, Container or PersistentVolumeClaim.
      max:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: The most that one may have.
      min:
        x-kindsmith-protobuf: 3
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: The least that one may ask for.
      default:
        x-kindsmith-protobuf: 4
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: The limits of a container that sets none. By default, max.
      defaultRequest:
        x-kindsmith-protobuf: 5
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: The requests of a container that sets none. By default, default or else min.
      maxLimitRequestRatio:
        x-kindsmith-protobuf: 6
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: How many times its request a limit may be.
