apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: csidrivers.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Cluster
  names: { kind: CSIDriver, plural: csidrivers }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: AttachRequired, type: boolean, jsonPath: .spec.attachRequired }
        - { name: PodInfoOnMount, type: boolean, jsonPath: .spec.podInfoOnMount }
        - { name: StorageCapacity, type: boolean, jsonPath: .spec.storageCapacity }
        - { name: TokenRequests, type: string, x-kindsmith-computed: true }
        - { name: RequiresRepublish, type: boolean, jsonPath: .spec.requiresRepublish }
        - { name: Modes, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: How Kubernetes is to treat the CSI driver of this name.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/CSIDriverSpec'
              x-kindsmith-zero: fill
              description: What the driver needs and supports.
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.storage.v1
definitions:
  CSIDriverSpec:
    type: object
    properties:
      attachRequired:
        x-kindsmith-protobuf: 1
        type: boolean
        x-kindsmith-zero: keep
        description: Whether a volume is attached before it is mounted. Cannot be changed.
        default: true
      podInfoOnMount:
        x-kindsmith-protobuf: 2
        type: boolean
        x-kindsmith-zero: keep
        description: Whether a mount tells the driver about the pod.
        default: false
      volumeLifecycleModes:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        description: Persistent, the default, or Ephemeral, or both. Cannot be changed.
      storageCapacity:
        x-kindsmith-protobuf: 4
        type: boolean
        x-kindsmith-zero: keep
        description: Whether scheduling heeds CSIStorageCapacity objects.
        default: false
      fsGroupPolicy:
        x-kindsmith-protobuf: 5
        type: string
        x-kindsmith-zero: keep
        description: When files are given to a pod's fsGroup.
        default: ReadWriteOnceWithFSType
      tokenRequests:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/TokenRequest' }
        x-kubernetes-list-type: atomic
        description: Tokens of the pod's service account to pass to the driver.
      requiresRepublish:
        x-kindsmith-protobuf: 7
        type: boolean
        x-kindsmith-zero: keep
        description: Whether mounted volumes are published again from time to time.
        default: false
      seLinuxMount:
        x-kindsmith-protobuf: 8
        type: boolean
        x-kindsmith-zero: keep
        description: Whether the driver can mount with an SELinux context.
        default: false
      nodeAllocatableUpdatePeriodSeconds:
        x-kindsmith-protobuf: 9
        type: integer
        format: int64
        x-kindsmith-zero: keep
      serviceAccountTokenInSecrets: { x-kindsmith-protobuf: 10, type: boolean, x-kindsmith-zero: keep }
      preventPodSchedulingIfMissing: { x-kindsmith-protobuf: 11, type: boolean, x-kindsmith-zero: keep }
  TokenRequest:
    type: object
    required: [audience]
    properties:
      audience: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      expirationSeconds: { x-kindsmith-protobuf: 2, type: integer, format: int64, x-kindsmith-zero: keep }
