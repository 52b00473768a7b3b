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
      minReplicas: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: keep }
      maxReplicas: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: fill }
      targetCPUUtilizationPercentage:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        x-kindsmith-zero: keep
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
      observedGeneration: { x-kindsmith-protobuf: 1, type: integer, format: int64, x-kindsmith-zero: keep }
      lastScaleTime: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: keep }
      currentReplicas: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: fill }
      desiredReplicas: { x-kindsmith-protobuf: 4, type: integer, format: int32, x-kindsmith-zero: fill }
      currentCPUUtilizationPercentage:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        x-kindsmith-zero: keep
