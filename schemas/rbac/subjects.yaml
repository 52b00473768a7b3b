x-kindsmith-package: io.k8s.api.rbac.v1
definitions:
  Subject:
    type: object
    required: [kind, name]
    x-kubernetes-map-type: atomic
    properties:
      kind:
        x-kindsmith-protobuf: 1
        type: string
        description: User, Group or ServiceAccount.
        x-kindsmith-zero: fill
      apiGroup: { x-kindsmith-protobuf: 2, type: string }
      name: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      namespace:
        x-kindsmith-protobuf: 4
        type: string
        description: That of a ServiceAccount.
  RoleRef:
    type: object
    required: [kind, name]
    x-kubernetes-map-type: atomic
    properties:
      apiGroup:
        x-kindsmith-protobuf: 1
        type: string
        description: The group of the role.
        x-kindsmith-zero: fill
      kind:
        x-kindsmith-protobuf: 2
        type: string
        description: Role or ClusterRole.
        x-kindsmith-zero: fill
      name: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
