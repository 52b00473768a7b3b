x-kindsmith-package: io.k8s.api.policy.v1
definitions:
  Eviction:
    type: object
    description: A request to delete a pod within its disruption budget.
    properties:
      apiVersion: { type: string }
      kind: { type: string }
      metadata:
        x-kindsmith-protobuf: 1
        $ref: 'kindsmith#/definitions/ObjectMeta'
        x-kindsmith-zero: fill
      deleteOptions:
        x-kindsmith-protobuf: 2
        $ref: 'kindsmith#/definitions/DeleteOptions'
        description: How to delete the pod.
