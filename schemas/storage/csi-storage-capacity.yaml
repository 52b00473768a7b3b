apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: csistoragecapacities.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Namespaced
  names: { kind: CSIStorageCapacity, plural: csistoragecapacities }
  x-kindsmith-dialect: builtin
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Created At, type: date, x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: How much storage of one class is left for some nodes.
          required: [storageClassName]
          properties:
            nodeTopology:
              x-kindsmith-protobuf: 2
              $ref: 'kindsmith#/definitions/LabelSelector'
              description: The nodes that can reach the storage.
              x-kindsmith-unchecked: true
              x-kindsmith-immutable: true
            storageClassName:
              x-kindsmith-protobuf: 3
              type: string
              x-kindsmith-zero: fill
              description: The class that is measured.
              x-kindsmith-unchecked: true
              x-kindsmith-immutable: true
            capacity:
              x-kindsmith-protobuf: 4
              $ref: kindsmith#/definitions/Quantity
              x-kindsmith-zero: keep
              description: How much is free.
            maximumVolumeSize:
              x-kindsmith-protobuf: 5
              $ref: kindsmith#/definitions/Quantity
              x-kindsmith-zero: keep
              description: The largest volume that can be made.
