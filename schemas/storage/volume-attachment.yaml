apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: volumeattachments.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Cluster
  names: { kind: VolumeAttachment, plural: volumeattachments }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Attacher, type: string, format: name, jsonPath: .spec.attacher }
        - { name: PV, type: string, x-kindsmith-computed: true }
        - { name: Node, type: string, jsonPath: .spec.nodeName }
        - { name: Attached, type: boolean, jsonPath: .status.attached }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: The wish to have a volume attached to a node.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/VolumeAttachmentSpec'
              x-kindsmith-zero: fill
              description: Which driver attaches which volume to which node.
              x-kindsmith-unchecked: true
              x-kindsmith-immutable: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/VolumeAttachmentStatus'
              x-kindsmith-zero: fill
              description: What the attacher reports.
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.storage.v1
definitions:
  VolumeAttachmentSpec:
    type: object
    required: [attacher, source, nodeName]
    properties:
      attacher: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      source:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/VolumeAttachmentSource'
        x-kindsmith-zero: fill
      nodeName: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
  VolumeAttachmentSource:
    type: object
    properties:
      persistentVolumeName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
      inlineVolumeSpec:
        x-kindsmith-protobuf: 2
        $ref: ../core/persistent-volume.yaml#/definitions/PersistentVolumeSpec
  VolumeAttachmentStatus:
    type: object
    required: [attached]
    properties:
      attached: { x-kindsmith-protobuf: 1, type: boolean, x-kindsmith-zero: fill }
      attachmentMetadata: { x-kindsmith-protobuf: 2, type: object, additionalProperties: { type: string } }
      attachError: { x-kindsmith-protobuf: 3, $ref: '#/definitions/VolumeError' }
      detachError: { x-kindsmith-protobuf: 4, $ref: '#/definitions/VolumeError' }
  VolumeError:
    type: object
    properties:
      time: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: fill }
      message: { x-kindsmith-protobuf: 2, type: string }
      errorCode: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: keep }
