apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: replicasets.apps
spec:
  group: apps
  scope: Namespaced
  names: { kind: ReplicaSet, plural: replicasets, shortNames: [rs], categories: [all] }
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
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ReplicaSetSpec', x-kindsmith-zero: fill }
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ReplicaSetStatus'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.apps.v1
definitions:
  ReplicaSetSpec:
    type: object
    required: [selector]
    properties:
      replicas: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: keep }
      minReadySeconds: { x-kindsmith-protobuf: 4, type: integer, format: int32 }
      selector: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/LabelSelector' }
      template:
        x-kindsmith-protobuf: 3
        $ref: ../core/pod-spec.yaml#/definitions/PodTemplateSpec
        x-kindsmith-zero: fill
  ReplicaSetStatus:
    type: object
    required: [replicas]
    properties:
      replicas: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
      fullyLabeledReplicas: { x-kindsmith-protobuf: 2, type: integer, format: int32 }
      readyReplicas: { x-kindsmith-protobuf: 4, type: integer, format: int32 }
      availableReplicas: { x-kindsmith-protobuf: 5, type: integer, format: int32 }
      terminatingReplicas: { x-kindsmith-protobuf: 7, type: integer, format: int32, x-kindsmith-zero: keep }
      observedGeneration: { x-kindsmith-protobuf: 3, type: integer, format: int64 }
      conditions:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/ReplicaSetCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
  ReplicaSetCondition:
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
