apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: daemonsets.apps
spec:
  group: apps
  scope: Namespaced
  names: { kind: DaemonSet, plural: daemonsets, shortNames: [ds], categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Desired, type: integer, jsonPath: .status.desiredNumberScheduled }
        - { name: Current, type: integer, jsonPath: .status.currentNumberScheduled }
        - { name: Ready, type: integer, jsonPath: .status.numberReady }
        - name: Up-to-date
          type: integer
          description: Nodes with the latest template.
          x-kindsmith-computed: true
        - name: Available
          type: integer
          description: Nodes whose Pod can serve.
          x-kindsmith-computed: true
        - name: Node Selector
          type: string
          description: The labels that a Node needs.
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
        - name: Selector
          type: string
          description: Which Pods it owns.
          x-kindsmith-computed: true
          priority: 1
      schema:
        openAPIV3Schema:
          type: object
          description: Runs one Pod on each Node that suits it.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/DaemonSetSpec'
              x-kindsmith-zero: fill
              description: What is wanted.
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/DaemonSetStatus'
              x-kindsmith-zero: fill
              description: What its controller last saw.
x-kindsmith-package: io.k8s.api.apps.v1
definitions:
  DaemonSetSpec:
    type: object
    required: [selector, template]
    properties:
      selector:
        x-kindsmith-protobuf: 1
        $ref: 'kindsmith#/definitions/LabelSelector'
        description: The labels of the Pods that it owns, which the template must have. Cannot be changed.
        x-kindsmith-unchecked: true
        x-kindsmith-immutable: true
      template:
        x-kindsmith-protobuf: 2
        $ref: ../core/pod-spec.yaml#/definitions/PodTemplateSpec
        x-kindsmith-zero: fill
        description: What each Pod is made from.
      updateStrategy:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/DaemonSetUpdateStrategy'
        x-kindsmith-zero: fill
        description: How old Pods give way to new ones.
        x-kindsmith-unchecked: true
      minReadySeconds:
        x-kindsmith-protobuf: 4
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
  DaemonSetUpdateStrategy:
    type: object
    properties:
      type:
        x-kindsmith-protobuf: 1
        type: string
        enum: [OnDelete, RollingUpdate]
        description: Whether Pods are replaced in turn, or only once deleted.
        default: RollingUpdate
      rollingUpdate:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/RollingUpdateDaemonSet'
        description: The pace of a rolling update. Exactly one limit is above zero.
  RollingUpdateDaemonSet:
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
  DaemonSetStatus:
    type: object
    required: [currentNumberScheduled, numberMisscheduled, desiredNumberScheduled, numberReady]
    properties:
      currentNumberScheduled:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many of the right Nodes run the Pod.
        minimum: 0
      numberMisscheduled:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many Nodes run the Pod and should not.
        minimum: 0
      desiredNumberScheduled:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many Nodes should run the Pod.
        minimum: 0
      numberReady:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many Nodes have it ready.
        minimum: 0
      observedGeneration:
        x-kindsmith-protobuf: 5
        type: integer
        format: int64
        description: The generation that the controller last acted on.
        minimum: 0
      updatedNumberScheduled:
        x-kindsmith-protobuf: 6
        type: integer
        format: int32
        description: How many Nodes run the latest template.
        minimum: 0
      numberAvailable:
        x-kindsmith-protobuf: 7
        type: integer
        format: int32
        description: How many Nodes have it available.
        minimum: 0
      numberUnavailable:
        x-kindsmith-protobuf: 8
        type: integer
        format: int32
        description: How many Nodes lack an available one.
        minimum: 0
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
        items: { $ref: '#/definitions/DaemonSetCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: What the controller has observed, by type.
        x-kindsmith-unchecked: true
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
