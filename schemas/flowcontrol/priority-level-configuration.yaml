apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: prioritylevelconfigurations.flowcontrol.apiserver.k8s.io
spec:
  group: flowcontrol.apiserver.k8s.io
  scope: Cluster
  names: { kind: PriorityLevelConfiguration, plural: prioritylevelconfigurations }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  x-kindsmith-generation: [spec]
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Type, type: string, x-kindsmith-computed: true }
        - { name: NominalConcurrencyShares, type: string, x-kindsmith-computed: true }
        - { name: Queues, type: string, x-kindsmith-computed: true }
        - { name: HandSize, type: string, x-kindsmith-computed: true }
        - { name: QueueLengthLimit, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: A share of the server's seats, and what becomes of requests that find none free.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/PriorityLevelConfigurationSpec'
              description: What is asked for.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/PriorityLevelConfigurationStatus'
              description: What the server has found.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.flowcontrol.v1
definitions:
  PriorityLevelConfigurationSpec:
    type: object
    required: [type]
    properties:
      type:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: Limited, or Exempt for the level named exempt.
      limited:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/LimitedPriorityLevelConfiguration'
        description: For the type Limited.
      exempt:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/ExemptPriorityLevelConfiguration'
        description: For the type Exempt.
  LimitedPriorityLevelConfiguration:
    type: object
    properties:
      nominalConcurrencyShares:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: keep
        default: 30
        description: Seats are divided among levels in proportion to this.
      limitResponse:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/LimitResponse'
        x-kindsmith-zero: fill
        description: What becomes of a request that finds no seat.
      lendablePercent:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        x-kindsmith-zero: keep
        default: 0
        description: How many of its seats in a hundred other levels may borrow.
      borrowingLimitPercent:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many seats it may borrow for each hundred of its own. Without it, any number.
  ExemptPriorityLevelConfiguration:
    type: object
    properties:
      nominalConcurrencyShares:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: keep
        default: 0
        description: The share of seats that is kept from other levels.
      lendablePercent:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        x-kindsmith-zero: keep
        default: 0
        description: How many of its seats in a hundred other levels may borrow.
  LimitResponse:
    type: object
    required: [type]
    properties:
      type:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: Queue or Reject.
      queuing:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/QueuingConfiguration'
        description: For the type Queue.
  QueuingConfiguration:
    type: object
    properties:
      queues:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        default: 64
        description: How many queues there are.
      handSize:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        default: 8
        description: How many of them one flow may use.
      queueLengthLimit:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        default: 50
        description: How many requests may wait in each.
  PriorityLevelConfigurationStatus:
    type: object
    properties:
      conditions:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/PriorityLevelConfigurationCondition' }
        x-kubernetes-list-type: map
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-patch-strategy: merge
        x-kubernetes-patch-merge-key: type
  PriorityLevelConfigurationCondition:
    type: object
    properties:
      type: { x-kindsmith-protobuf: 1, type: string }
      status: { x-kindsmith-protobuf: 2, type: string }
      lastTransitionTime:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      reason: { x-kindsmith-protobuf: 4, type: string }
      message: { x-kindsmith-protobuf: 5, type: string }
