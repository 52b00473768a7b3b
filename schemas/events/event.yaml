apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: events.events.k8s.io
spec:
  group: events.k8s.io
  scope: Namespaced
  names: { kind: Event, plural: events, shortNames: [ev] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, createOnUpdate: true, noDependents: true }
  x-kindsmith-name-format: path-segment
  x-kindsmith-stored-in: events
  versions:
    - name: v1
      served: true
      storage: true
      selectableFields:
        - jsonPath: .regarding.kind
        - jsonPath: .regarding.namespace
        - jsonPath: .regarding.name
        - jsonPath: .regarding.uid
        - jsonPath: .regarding.apiVersion
        - jsonPath: .regarding.resourceVersion
        - jsonPath: .regarding.fieldPath
        - jsonPath: .reason
        - jsonPath: .reportingController
        - jsonPath: .type
      additionalPrinterColumns:
        - name: Last Seen
          type: string
          description: How long ago it last happened.
          x-kindsmith-computed: true
        - { name: Type, type: string, description: Normal or Warning., x-kindsmith-computed: true }
        - { name: Reason, type: string, description: Why it happened., x-kindsmith-computed: true }
        - { name: Object, type: string, description: What it is about., x-kindsmith-computed: true }
        - name: Subobject
          type: string
          description: Which part of that.
          priority: 1
          x-kindsmith-computed: true
        - name: Source
          type: string
          description: Who reported it.
          priority: 1
          x-kindsmith-computed: true
        - { name: Message, type: string, description: What happened., x-kindsmith-computed: true }
        - name: First Seen
          type: string
          description: How long ago it first happened.
          priority: 1
          x-kindsmith-computed: true
        - name: Count
          type: string
          description: How often it happened.
          priority: 1
          x-kindsmith-computed: true
        - { name: Name, type: string, jsonPath: .metadata.name, format: name, priority: 1 }
      schema:
        openAPIV3Schema:
          type: object
          description: A short-lived report of something that happened to an object. Only its series and metadata can change.
          required: [eventTime]
          properties:
            eventTime:
              x-kindsmith-protobuf: 2
              $ref: kindsmith#/definitions/MicroTime
              description: When it was first seen.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            series:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/EventSeries'
              description: Present if it keeps happening.
              x-kindsmith-unchecked: true
            reportingController:
              x-kindsmith-protobuf: 4
              type: string
              description: The controller that reported it.
            reportingInstance:
              x-kindsmith-protobuf: 5
              type: string
              description: Which instance of the controller reported it.
            action:
              x-kindsmith-protobuf: 6
              type: string
              description: What was done, or failed to be done.
            reason:
              x-kindsmith-protobuf: 7
              type: string
              description: Why it happened, as one word for programs.
            regarding:
              x-kindsmith-protobuf: 8
              $ref: ../core/references.yaml#/definitions/ObjectReference
              description: What it is about.
              x-kindsmith-zero: fill
            related:
              x-kindsmith-protobuf: 9
              $ref: '../core/references.yaml#/definitions/ObjectReference'
              description: A second object that had a part in it.
            note:
              x-kindsmith-protobuf: 10
              type: string
              description: What happened, for people, in at most 1 KiB.
            type:
              x-kindsmith-protobuf: 11
              type: string
              description: Normal or Warning.
            deprecatedSource:
              x-kindsmith-protobuf: 12
              $ref: ../core/event.yaml#/definitions/EventSource
              description: The source of a core Event.
              x-kindsmith-zero: fill
            deprecatedFirstTimestamp:
              x-kindsmith-protobuf: 13
              $ref: kindsmith#/definitions/Time
              description: The firstTimestamp of a core Event.
              x-kindsmith-zero: fill
            deprecatedLastTimestamp:
              x-kindsmith-protobuf: 14
              $ref: kindsmith#/definitions/Time
              description: The lastTimestamp of a core Event.
              x-kindsmith-zero: fill
            deprecatedCount:
              x-kindsmith-protobuf: 15
              type: integer
              format: int32
              description: The count of a core Event.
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
