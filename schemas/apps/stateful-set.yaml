apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: statefulsets.apps
spec:
  group: apps
  scope: Namespaced
  names: { kind: StatefulSet, plural: statefulsets, shortNames: [sts], categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-name-format: dns-label
  x-kindsmith-generation: [spec]
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
        scale:
          specReplicasPath: .spec.replicas
          statusReplicasPath: .status.replicas
          labelSelectorPath: .spec.selector
      additionalPrinterColumns:
        - name: Ready
          type: string
          description: Ready Pods out of those wanted.
          x-kindsmith-computed: true
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - name: Containers
          type: string
          description: Their names.
          x-kindsmith-computed: true
          priority: 1
        - name: Images
          type: string
          description: One for each container.
          x-kindsmith-computed: true
          priority: 1
      schema:
        openAPIV3Schema:
          type: object
          description: Runs numbered Pods, each of which keeps its name and its volumes.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/StatefulSetSpec'
              x-kindsmith-zero: fill
              description: What is wanted.
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/StatefulSetStatus'
              x-kindsmith-zero: fill
              description: What its controller last saw.
x-kindsmith-package: io.k8s.api.apps.v1
definitions:
  StatefulSetSpec:
    type: object
    required: [selector, template]
    properties:
      replicas:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many Pods there should be.
        minimum: 0
        default: 1
      selector:
        x-kindsmith-protobuf: 2
        $ref: 'kindsmith#/definitions/LabelSelector'
        description: The labels of the Pods that it owns, which the template must have. Cannot be changed.
        x-kindsmith-unchecked: true
      template:
        x-kindsmith-protobuf: 3
        $ref: ../core/pod-spec.yaml#/definitions/PodTemplateSpec
        x-kindsmith-zero: fill
        description: What each Pod is made from.
      volumeClaimTemplates:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '../core/persistent-volume-claim.yaml#/definitions/PersistentVolumeClaim' }
        x-kubernetes-list-type: atomic
        description: Claims of which each Pod gets its own, as volumes of the same names. Cannot be changed.
        x-kindsmith-unchecked: true
      serviceName:
        x-kindsmith-protobuf: 5
        type: string
        x-kindsmith-zero: fill
        description: The headless Service that gives the Pods their DNS names. Cannot be changed.
      podManagementPolicy:
        x-kindsmith-protobuf: 6
        type: string
        enum: [OrderedReady, Parallel]
        description: Whether Pods start and stop one by one or together. Cannot be changed.
        x-kindsmith-unchecked: true
        default: OrderedReady
      updateStrategy:
        x-kindsmith-protobuf: 7
        $ref: '#/definitions/StatefulSetUpdateStrategy'
        x-kindsmith-zero: fill
        description: How old Pods give way to new ones.
        x-kindsmith-unchecked: true
      revisionHistoryLimit:
        x-kindsmith-protobuf: 8
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many old revisions are kept to roll back to.
        default: 10
      minReadySeconds:
        x-kindsmith-protobuf: 9
        type: integer
        format: int32
        description: How long a Pod must be ready to count as available.
        minimum: 0
      persistentVolumeClaimRetentionPolicy:
        x-kindsmith-protobuf: 10
        $ref: '#/definitions/StatefulSetPersistentVolumeClaimRetentionPolicy'
        description: Whether claims outlive their Pods.
        default: {}
      ordinals:
        x-kindsmith-protobuf: 11
        $ref: '#/definitions/StatefulSetOrdinals'
        description: How the Pods are numbered.
  StatefulSetUpdateStrategy:
    type: object
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, enum: [OnDelete, RollingUpdate] }
      rollingUpdate: { x-kindsmith-protobuf: 2, $ref: '#/definitions/RollingUpdateStatefulSetStrategy' }
  RollingUpdateStatefulSetStrategy:
    type: object
    properties:
      partition:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: Pods with a lower number keep the old template.
        default: 0
      maxUnavailable:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
        description: Dropped, as its feature gate is off.
  StatefulSetPersistentVolumeClaimRetentionPolicy:
    type: object
    properties:
      whenDeleted:
        x-kindsmith-protobuf: 1
        type: string
        description: Retain or Delete, for when the set is deleted.
        default: Retain
      whenScaled:
        x-kindsmith-protobuf: 2
        type: string
        description: Retain or Delete, for when the set shrinks.
        default: Retain
  StatefulSetOrdinals:
    type: object
    properties:
      start:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: The number of the first Pod.
        minimum: 0
  StatefulSetStatus:
    type: object
    required: [replicas]
    properties:
      observedGeneration:
        x-kindsmith-protobuf: 1
        type: integer
        format: int64
        description: The generation that the controller last acted on.
        minimum: 0
      replicas:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many Pods there are.
        minimum: 0
      readyReplicas:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        description: How many Pods are ready.
        minimum: 0
      currentReplicas:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        description: How many Pods are of the current revision.
        minimum: 0
      updatedReplicas:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        description: How many Pods have the latest template.
        minimum: 0
      currentRevision:
        x-kindsmith-protobuf: 6
        type: string
        description: The revision that is being replaced.
      updateRevision:
        x-kindsmith-protobuf: 7
        type: string
        description: The revision that is being rolled out.
      collisionCount:
        x-kindsmith-protobuf: 9
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: Salts the hash in the names of revisions. It never falls.
        minimum: 0
      conditions:
        x-kindsmith-protobuf: 10
        type: array
        items: { $ref: '#/definitions/StatefulSetCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: What the controller has observed, by type.
        x-kindsmith-unchecked: true
      availableReplicas:
        x-kindsmith-protobuf: 11
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many Pods have been ready for minReadySeconds.
        minimum: 0
  StatefulSetCondition:
    type: object
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      status: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      lastTransitionTime:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      reason: { x-kindsmith-protobuf: 4, type: string }
      message: { x-kindsmith-protobuf: 5, type: string }
