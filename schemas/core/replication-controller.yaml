apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: replicationcontrollers
spec:
  group: ''
  scope: Namespaced
  names: { kind: ReplicationController, plural: replicationcontrollers, shortNames: [rc], categories: [all] }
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
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/ReplicationControllerSpec'
              x-kindsmith-zero: fill
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ReplicationControllerStatus'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  ReplicationControllerSpec:
    type: object
    properties:
      replicas: { x-kindsmith-protobuf: 1, type: integer, format: int32, default: 1, x-kindsmith-zero: keep }
      minReadySeconds: { x-kindsmith-protobuf: 4, type: integer, format: int32 }
      selector:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { type: string }
        x-kubernetes-map-type: atomic
      template: { x-kindsmith-protobuf: 3, $ref: 'pod-spec.yaml#/definitions/PodTemplateSpec' }
  ReplicationControllerStatus:
    type: object
    required: [replicas]
    properties:
      replicas: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
      fullyLabeledReplicas: { x-kindsmith-protobuf: 2, type: integer, format: int32 }
      readyReplicas: { x-kindsmith-protobuf: 4, type: integer, format: int32 }
      availableReplicas: { x-kindsmith-protobuf: 5, type: integer, format: int32 }
      observedGeneration: { x-kindsmith-protobuf: 3, type: integer, format: int64 }
      conditions:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/ReplicationControllerCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
  ReplicationControllerCondition:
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
