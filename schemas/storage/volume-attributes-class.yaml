apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: volumeattributesclasses.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Cluster
  names: { kind: VolumeAttributesClass, plural: volumeattributesclasses, shortNames: [vac] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: DriverName, type: string, jsonPath: .driverName }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Settings, such as throughput, that a CSI driver can apply to a volume that exists.
          required: [driverName]
          properties:
            driverName:
              x-kindsmith-protobuf: 2
              type: string
              x-kindsmith-zero: fill
              description: The CSI driver. Cannot be changed.
              x-kindsmith-unchecked: true
            parameters:
              x-kindsmith-protobuf: 3
              type: object
              additionalProperties: { type: string }
              description: 'The settings: 1 to 512 of them. Cannot be changed.'
