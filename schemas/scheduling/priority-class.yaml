apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: priorityclasses.scheduling.k8s.io
spec:
  group: scheduling.k8s.io
  scope: Cluster
  names: { kind: PriorityClass, plural: priorityclasses, shortNames: [pc] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          properties:
            value: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: fill }
            globalDefault: { x-kindsmith-protobuf: 3, type: boolean }
            description: { x-kindsmith-protobuf: 4, type: string }
            preemptionPolicy:
              x-kindsmith-protobuf: 5
              type: string
              enum: [Never, PreemptLowerPriority]
              x-kindsmith-zero: keep
