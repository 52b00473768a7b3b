apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: resourceclaims.resource.k8s.io
spec:
  group: resource.k8s.io
  scope: Namespaced
  names: { kind: ResourceClaim, plural: resourceclaims }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - name: State
          type: string
          description: Whether it is allocated and in use.
          x-kindsmith-computed: true
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Asks for devices, such as GPUs, for Pods to use.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: claim-spec.yaml#/definitions/ResourceClaimSpec
              description: What is asked for. Cannot be changed.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ResourceClaimStatus'
              description: What was allocated, and who uses it.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.resource.v1
definitions:
  ResourceClaimStatus:
    type: object
    properties:
      allocation:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/AllocationResult'
        description: The devices that were chosen. It can be set and removed, but not changed.
      reservedFor:
        x-kindsmith-protobuf: 2
        type: array
        description: Who may use the claim now; at most 256.
        items: { $ref: '#/definitions/ResourceClaimConsumerReference' }
        x-kubernetes-list-map-keys: [uid]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: uid
        x-kubernetes-patch-strategy: merge
      devices:
        x-kindsmith-protobuf: 4
        type: array
        description: What drivers report of the allocated devices.
        items: { $ref: '#/definitions/AllocatedDeviceStatus' }
        x-kubernetes-list-map-keys: [driver, device, pool, shareID]
        x-kubernetes-list-type: map
  AllocationResult:
    type: object
    properties:
      devices:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/DeviceAllocationResult'
        x-kindsmith-zero: fill
      nodeSelector: { x-kindsmith-protobuf: 3, $ref: '../core/node-selector.yaml#/definitions/NodeSelector' }
      allocationTimestamp:
        x-kindsmith-protobuf: 5
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: keep
  DeviceAllocationResult:
    type: object
    properties:
      results:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/DeviceRequestAllocationResult' }
        x-kubernetes-list-type: atomic
      config:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/DeviceAllocationConfiguration' }
        x-kubernetes-list-type: atomic
  DeviceRequestAllocationResult:
    type: object
    required: [request, driver, pool, device]
    properties:
      request: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      driver: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      pool: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      device: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: fill }
      adminAccess: { x-kindsmith-protobuf: 5, type: boolean, x-kindsmith-zero: keep }
      tolerations:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: 'claim-spec.yaml#/definitions/DeviceToleration' }
        x-kubernetes-list-type: atomic
      bindingConditions:
        x-kindsmith-protobuf: 7
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      bindingFailureConditions:
        x-kindsmith-protobuf: 8
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      shareID: { x-kindsmith-protobuf: 9, type: string, x-kindsmith-zero: keep }
      consumedCapacity:
        x-kindsmith-protobuf: 10
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
  DeviceAllocationConfiguration:
    type: object
    required: [source]
    properties:
      source: { x-kindsmith-protobuf: 1, type: string, enum: [FromClaim, FromClass], x-kindsmith-zero: fill }
      requests:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      opaque: { x-kindsmith-protobuf: [3, 1], $ref: 'devices.yaml#/definitions/OpaqueDeviceConfiguration' }
  ResourceClaimConsumerReference:
    type: object
    required: [resource, name, uid]
    properties:
      apiGroup: { x-kindsmith-protobuf: 1, type: string }
      resource: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      name: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: fill }
      uid: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: fill }
  AllocatedDeviceStatus:
    type: object
    required: [driver, pool, device]
    properties:
      driver: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      pool: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      device: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      shareID: { x-kindsmith-protobuf: 7, type: string, x-kindsmith-zero: keep }
      conditions:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: 'kindsmith#/definitions/Condition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kindsmith-zero: fill
      data: { x-kindsmith-protobuf: 5, $ref: 'kindsmith#/definitions/RawExtension', x-kindsmith-zero: keep }
      networkData: { x-kindsmith-protobuf: 6, $ref: '#/definitions/NetworkDeviceData' }
  NetworkDeviceData:
    type: object
    properties:
      interfaceName: { x-kindsmith-protobuf: 1, type: string }
      ips: { x-kindsmith-protobuf: 2, type: array, items: { type: string }, x-kubernetes-list-type: atomic }
      hardwareAddress: { x-kindsmith-protobuf: 3, type: string }
