x-kindsmith-package: io.k8s.api.resource.v1
definitions:
  DeviceSelector:
    type: object
    properties:
      cel: { x-kindsmith-protobuf: 1, $ref: '#/definitions/CELDeviceSelector' }
  CELDeviceSelector:
    type: object
    required: [expression]
    properties:
      expression:
        x-kindsmith-protobuf: 1
        type: string
        description: A CEL condition on device.driver, device.attributes and device.capacity.
        x-kindsmith-zero: fill
  OpaqueDeviceConfiguration:
    type: object
    required: [driver, parameters]
    properties:
      driver: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      parameters:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/RawExtension
        x-kindsmith-zero: keep
