x-kindsmith-package: io.k8s.api.autoscaling.v1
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
      targetCPUUtilizationPercentage:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: The mean use of CPU to aim for, as a percentage of requests.
  CrossVersionObjectReference:
    type: object
    required: [kind, name]
    x-kubernetes-map-type: atomic
    properties:
      kind: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      name: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      apiVersion: { x-kindsmith-protobuf: 3, type: string }
  HorizontalPodAutoscalerStatus:
    type: object
    required: [currentReplicas, desiredReplicas]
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
        x-kindsmith-zero: fill
        description: How many replicas were last seen.
        minimum: 0
      desiredReplicas:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many replicas were last asked for.
        minimum: 0
      currentCPUUtilizationPercentage:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: The mean use of CPU, as a percentage of requests.
