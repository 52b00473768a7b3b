apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: csistoragecapacities.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Namespaced
  names: { kind: CSIStorageCapacity, plural: csistoragecapacities }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          required: [storageClassName]
          properties:
            nodeTopology: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/LabelSelector' }
            storageClassName: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
            capacity:
              x-kindsmith-protobuf: 4
              $ref: kindsmith#/definitions/Quantity
              x-kindsmith-zero: keep
            maximumVolumeSize:
              x-kindsmith-protobuf: 5
              $ref: kindsmith#/definitions/Quantity
              x-kindsmith-zero: keep
