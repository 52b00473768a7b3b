apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: daemonsets.apps
spec:
  group: apps
  scope: Namespaced
  names: { kind: DaemonSet, plural: daemonsets, shortNames: [ds], categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/DaemonSetSpec', x-kindsmith-zero: fill }
            status: { x-kindsmith-protobuf: 3, $ref: '#/definitions/DaemonSetStatus', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.apps.v1
definitions:
  DaemonSetSpec:
    type: object
    required: [selector, template]
    properties:
      selector: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/LabelSelector' }
      template:
        x-kindsmith-protobuf: 2
        $ref: ../core/pod-spec.yaml#/definitions/PodTemplateSpec
        x-kindsmith-zero: fill
      updateStrategy:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/DaemonSetUpdateStrategy'
        x-kindsmith-zero: fill
      minReadySeconds: { x-kindsmith-protobuf: 4, type: integer, format: int32 }
      revisionHistoryLimit: { x-kindsmith-protobuf: 6, type: integer, format: int32, x-kindsmith-zero: keep }
  DaemonSetUpdateStrategy:
    type: object
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, enum: [OnDelete, RollingUpdate] }
      rollingUpdate: { x-kindsmith-protobuf: 2, $ref: '#/definitions/RollingUpdateDaemonSet' }
  RollingUpdateDaemonSet:
    type: object
    properties:
      maxUnavailable:
        x-kindsmith-protobuf: 1
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
      maxSurge:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
  DaemonSetStatus:
    type: object
    required: [currentNumberScheduled, numberMisscheduled, desiredNumberScheduled, numberReady]
    properties:
      currentNumberScheduled:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: fill
      numberMisscheduled: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: fill }
      desiredNumberScheduled:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        x-kindsmith-zero: fill
      numberReady: { x-kindsmith-protobuf: 4, type: integer, format: int32, x-kindsmith-zero: fill }
      observedGeneration: { x-kindsmith-protobuf: 5, type: integer, format: int64 }
      updatedNumberScheduled: { x-kindsmith-protobuf: 6, type: integer, format: int32 }
      numberAvailable: { x-kindsmith-protobuf: 7, type: integer, format: int32 }
      numberUnavailable: { x-kindsmith-protobuf: 8, type: integer, format: int32 }
      collisionCount: { x-kindsmith-protobuf: 9, type: integer, format: int32, x-kindsmith-zero: keep }
      conditions:
        x-kindsmith-protobuf: 10
        type: array
        items: { $ref: '#/definitions/DaemonSetCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
  DaemonSetCondition:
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
