apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: resourceslices.resource.k8s.io
spec:
  group: resource.k8s.io
  scope: Cluster
  names: { kind: ResourceSlice, plural: resourceslices }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  x-kindsmith-generation: true
  versions:
    - name: v1
      served: true
      storage: true
      selectableFields:
        - jsonPath: .spec.nodeName
        - jsonPath: .spec.driver
      additionalPrinterColumns:
        - name: Node
          type: string
          description: The node that has the devices.
          x-kindsmith-computed: true
        - { name: Driver, type: string, jsonPath: .spec.driver }
        - { name: Pool, type: string, jsonPath: .spec.pool.name }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Some of the devices that a driver offers.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/ResourceSliceSpec'
              description: The devices, and the nodes that reach them.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.resource.v1
definitions:
  ResourceSliceSpec:
    type: object
    required: [driver, pool]
    properties:
      driver:
        x-kindsmith-protobuf: 1
        type: string
        description: Who offers them. Cannot be changed.
        x-kindsmith-zero: fill
      pool:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/ResourcePool'
        description: The pool that this slice is a part of.
        x-kindsmith-zero: fill
      nodeName:
        x-kindsmith-protobuf: 3
        type: string
        description: The one node that reaches them. Cannot be changed.
        x-kindsmith-zero: keep
      nodeSelector:
        x-kindsmith-protobuf: 4
        $ref: '../core/node-selector.yaml#/definitions/NodeSelector'
        description: The nodes that reach them, in one term.
      allNodes:
        x-kindsmith-protobuf: 5
        type: boolean
        description: True if every node reaches them.
        x-kindsmith-zero: keep
      devices:
        x-kindsmith-protobuf: 6
        type: array
        description: At most 128, or 64 if any has taints or consumes counters.
        items: { $ref: '#/definitions/Device' }
        x-kubernetes-list-type: atomic
      perDeviceNodeSelection:
        x-kindsmith-protobuf: 7
        type: boolean
        description: True if each device names its own nodes.
        x-kindsmith-zero: keep
      sharedCounters:
        x-kindsmith-protobuf: 8
        type: array
        description: Amounts that the devices of the pool draw on. In place of devices.
        items: { $ref: '#/definitions/CounterSet' }
        x-kubernetes-list-type: atomic
  ResourcePool:
    type: object
    required: [name, generation, resourceSliceCount]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      generation: { x-kindsmith-protobuf: 2, type: integer, format: int64, x-kindsmith-zero: fill }
      resourceSliceCount: { x-kindsmith-protobuf: 3, type: integer, format: int64, x-kindsmith-zero: fill }
  Device:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      attributes:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: '#/definitions/DeviceAttribute' }
      capacity:
        x-kindsmith-protobuf: 3
        type: object
        additionalProperties: { $ref: '#/definitions/DeviceCapacity' }
      consumesCounters:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/DeviceCounterConsumption' }
        x-kubernetes-list-type: atomic
      nodeName: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: keep }
      nodeSelector: { x-kindsmith-protobuf: 6, $ref: '../core/node-selector.yaml#/definitions/NodeSelector' }
      allNodes: { x-kindsmith-protobuf: 7, type: boolean, x-kindsmith-zero: keep }
      taints:
        x-kindsmith-protobuf: 8
        type: array
        items: { $ref: '#/definitions/DeviceTaint' }
        x-kubernetes-list-type: atomic
      bindsToNode: { x-kindsmith-protobuf: 9, type: boolean, x-kindsmith-zero: keep }
      bindingConditions:
        x-kindsmith-protobuf: 10
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      bindingFailureConditions:
        x-kindsmith-protobuf: 11
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      allowMultipleAllocations: { x-kindsmith-protobuf: 12, type: boolean, x-kindsmith-zero: keep }
      nodeAllocatableResourceMappings:
        x-kindsmith-protobuf: 13
        type: object
        additionalProperties: { $ref: '#/definitions/NodeAllocatableResourceMapping' }
  DeviceAttribute:
    type: object
    properties:
      int: { x-kindsmith-protobuf: 2, type: integer, format: int64, x-kindsmith-zero: keep }
      bool: { x-kindsmith-protobuf: 3, type: boolean, x-kindsmith-zero: keep }
      string: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
      version: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: keep }
      ints:
        x-kindsmith-protobuf: 6
        type: array
        items: { type: integer, format: int64 }
        x-kubernetes-list-type: atomic
      bools:
        x-kindsmith-protobuf: 7
        type: array
        items: { type: boolean }
        x-kubernetes-list-type: atomic
      strings:
        x-kindsmith-protobuf: 8
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      versions:
        x-kindsmith-protobuf: 9
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  DeviceCapacity:
    type: object
    required: [value]
    properties:
      value: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/Quantity', x-kindsmith-zero: fill }
      requestPolicy: { x-kindsmith-protobuf: 2, $ref: '#/definitions/CapacityRequestPolicy' }
  CapacityRequestPolicy:
    type: object
    properties:
      default: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/Quantity', x-kindsmith-zero: keep }
      validValues:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: 'kindsmith#/definitions/Quantity' }
        x-kubernetes-list-type: atomic
      validRange: { x-kindsmith-protobuf: 4, $ref: '#/definitions/CapacityRequestPolicyRange' }
  CapacityRequestPolicyRange:
    type: object
    required: [min]
    properties:
      min: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/Quantity', x-kindsmith-zero: keep }
      max: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/Quantity', x-kindsmith-zero: keep }
      step: { x-kindsmith-protobuf: 3, $ref: 'kindsmith#/definitions/Quantity', x-kindsmith-zero: keep }
  DeviceCounterConsumption:
    type: object
    required: [counterSet, counters]
    properties:
      counterSet: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      counters:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: '#/definitions/Counter' }
  Counter:
    type: object
    required: [value]
    properties:
      value: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/Quantity', x-kindsmith-zero: fill }
  DeviceTaint:
    type: object
    required: [key, effect]
    properties:
      key: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      value: { x-kindsmith-protobuf: 2, type: string }
      effect:
        x-kindsmith-protobuf: 3
        type: string
        enum: [NoExecute, NoSchedule, None]
        x-kindsmith-zero: fill
      timeAdded: { x-kindsmith-protobuf: 4, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: keep }
  NodeAllocatableResourceMapping:
    type: object
    properties:
      capacityKey: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
      allocationMultiplier:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/Quantity
        x-kindsmith-zero: keep
  CounterSet:
    type: object
    required: [name, counters]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      counters:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: '#/definitions/Counter' }
