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
  x-kindsmith-generation: [value] # which cannot change, so it stays 1
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Value, type: integer, jsonPath: .value }
        - name: Global-Default
          type: boolean
          description: Whether Pods without a class get it.
          x-kindsmith-computed: true
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - { name: PreemptionPolicy, type: string, jsonPath: .preemptionPolicy }
      schema:
        openAPIV3Schema:
          type: object
          description: A name for a priority of Pods.
          properties:
            value:
              x-kindsmith-protobuf: 2
              type: integer
              format: int32
              description: Higher goes first. At most one billion, and cannot be changed.
              x-kindsmith-zero: fill
            globalDefault:
              x-kindsmith-protobuf: 3
              type: boolean
              description: Whether Pods that name no class get this one.
            description:
              x-kindsmith-protobuf: 4
              type: string
              description: When to use it, for people.
            preemptionPolicy:
              x-kindsmith-protobuf: 5
              type: string
              description: Whether its Pods may displace those of lower priority. Cannot be changed.
              enum: [Never, PreemptLowerPriority]
              x-kindsmith-zero: keep
              default: PreemptLowerPriority
              x-kindsmith-unchecked: true
