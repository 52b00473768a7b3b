x-kindsmith-package: io.k8s.api.rbac.v1
definitions:
  PolicyRule:
    type: object
    required: [verbs]
    properties:
      verbs:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      apiGroups:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      resources:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      resourceNames:
        x-kindsmith-protobuf: 4
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      nonResourceURLs:
        x-kindsmith-protobuf: 5
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
