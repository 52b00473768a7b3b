apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: events
spec:
  group: ''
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
          required: [metadata, involvedObject]
          properties:
            involvedObject:
              x-kindsmith-protobuf: 2
              $ref: references.yaml#/definitions/ObjectReference
              x-kindsmith-zero: fill
            reason: { x-kindsmith-protobuf: 3, type: string }
            message: { x-kindsmith-protobuf: 4, type: string }
            source: { x-kindsmith-protobuf: 5, $ref: '#/definitions/EventSource', x-kindsmith-zero: fill }
            firstTimestamp:
              x-kindsmith-protobuf: 6
              $ref: kindsmith#/definitions/Time
              x-kindsmith-zero: fill
            lastTimestamp:
              x-kindsmith-protobuf: 7
              $ref: kindsmith#/definitions/Time
              x-kindsmith-zero: fill
            count: { x-kindsmith-protobuf: 8, type: integer, format: int32 }
            type: { x-kindsmith-protobuf: 9, type: string }
            eventTime:
              x-kindsmith-protobuf: 10
              $ref: kindsmith#/definitions/MicroTime
              x-kindsmith-zero: fill
            series: { x-kindsmith-protobuf: 11, $ref: '#/definitions/EventSeries' }
            action: { x-kindsmith-protobuf: 12, type: string }
            related: { x-kindsmith-protobuf: 13, $ref: 'references.yaml#/definitions/ObjectReference' }
            reportingComponent: { x-kindsmith-protobuf: 14, type: string, x-kindsmith-zero: fill }
            reportingInstance: { x-kindsmith-protobuf: 15, type: string, x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  EventSource:
    type: object
    properties:
      component: { x-kindsmith-protobuf: 1, type: string }
      host: { x-kindsmith-protobuf: 2, type: string }
  EventSeries:
    type: object
    properties:
      count: { x-kindsmith-protobuf: 1, type: integer, format: int32 }
      lastObservedTime:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/MicroTime
        x-kindsmith-zero: fill
