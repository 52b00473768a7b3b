apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: poddisruptionbudgets.policy
spec:
  group: policy
  scope: Namespaced
  names: { kind: PodDisruptionBudget, plural: poddisruptionbudgets, shortNames: [pdb] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/PodDisruptionBudgetSpec'
              x-kindsmith-zero: fill
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/PodDisruptionBudgetStatus'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.policy.v1
definitions:
  PodDisruptionBudgetSpec:
    type: object
    properties:
      minAvailable:
        x-kindsmith-protobuf: 1
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
      selector:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/LabelSelector
        x-kubernetes-patch-strategy: replace
      maxUnavailable:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: keep
      unhealthyPodEvictionPolicy:
        x-kindsmith-protobuf: 4
        type: string
        enum: [AlwaysAllow, IfHealthyBudget]
        x-kindsmith-zero: keep
  PodDisruptionBudgetStatus:
    type: object
    properties:
      observedGeneration: { x-kindsmith-protobuf: 1, type: integer, format: int64 }
      disruptedPods:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Time' }
      disruptionsAllowed: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: fill }
      currentHealthy: { x-kindsmith-protobuf: 4, type: integer, format: int32, x-kindsmith-zero: fill }
      desiredHealthy: { x-kindsmith-protobuf: 5, type: integer, format: int32, x-kindsmith-zero: fill }
      expectedPods: { x-kindsmith-protobuf: 6, type: integer, format: int32, x-kindsmith-zero: fill }
      conditions:
        x-kindsmith-protobuf: 7
        type: array
        items: { $ref: 'kindsmith#/definitions/Condition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
