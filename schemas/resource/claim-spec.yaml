x-kindsmith-package: io.k8s.api.resource.v1
definitions:
  ResourceClaimSpec:
    type: object
    properties:
      devices: { x-kindsmith-protobuf: 1, $ref: '#/definitions/DeviceClaim', x-kindsmith-zero: fill }
  DeviceClaim:
    type: object
    properties:
      requests:
        x-kindsmith-protobuf: 1
        type: array
        description: The devices that are needed.
        items: { $ref: '#/definitions/DeviceRequest' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      constraints:
        x-kindsmith-protobuf: 2
        type: array
        description: What the chosen devices must have in common, or must not.
        items: { $ref: '#/definitions/DeviceConstraint' }
        x-kubernetes-list-type: atomic
      config:
        x-kindsmith-protobuf: 3
        type: array
        description: Passed to their drivers.
        items: { $ref: '#/definitions/DeviceClaimConfiguration' }
        x-kubernetes-list-type: atomic
  DeviceRequest:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      exactly:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/ExactDeviceRequest'
        description: One sort of device.
      firstAvailable:
        x-kindsmith-protobuf: 3
        type: array
        description: Alternatives, best first. In place of exactly.
        items: { $ref: '#/definitions/DeviceSubRequest' }
        x-kubernetes-list-type: atomic
  ExactDeviceRequest:
    type: object
    required: [deviceClassName]
    properties:
      deviceClassName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      selectors:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: 'devices.yaml#/definitions/DeviceSelector' }
        x-kubernetes-list-type: atomic
      allocationMode: { x-kindsmith-protobuf: 3, type: string, enum: [All, ExactCount] }
      count: { x-kindsmith-protobuf: 4, type: integer, format: int64 }
      adminAccess: { x-kindsmith-protobuf: 5, type: boolean, x-kindsmith-zero: keep }
      tolerations:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/DeviceToleration' }
        x-kubernetes-list-type: atomic
      capacity: { x-kindsmith-protobuf: 7, $ref: '#/definitions/CapacityRequirements' }
  DeviceToleration:
    type: object
    properties:
      key: { x-kindsmith-protobuf: 1, type: string }
      operator: { x-kindsmith-protobuf: 2, type: string, enum: [Equal, Exists], default: Equal }
      value: { x-kindsmith-protobuf: 3, type: string }
      effect: { x-kindsmith-protobuf: 4, type: string, enum: [NoExecute, NoSchedule, None] }
      tolerationSeconds: { x-kindsmith-protobuf: 5, type: integer, format: int64, x-kindsmith-zero: keep }
  CapacityRequirements:
    type: object
    properties:
      requests:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
  DeviceSubRequest:
    type: object
    required: [name, deviceClassName]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      deviceClassName: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      selectors:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: 'devices.yaml#/definitions/DeviceSelector' }
        x-kubernetes-list-type: atomic
      allocationMode: { x-kindsmith-protobuf: 4, type: string, enum: [All, ExactCount] }
      count: { x-kindsmith-protobuf: 5, type: integer, format: int64 }
      tolerations:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/DeviceToleration' }
        x-kubernetes-list-type: atomic
      capacity: { x-kindsmith-protobuf: 7, $ref: '#/definitions/CapacityRequirements' }
  DeviceConstraint:
    type: object
    properties:
      requests:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      matchAttribute: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: keep }
      distinctAttribute: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
  DeviceClaimConfiguration:
    type: object
    properties:
      requests:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      opaque: { x-kindsmith-protobuf: [2, 1], $ref: 'devices.yaml#/definitions/OpaqueDeviceConfiguration' }
