apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: horizontalpodautoscalers.autoscaling
spec:
  group: autoscaling
  scope: Namespaced
  names:
    kind: HorizontalPodAutoscaler
    plural: horizontalpodautoscalers
    shortNames: [hpa]
    categories: [all]
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v2
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Reference, type: string, description: What it scales., x-kindsmith-computed: true }
        - name: Targets
          type: string
          description: Readings and their targets.
          x-kindsmith-computed: true
        - { name: MinPods, type: string, description: The fewest replicas., x-kindsmith-computed: true }
        - { name: MaxPods, type: string, description: The most replicas., x-kindsmith-computed: true }
        - { name: Replicas, type: string, description: How many there are., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Scales a workload to keep its metrics near their targets.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/HorizontalPodAutoscalerSpec'
              x-kindsmith-zero: fill
              description: What is wanted.
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/HorizontalPodAutoscalerStatus'
              x-kindsmith-zero: fill
              description: What its controller last saw.
    - name: v1
      served: true
      storage: false
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Reference, type: string, description: What it scales., x-kindsmith-computed: true }
        - name: Targets
          type: string
          description: Readings and their targets.
          x-kindsmith-computed: true
        - { name: MinPods, type: string, description: The fewest replicas., x-kindsmith-computed: true }
        - { name: MaxPods, type: string, description: The most replicas., x-kindsmith-computed: true }
        - { name: Replicas, type: string, description: How many there are., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Scales a workload to keep its metrics near their targets.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: horizontal-pod-autoscaler-v1.yaml#/definitions/HorizontalPodAutoscalerSpec
              x-kindsmith-zero: fill
              description: What is wanted.
            status:
              x-kindsmith-protobuf: 3
              $ref: horizontal-pod-autoscaler-v1.yaml#/definitions/HorizontalPodAutoscalerStatus
              x-kindsmith-zero: fill
              description: What its controller last saw.
x-kindsmith-package: io.k8s.api.autoscaling.v2
definitions:
  HorizontalPodAutoscalerSpec:
    type: object
    required: [scaleTargetRef, maxReplicas]
    properties:
      scaleTargetRef:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/CrossVersionObjectReference'
        x-kindsmith-zero: fill
        description: The object whose scale subresource is written.
        x-kindsmith-unchecked: true
      minReplicas:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: The fewest replicas to scale to.
        minimum: 1
        default: 1
      maxReplicas:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: The most replicas to scale to.
      metrics:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/MetricSpec' }
        x-kubernetes-list-type: atomic
        description: What to measure; the highest count wins. By default, 80% of requested CPU.
        x-kindsmith-unchecked: true
      behavior:
        x-kindsmith-protobuf: 5
        $ref: '#/definitions/HorizontalPodAutoscalerBehavior'
        description: Limits on the speed of scaling up and down.
        x-kindsmith-unchecked: true
  CrossVersionObjectReference:
    type: object
    required: [kind, name]
    properties:
      kind: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      name: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      apiVersion: { x-kindsmith-protobuf: 3, type: string }
  MetricSpec:
    type: object
    required: [type]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      object: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ObjectMetricSource' }
      pods: { x-kindsmith-protobuf: 3, $ref: '#/definitions/PodsMetricSource' }
      resource: { x-kindsmith-protobuf: 4, $ref: '#/definitions/ResourceMetricSource' }
      containerResource: { x-kindsmith-protobuf: 7, $ref: '#/definitions/ContainerResourceMetricSource' }
      external: { x-kindsmith-protobuf: 5, $ref: '#/definitions/ExternalMetricSource' }
  ObjectMetricSource:
    type: object
    required: [describedObject, target, metric]
    properties:
      describedObject:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/CrossVersionObjectReference'
        x-kindsmith-zero: fill
      target: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricTarget', x-kindsmith-zero: fill }
      metric: { x-kindsmith-protobuf: 3, $ref: '#/definitions/MetricIdentifier', x-kindsmith-zero: fill }
  MetricTarget:
    type: object
    required: [type]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      value: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/Quantity', x-kindsmith-zero: keep }
      averageValue:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/Quantity
        x-kindsmith-zero: keep
      averageUtilization: { x-kindsmith-protobuf: 4, type: integer, format: int32, x-kindsmith-zero: keep }
  MetricIdentifier:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      selector: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/LabelSelector' }
  PodsMetricSource:
    type: object
    required: [metric, target]
    properties:
      metric: { x-kindsmith-protobuf: 1, $ref: '#/definitions/MetricIdentifier', x-kindsmith-zero: fill }
      target: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricTarget', x-kindsmith-zero: fill }
  ResourceMetricSource:
    type: object
    required: [name, target]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      target: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricTarget', x-kindsmith-zero: fill }
  ContainerResourceMetricSource:
    type: object
    required: [name, target, container]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      target: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricTarget', x-kindsmith-zero: fill }
      container: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
  ExternalMetricSource:
    type: object
    required: [metric, target]
    properties:
      metric: { x-kindsmith-protobuf: 1, $ref: '#/definitions/MetricIdentifier', x-kindsmith-zero: fill }
      target: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricTarget', x-kindsmith-zero: fill }
  HorizontalPodAutoscalerBehavior:
    type: object
    properties:
      scaleUp: { x-kindsmith-protobuf: 1, $ref: '#/definitions/HPAScalingRules' }
      scaleDown: { x-kindsmith-protobuf: 2, $ref: '#/definitions/HPAScalingRules' }
  HPAScalingRules:
    type: object
    properties:
      stabilizationWindowSeconds:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How far back recommendations count, up to an hour.
      selectPolicy:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: keep
        description: Max or Min picks among the policies, and Disabled stops scaling this way.
      policies:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/HPAScalingPolicy' }
        x-kubernetes-list-type: atomic
        description: How much may change in a period.
        x-kindsmith-zero: keep
      tolerance:
        x-kindsmith-protobuf: 4
        $ref: 'kindsmith#/definitions/Quantity'
        x-kindsmith-zero: keep
        description: How far a metric may stray from its target without effect, as a ratio.
  HPAScalingPolicy:
    type: object
    required: [type, value, periodSeconds]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      value: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: fill }
      periodSeconds: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: fill }
  HorizontalPodAutoscalerStatus:
    type: object
    required: [desiredReplicas]
    properties:
      observedGeneration:
        x-kindsmith-protobuf: 1
        type: integer
        format: int64
        x-kindsmith-zero: keep
        description: The generation that the controller last acted on.
      lastScaleTime:
        x-kindsmith-protobuf: 2
        $ref: 'kindsmith#/definitions/Time'
        x-kindsmith-zero: keep
        description: When the count was last changed.
      currentReplicas:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        description: How many replicas were last seen.
        minimum: 0
      desiredReplicas:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many replicas were last asked for.
        minimum: 0
      currentMetrics:
        x-kindsmith-protobuf: 5
        type: array
        items: { $ref: '#/definitions/MetricStatus' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
        description: The last reading of each metric.
        x-kindsmith-unchecked: true
      conditions:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/HorizontalPodAutoscalerCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: What the controller has observed, by type.
        x-kindsmith-unchecked: true
  MetricStatus:
    type: object
    required: [type]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      object: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ObjectMetricStatus' }
      pods: { x-kindsmith-protobuf: 3, $ref: '#/definitions/PodsMetricStatus' }
      resource: { x-kindsmith-protobuf: 4, $ref: '#/definitions/ResourceMetricStatus' }
      containerResource: { x-kindsmith-protobuf: 7, $ref: '#/definitions/ContainerResourceMetricStatus' }
      external: { x-kindsmith-protobuf: 5, $ref: '#/definitions/ExternalMetricStatus' }
  ObjectMetricStatus:
    type: object
    required: [metric, current, describedObject]
    properties:
      metric: { x-kindsmith-protobuf: 1, $ref: '#/definitions/MetricIdentifier', x-kindsmith-zero: fill }
      current: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricValueStatus', x-kindsmith-zero: fill }
      describedObject:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/CrossVersionObjectReference'
        x-kindsmith-zero: fill
  MetricValueStatus:
    type: object
    properties:
      value: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/Quantity', x-kindsmith-zero: keep }
      averageValue:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/Quantity
        x-kindsmith-zero: keep
      averageUtilization: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: keep }
  PodsMetricStatus:
    type: object
    required: [metric, current]
    properties:
      metric: { x-kindsmith-protobuf: 1, $ref: '#/definitions/MetricIdentifier', x-kindsmith-zero: fill }
      current: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricValueStatus', x-kindsmith-zero: fill }
  ResourceMetricStatus:
    type: object
    required: [name, current]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      current: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricValueStatus', x-kindsmith-zero: fill }
  ContainerResourceMetricStatus:
    type: object
    required: [name, current, container]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      current: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricValueStatus', x-kindsmith-zero: fill }
      container: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
  ExternalMetricStatus:
    type: object
    required: [metric, current]
    properties:
      metric: { x-kindsmith-protobuf: 1, $ref: '#/definitions/MetricIdentifier', x-kindsmith-zero: fill }
      current: { x-kindsmith-protobuf: 2, $ref: '#/definitions/MetricValueStatus', x-kindsmith-zero: fill }
  HorizontalPodAutoscalerCondition:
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
