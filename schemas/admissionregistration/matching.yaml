x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  MatchResources:
    type: object
    x-kubernetes-map-type: atomic
    properties:
      namespaceSelector:
        x-kindsmith-protobuf: 1
        $ref: kindsmith#/definitions/LabelSelector
        default: {}
        description: Selects by the labels of the namespace.
      objectSelector:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/LabelSelector
        default: {}
        description: Selects by the labels of the old or the new object.
      resourceRules:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/NamedRuleWithOperations' }
        x-kubernetes-list-type: atomic
        description: A request must match one of these.
      excludeResourceRules:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/NamedRuleWithOperations' }
        x-kubernetes-list-type: atomic
        description: A request must match none of these.
      matchPolicy:
        x-kindsmith-protobuf: 7
        type: string
        enum: [Equivalent, Exact]
        x-kindsmith-zero: keep
        default: Equivalent
        description: With Equivalent, a rule also covers the other versions of its resources.
  NamedRuleWithOperations:
    type: object
    x-kubernetes-map-type: atomic
    properties:
      resourceNames:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: The names of objects. By default, all.
      operations:
        x-kindsmith-protobuf: [2, 1]
        type: array
        items: { type: string, enum: ['*', CONNECT, CREATE, DELETE, UPDATE] }
        x-kubernetes-list-type: atomic
        description: The operations, or * for all.
      apiGroups:
        x-kindsmith-protobuf: [2, 2, 1]
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: The groups, or * for all.
      apiVersions:
        x-kindsmith-protobuf: [2, 2, 2]
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: The versions, or * for all.
      resources:
        x-kindsmith-protobuf: [2, 2, 3]
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: Such as pods, pods/status, *, pods/* or */scale.
      scope:
        x-kindsmith-protobuf: [2, 2, 4]
        type: string
        enum: ['*', Cluster, Namespaced]
        x-kindsmith-zero: keep
        default: '*'
        description: Narrows the rule to namespaced or cluster-scoped objects.
  RuleWithOperations:
    type: object
    properties:
      operations:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string, enum: ['*', CONNECT, CREATE, DELETE, UPDATE] }
        x-kubernetes-list-type: atomic
        description: The operations, or * for all.
      apiGroups:
        x-kindsmith-protobuf: [2, 1]
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: The groups, or * for all.
      apiVersions:
        x-kindsmith-protobuf: [2, 2]
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: The versions, or * for all.
      resources:
        x-kindsmith-protobuf: [2, 3]
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: Such as pods, pods/status, *, pods/* or */scale.
      scope:
        x-kindsmith-protobuf: [2, 4]
        type: string
        enum: ['*', Cluster, Namespaced]
        x-kindsmith-zero: keep
        default: '*'
        description: Narrows the rule to namespaced or cluster-scoped objects.
  MatchCondition:
    type: object
    required: [name, expression]
    properties:
      name:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: Unique in its list.
      expression:
        x-kindsmith-protobuf: 2
        type: string
        x-kindsmith-zero: fill
        description: CEL that yields a bool.
