apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: deviceclasses.resource.k8s.io
spec:
  group: resource.k8s.io
  scope: Cluster
  names: { kind: DeviceClass, plural: deviceclasses }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  x-kindsmith-generation: true
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          description: A sort of device that claims can ask for.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/DeviceClassSpec'
              description: Which devices belong to it, and how they are set up.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.resource.v1
definitions:
  DeviceClassSpec:
    type: object
    properties:
      selectors:
        x-kindsmith-protobuf: 1
        type: array
        description: A device must satisfy all of these.
        items: { $ref: 'devices.yaml#/definitions/DeviceSelector' }
        x-kubernetes-list-type: atomic
      config:
        x-kindsmith-protobuf: 2
        type: array
        description: Passed to the driver of each device that is claimed through the class.
        items: { $ref: '#/definitions/DeviceClassConfiguration' }
        x-kubernetes-list-type: atomic
      extendedResourceName:
        x-kindsmith-protobuf: 4
        type: string
        description: A resource name by which containers can ask for these devices.
        x-kindsmith-zero: keep
  DeviceClassConfiguration:
    type: object
    properties:
      opaque: { x-kindsmith-protobuf: [1, 1], $ref: 'devices.yaml#/definitions/OpaqueDeviceConfiguration' }
