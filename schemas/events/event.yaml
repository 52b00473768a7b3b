apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: events.events.k8s.io
spec:
  group: events.k8s.io
  scope: Namespaced
  names: { kind: Event, plural: events, shortNames: [ev] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          required: [eventTime]
          properties:
            eventTime:
              x-kindsmith-protobuf: 2
              $ref: kindsmith#/definitions/MicroTime
              x-kindsmith-zero: fill
            series: { x-kindsmith-protobuf: 3, $ref: '#/definitions/EventSeries' }
            reportingController: { x-kindsmith-protobuf: 4, type: string }
            reportingInstance: { x-kindsmith-protobuf: 5, type: string }
            action: { x-kindsmith-protobuf: 6, type: string }
            reason: { x-kindsmith-protobuf: 7, type: string }
            regarding:
              x-kindsmith-protobuf: 8
              $ref: ../core/references.yaml#/definitions/ObjectReference
              x-kindsmith-zero: fill
            related: { x-kindsmith-protobuf: 9, $ref: '../core/references.yaml#/definitions/ObjectReference' }
            note: { x-kindsmith-protobuf: 10, type: string }
            type: { x-kindsmith-protobuf: 11, type: string }
            deprecatedSource:
              x-kindsmith-protobuf: 12
              $ref: ../core/event.yaml#/definitions/EventSource
              x-kindsmith-zero: fill
            deprecatedFirstTimestamp:
              x-kindsmith-protobuf: 13
              $ref: kindsmith#/definitions/Time
              x-kindsmith-zero: fill
            deprecatedLastTimestamp:
              x-kindsmith-protobuf: 14
              $ref: kindsmith#/definitions/Time
              x-kindsmith-zero: fill
            deprecatedCount: { x-kindsmith-protobuf: 15, type: integer, format: int32 }
x-kindsmith-package: io.k8s.api.events.v1
definitions:
  EventSeries:
    type: object
    required: [count, lastObservedTime]
    properties:
      count: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
      lastObservedTime:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/MicroTime
        x-kindsmith-zero: fill
