apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: deployments.apps
spec:
  group: apps
  scope: Namespaced
  names: { kind: Deployment, plural: deployments, shortNames: [deploy], categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec, metadata.annotations]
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
        - name: Up-to-date
          type: string
          description: Pods of the latest template.
          x-kindsmith-computed: true
        - { name: Available, type: string, description: Pods that can serve., x-kindsmith-computed: true }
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
        - name: Selector
          type: string
          description: Which Pods it owns.
          x-kindsmith-computed: true
          priority: 1
      schema:
        openAPIV3Schema:
          type: object
          description: Keeps a number of like Pods running, and rolls out changes to them through ReplicaSets.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/DeploymentSpec'
              x-kindsmith-zero: fill
              description: What is wanted.
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/DeploymentStatus'
              x-kindsmith-zero: fill
              description: What its controller last saw.
x-kindsmith-package: io.k8s.api.apps.v1
definitions:
  DeploymentSpec:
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
        x-kindsmith-immutable: true
      template:
        x-kindsmith-protobuf: 3
        $ref: ../core/pod-spec.yaml#/definitions/PodTemplateSpec
        x-kindsmith-zero: fill
        description: What each Pod is made from.
      strategy:
        x-kindsmith-protobuf: 4
        $ref: '#/definitions/DeploymentStrategy'
        x-kubernetes-patch-strategy: retainKeys
        x-kindsmith-zero: fill
        description: How old Pods give way to new ones.
        x-kindsmith-unchecked: true
      minReadySeconds:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        description: How long a Pod must be ready to count as available.
        minimum: 0
      revisionHistoryLimit:
        x-kindsmith-protobuf: 6
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many old revisions are kept to roll back to.
        minimum: 0
        default: 10
      paused:
        x-kindsmith-protobuf: 7
        type: boolean
        description: Whether changes to the template wait to be rolled out.
      progressDeadlineSeconds:
        x-kindsmith-protobuf: 9
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How long a rollout may stall before it counts as failed.
        minimum: 0
        default: 600
  DeploymentStrategy:
    type: object
    properties:
      type:
        x-kindsmith-protobuf: 1
        type: string
        enum: [Recreate, RollingUpdate]
        description: Whether Pods are replaced all at once or a few at a time.
        default: RollingUpdate
      rollingUpdate:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/RollingUpdateDeployment'
        description: The pace of a rolling update; by default 25% for each limit.
  RollingUpdateDeployment:
    type: object
    properties:
      maxUnavailable:
        x-kindsmith-protobuf: 1
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
        description: How many Pods may be unavailable at once, as a number or a percentage.
      maxSurge:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
        description: How many extra Pods there may be at once, as a number or a percentage.
  DeploymentStatus:
    type: object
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
        description: How many Pods there are.
        minimum: 0
      updatedReplicas:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        description: How many Pods have the latest template.
        minimum: 0
      readyReplicas:
        x-kindsmith-protobuf: 7
        type: integer
        format: int32
        description: How many Pods are ready.
        minimum: 0
      availableReplicas:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        description: How many Pods have been ready for minReadySeconds.
        minimum: 0
      unavailableReplicas:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        description: How many more Pods must become available.
        minimum: 0
      terminatingReplicas:
        x-kindsmith-protobuf: 9
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many Pods are being deleted.
        minimum: 0
      conditions:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/DeploymentCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: What the controller has observed, by type.
        x-kindsmith-unchecked: true
      collisionCount:
        x-kindsmith-protobuf: 8
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: Salts the hash in the names of revisions. It never falls.
        minimum: 0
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
