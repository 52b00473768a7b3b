apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: persistentvolumeclaims
spec:
  group: ''
  scope: Namespaced
  names: { kind: PersistentVolumeClaim, plural: persistentvolumeclaims, shortNames: [pvc] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Status, type: string, x-kindsmith-computed: true }
        - { name: Volume, type: string, x-kindsmith-computed: true }
        - { name: Capacity, type: string, x-kindsmith-computed: true }
        - { name: Access Modes, type: string, x-kindsmith-computed: true }
        - { name: StorageClass, type: string, x-kindsmith-computed: true }
        - { name: VolumeAttributesClass, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - { name: VolumeMode, type: string, priority: 1, jsonPath: .spec.volumeMode }
      schema:
        openAPIV3Schema:
          type: object
          description: A request for storage, which pods mount once it is bound to a PersistentVolume.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: volume-claim.yaml#/definitions/PersistentVolumeClaimSpec
              x-kindsmith-zero: fill
              description: What is asked for. Little of it can be changed.
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/PersistentVolumeClaimStatus'
              x-kindsmith-zero: fill
              description: What the bound volume offers, and how a resize is going.
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  PersistentVolumeClaim:
    type: object
    properties:
      apiVersion: { type: string }
      kind: { type: string }
      metadata:
        x-kindsmith-protobuf: 1
        $ref: 'kindsmith#/definitions/ObjectMeta'
        x-kindsmith-zero: fill
      spec:
        x-kindsmith-protobuf: 2
        $ref: volume-claim.yaml#/definitions/PersistentVolumeClaimSpec
        x-kindsmith-zero: fill
      status:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/PersistentVolumeClaimStatus'
        x-kindsmith-zero: fill
  PersistentVolumeClaimStatus:
    type: object
    properties:
      phase: { x-kindsmith-protobuf: 1, type: string, enum: [Bound, Lost, Pending] }
      accessModes:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string, enum: [ReadOnlyMany, ReadWriteMany, ReadWriteOnce, ReadWriteOncePod] }
        x-kubernetes-list-type: atomic
      capacity:
        x-kindsmith-protobuf: 3
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      conditions:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/PersistentVolumeClaimCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
      allocatedResources:
        x-kindsmith-protobuf: 5
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      allocatedResourceStatuses:
        x-kindsmith-protobuf: 7
        type: object
        additionalProperties:
          type: string
          enum:
            - ControllerResizeInProgress
            - ControllerResizeInfeasible
            - NodeResizeInProgress
            - NodeResizeInfeasible
            - NodeResizePending
        x-kubernetes-map-type: granular
      currentVolumeAttributesClassName: { x-kindsmith-protobuf: 8, type: string, x-kindsmith-zero: keep }
      modifyVolumeStatus: { x-kindsmith-protobuf: 9, $ref: '#/definitions/ModifyVolumeStatus' }
  PersistentVolumeClaimCondition:
    type: object
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      status: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      lastProbeTime: { x-kindsmith-protobuf: 3, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: fill }
      lastTransitionTime:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      reason: { x-kindsmith-protobuf: 5, type: string }
      message: { x-kindsmith-protobuf: 6, type: string }
  ModifyVolumeStatus:
    type: object
    required: [status]
    properties:
      targetVolumeAttributesClassName: { x-kindsmith-protobuf: 1, type: string }
      status:
        x-kindsmith-protobuf: 2
        type: string
        enum: [InProgress, Infeasible, Pending]
        x-kindsmith-zero: fill
