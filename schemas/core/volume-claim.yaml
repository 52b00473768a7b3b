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
        description: The ways in which the volume must be mountable.
      selector:
        x-kindsmith-protobuf: 4
        $ref: 'kindsmith#/definitions/LabelSelector'
        description: The labels that the volume must have.
      resources:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/VolumeResourceRequirements'
        x-kindsmith-zero: fill
        description: The least size, as requests.storage.
      volumeName:
        x-kindsmith-protobuf: 3
        type: string
        description: The PersistentVolume that is bound. It can be set once.
      storageClassName:
        x-kindsmith-protobuf: 5
        type: string
        x-kindsmith-zero: keep
        description: The class of the volume. It can be set once.
      volumeMode:
        x-kindsmith-protobuf: 6
        type: string
        enum: [Block, Filesystem]
        x-kindsmith-zero: keep
        description: Whether the volume is used as a file system, the default, or as a raw device.
      dataSource:
        x-kindsmith-protobuf: 7
        $ref: 'references.yaml#/definitions/TypedLocalObjectReference'
        description: A claim or a snapshot to fill the new volume from.
      dataSourceRef:
        x-kindsmith-protobuf: 8
        $ref: 'references.yaml#/definitions/TypedObjectReference'
        description: As dataSource, for an object of any kind. Each is filled in from the other.
      volumeAttributesClassName:
        x-kindsmith-protobuf: 9
        type: string
        x-kindsmith-zero: keep
        description: The attributes to give the volume. They can change while the claim is bound.
    description: The storage that a claim asks for.
    x-kindsmith-unchecked: true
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
