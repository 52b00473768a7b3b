apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: deployments.apps
spec:
  group: apps
  scope: Namespaced
  names: { kind: Deployment, plural: deployments, shortNames: [deploy], categories: [all] }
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
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/DeploymentSpec', x-kindsmith-zero: fill }
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/DeploymentStatus'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.apps.v1
definitions:
  DeploymentSpec:
    type: object
    required: [selector, template]
    properties:
      replicas: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: keep }
      selector: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/LabelSelector' }
      template:
        x-kindsmith-protobuf: 3
        $ref: ../core/pod-spec.yaml#/definitions/PodTemplateSpec
        x-kindsmith-zero: fill
      strategy:
        x-kindsmith-protobuf: 4
        $ref: '#/definitions/DeploymentStrategy'
        x-kubernetes-patch-strategy: retainKeys
        x-kindsmith-zero: fill
      minReadySeconds: { x-kindsmith-protobuf: 5, type: integer, format: int32 }
      revisionHistoryLimit: { x-kindsmith-protobuf: 6, type: integer, format: int32, x-kindsmith-zero: keep }
      paused: { x-kindsmith-protobuf: 7, type: boolean }
      progressDeadlineSeconds:
        x-kindsmith-protobuf: 9
        type: integer
        format: int32
        x-kindsmith-zero: keep
  DeploymentStrategy:
    type: object
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, enum: [Recreate, RollingUpdate] }
      rollingUpdate: { x-kindsmith-protobuf: 2, $ref: '#/definitions/RollingUpdateDeployment' }
  RollingUpdateDeployment:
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
  DeploymentStatus:
    type: object
    properties:
      observedGeneration: { x-kindsmith-protobuf: 1, type: integer, format: int64 }
      replicas: { x-kindsmith-protobuf: 2, type: integer, format: int32 }
      updatedReplicas: { x-kindsmith-protobuf: 3, type: integer, format: int32 }
      readyReplicas: { x-kindsmith-protobuf: 7, type: integer, format: int32 }
      availableReplicas: { x-kindsmith-protobuf: 4, type: integer, format: int32 }
      unavailableReplicas: { x-kindsmith-protobuf: 5, type: integer, format: int32 }
      terminatingReplicas: { x-kindsmith-protobuf: 9, type: integer, format: int32, x-kindsmith-zero: keep }
      conditions:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/DeploymentCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
      collisionCount: { x-kindsmith-protobuf: 8, type: integer, format: int32, x-kindsmith-zero: keep }
  DeploymentCondition:
    type: object
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      status: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      lastUpdateTime: { x-kindsmith-protobuf: 6, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: fill }
      lastTransitionTime:
        x-kindsmith-protobuf: 7
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      reason: { x-kindsmith-protobuf: 4, type: string }
      message: { x-kindsmith-protobuf: 5, type: string }
