apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: csinodes.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Cluster
  names: { kind: CSINode, plural: csinodes }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Drivers, type: integer, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: The CSI drivers on the node of this name.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/CSINodeSpec'
              x-kindsmith-zero: fill
              description: The drivers, and what each calls the node.
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.storage.v1
definitions:
  CSINodeSpec:
    type: object
    required: [drivers]
    properties:
      drivers:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/CSINodeDriver' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
        x-kindsmith-zero: fill
  CSINodeDriver:
    type: object
    required: [name, nodeID]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      nodeID: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      topologyKeys:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      allocatable: { x-kindsmith-protobuf: 4, $ref: '#/definitions/VolumeNodeResources' }
  VolumeNodeResources:
    type: object
    properties:
      count: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: keep }
