x-kindsmith-package: io.k8s.api.rbac.v1
definitions:
  PolicyRule:
    type: object
    required: [verbs]
    properties:
      verbs:
        x-kindsmith-protobuf: 1
        type: array
        description: What may be done. "*" is everything.
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      apiGroups:
        x-kindsmith-protobuf: 2
        type: array
        description: The groups of the resources. "" is the core group.
        items: { type: string }
        x-kubernetes-list-type: atomic
      resources:
        x-kindsmith-protobuf: 3
        type: array
        description: Plurals, each perhaps with a subresource, as in pods/log.
        items: { type: string }
        x-kubernetes-list-type: atomic
      resourceNames:
        x-kindsmith-protobuf: 4
        type: array
        description: Limits the rule to objects of these names.
        items: { type: string }
        x-kubernetes-list-type: atomic
      nonResourceURLs:
        x-kindsmith-protobuf: 5
        type: array
        description: Paths, which may end in "*". Only for a ClusterRole, and in place of resources.
        items: { type: string }
        x-kubernetes-list-type: atomic
