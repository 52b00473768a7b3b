apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: limitranges
spec:
  group: ''
  scope: Namespaced
  names: { kind: LimitRange, plural: limitranges, shortNames: [limits] }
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
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/LimitRangeSpec', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  LimitRangeSpec:
    type: object
    required: [limits]
    properties:
      limits:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/LimitRangeItem' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
  LimitRangeItem:
    type: object
    required: [type]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      max:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      min:
        x-kindsmith-protobuf: 3
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      default:
        x-kindsmith-protobuf: 4
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      defaultRequest:
        x-kindsmith-protobuf: 5
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      maxLimitRequestRatio:
        x-kindsmith-protobuf: 6
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
