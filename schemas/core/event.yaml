apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: events
spec:
  group: ''
  scope: Namespaced
  names: { kind: Event, plural: events, shortNames: [ev] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, createOnUpdate: true, noDependents: true }
  x-kindsmith-name-format: path-segment
  x-kindsmith-ttl: 1h
  versions:
    - name: v1
      served: true
      storage: true
      selectableFields:
        - jsonPath: .involvedObject.kind
        - jsonPath: .involvedObject.namespace
        - jsonPath: .involvedObject.name
        - jsonPath: .involvedObject.uid
        - jsonPath: .involvedObject.apiVersion
        - jsonPath: .involvedObject.resourceVersion
        - jsonPath: .involvedObject.fieldPath
        - jsonPath: .reason
        - jsonPath: .reportingComponent
        - jsonPath: .type
        - { jsonPath: .source, x-kindsmith-computed: true }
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
          description: A short-lived report of something that happened to an object.
          required: [metadata, involvedObject]
          properties:
            involvedObject:
              x-kindsmith-protobuf: 2
              $ref: references.yaml#/definitions/ObjectReference
              description: What it is about.
              x-kindsmith-zero: fill
            reason:
              x-kindsmith-protobuf: 3
              type: string
              description: Why it happened, as one word for programs.
            message:
              x-kindsmith-protobuf: 4
              type: string
              description: What happened, for people.
            source:
              x-kindsmith-protobuf: 5
              $ref: '#/definitions/EventSource'
              description: The component and host that reported it.
              x-kindsmith-zero: fill
            firstTimestamp:
              x-kindsmith-protobuf: 6
              $ref: kindsmith#/definitions/Time
              description: When it first happened.
              x-kindsmith-zero: fill
            lastTimestamp:
              x-kindsmith-protobuf: 7
              $ref: kindsmith#/definitions/Time
              description: When it last happened.
              x-kindsmith-zero: fill
            count:
              x-kindsmith-protobuf: 8
              type: integer
              format: int32
              description: How often it happened.
            type:
              x-kindsmith-protobuf: 9
              type: string
              description: Normal or Warning.
            eventTime:
              x-kindsmith-protobuf: 10
              $ref: kindsmith#/definitions/MicroTime
              description: When it was first seen. With it, the reporter, action and reason are required.
              x-kindsmith-zero: fill
            series:
              x-kindsmith-protobuf: 11
              $ref: '#/definitions/EventSeries'
              description: Present if it keeps happening.
            action:
              x-kindsmith-protobuf: 12
              type: string
              description: What was done, or failed to be done.
            related:
              x-kindsmith-protobuf: 13
              $ref: 'references.yaml#/definitions/ObjectReference'
              description: A second object that had a part in it.
            reportingComponent:
              x-kindsmith-protobuf: 14
              type: string
              description: The controller that reported it.
              x-kindsmith-zero: fill
            reportingInstance:
              x-kindsmith-protobuf: 15
              type: string
              description: Which instance of the controller reported it.
              x-kindsmith-zero: fill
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
