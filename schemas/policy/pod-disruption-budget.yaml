apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: poddisruptionbudgets.policy
spec:
  group: policy
  scope: Namespaced
  names: { kind: PodDisruptionBudget, plural: poddisruptionbudgets, shortNames: [pdb] }
  x-kindsmith-dialect: builtin
  x-kindsmith-name-format: path-segment
  x-kindsmith-generation: [spec]
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Min Available, type: string, x-kindsmith-computed: true }
        - { name: Max Unavailable, type: string, x-kindsmith-computed: true }
        - { name: Allowed Disruptions, type: integer, jsonPath: .status.disruptionsAllowed }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: How many of some pods may be evicted at a time.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/PodDisruptionBudgetSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/PodDisruptionBudgetStatus'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.policy.v1
definitions:
  PodDisruptionBudgetSpec:
    type: object
    description: The pods to protect, and how many must stay.
    properties:
      minAvailable:
        x-kindsmith-protobuf: 1
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
        description: How many pods must stay, or what percentage. Excludes maxUnavailable.
      selector:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/LabelSelector
        x-kubernetes-patch-strategy: replace
        description: 'The pods to protect: all if it is empty, and none if it is absent.'
      maxUnavailable:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
        description: How many pods may be missing, or what percentage. Excludes minAvailable.
      unhealthyPodEvictionPolicy:
        x-kindsmith-protobuf: 4
        type: string
        enum: [AlwaysAllow, IfHealthyBudget]
        x-kindsmith-zero: keep
        description: When a running pod that is not ready may be evicted.
  PodDisruptionBudgetStatus:
    type: object
    description: What a budget allows now.
    properties:
      observedGeneration:
        x-kindsmith-protobuf: 1
        type: integer
        format: int64
        description: The generation that this status describes. Evictions wait until it is the latest.
      disruptedPods:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Time' }
        description: When each pod was evicted, until the controller has seen it go.
      disruptionsAllowed:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many more pods may be evicted.
      currentHealthy:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many pods are ready.
      desiredHealthy:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many must be.
      expectedPods:
        x-kindsmith-protobuf: 6
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many there should be in all.
      conditions:
        x-kindsmith-protobuf: 7
        type: array
        items: { $ref: 'kindsmith#/definitions/Condition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: Whether disruption is allowed, and why.
