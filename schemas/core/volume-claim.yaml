x-kindsmith-package: io.k8s.api.core.v1
definitions:
  PersistentVolumeClaimSpec:
    type: object
    properties:
      accessModes:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string, enum: [ReadOnlyMany, ReadWriteMany, ReadWriteOnce, ReadWriteOncePod] }
        x-kubernetes-list-type: atomic
      selector: { x-kindsmith-protobuf: 4, $ref: 'kindsmith#/definitions/LabelSelector' }
      resources:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/VolumeResourceRequirements'
        x-kindsmith-zero: fill
      volumeName: { x-kindsmith-protobuf: 3, type: string }
      storageClassName: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: keep }
      volumeMode: { x-kindsmith-protobuf: 6, type: string, enum: [Block, Filesystem], x-kindsmith-zero: keep }
      dataSource: { x-kindsmith-protobuf: 7, $ref: 'references.yaml#/definitions/TypedLocalObjectReference' }
      dataSourceRef: { x-kindsmith-protobuf: 8, $ref: 'references.yaml#/definitions/TypedObjectReference' }
      volumeAttributesClassName: { x-kindsmith-protobuf: 9, type: string, x-kindsmith-zero: keep }
  VolumeResourceRequirements:
    type: object
    properties:
      limits:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      requests:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
