apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: statefulsets.apps
spec:
  group: apps
  scope: Namespaced
  names: { kind: StatefulSet, plural: statefulsets, shortNames: [sts], categories: [all] }
  x-kindsmith-dialect: builtin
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
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/StatefulSetSpec', x-kindsmith-zero: fill }
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/StatefulSetStatus'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.apps.v1
definitions:
  StatefulSetSpec:
    type: object
    required: [selector, template]
    properties:
      replicas: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: keep }
      selector: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/LabelSelector' }
      template:
        x-kindsmith-protobuf: 3
        $ref: ../core/pod-spec.yaml#/definitions/PodTemplateSpec
        x-kindsmith-zero: fill
      volumeClaimTemplates:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '../core/persistent-volume-claim.yaml#/definitions/PersistentVolumeClaim' }
        x-kubernetes-list-type: atomic
      serviceName: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: fill }
      podManagementPolicy: { x-kindsmith-protobuf: 6, type: string, enum: [OrderedReady, Parallel] }
      updateStrategy:
        x-kindsmith-protobuf: 7
        $ref: '#/definitions/StatefulSetUpdateStrategy'
        x-kindsmith-zero: fill
      revisionHistoryLimit: { x-kindsmith-protobuf: 8, type: integer, format: int32, x-kindsmith-zero: keep }
      minReadySeconds: { x-kindsmith-protobuf: 9, type: integer, format: int32 }
      persistentVolumeClaimRetentionPolicy:
        x-kindsmith-protobuf: 10
        $ref: '#/definitions/StatefulSetPersistentVolumeClaimRetentionPolicy'
      ordinals: { x-kindsmith-protobuf: 11, $ref: '#/definitions/StatefulSetOrdinals' }
  StatefulSetUpdateStrategy:
    type: object
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, enum: [OnDelete, RollingUpdate] }
      rollingUpdate: { x-kindsmith-protobuf: 2, $ref: '#/definitions/RollingUpdateStatefulSetStrategy' }
  RollingUpdateStatefulSetStrategy:
    type: object
    properties:
      partition: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: keep }
      maxUnavailable:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
  StatefulSetPersistentVolumeClaimRetentionPolicy:
    type: object
    properties:
      whenDeleted: { x-kindsmith-protobuf: 1, type: string }
      whenScaled: { x-kindsmith-protobuf: 2, type: string }
  StatefulSetOrdinals:
    type: object
    properties:
      start: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
  StatefulSetStatus:
    type: object
    required: [replicas]
    properties:
      observedGeneration: { x-kindsmith-protobuf: 1, type: integer, format: int64 }
      replicas: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: fill }
      readyReplicas: { x-kindsmith-protobuf: 3, type: integer, format: int32 }
      currentReplicas: { x-kindsmith-protobuf: 4, type: integer, format: int32 }
      updatedReplicas: { x-kindsmith-protobuf: 5, type: integer, format: int32 }
      currentRevision: { x-kindsmith-protobuf: 6, type: string }
      updateRevision: { x-kindsmith-protobuf: 7, type: string }
      collisionCount: { x-kindsmith-protobuf: 9, type: integer, format: int32, x-kindsmith-zero: keep }
      conditions:
        x-kindsmith-protobuf: 10
        type: array
        items: { $ref: '#/definitions/StatefulSetCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
      availableReplicas: { x-kindsmith-protobuf: 11, type: integer, format: int32, x-kindsmith-zero: fill }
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
