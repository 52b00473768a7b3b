x-kindsmith-package: io.k8s.api.core.v1
definitions:
  ObjectReference:
    type: object
    description: Points to any object, or to a part of one.
    x-kubernetes-map-type: atomic
    properties:
      kind: { x-kindsmith-protobuf: 1, type: string }
      namespace: { x-kindsmith-protobuf: 2, type: string }
      name: { x-kindsmith-protobuf: 3, type: string }
      uid: { x-kindsmith-protobuf: 4, type: string }
      apiVersion: { x-kindsmith-protobuf: 5, type: string }
      resourceVersion: { x-kindsmith-protobuf: 6, type: string }
      fieldPath: { x-kindsmith-protobuf: 7, type: string }
  LocalObjectReference:
    type: object
    description: Names an object in the same namespace.
    x-kubernetes-map-type: atomic
    properties:
      name: { x-kindsmith-protobuf: 1, type: string }
  TypedLocalObjectReference:
    type: object
    description: Names an object of a given kind in the same namespace.
    required: [kind, name]
    x-kubernetes-map-type: atomic
    properties:
      apiGroup: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: nil }
      kind: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      name: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
  TypedObjectReference:
    type: object
    description: Names an object of a given kind.
    required: [kind, name]
    properties:
      apiGroup: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: nil }
      kind: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      name: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      namespace: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
  SecretReference:
    type: object
    description: Names a Secret in any namespace.
    x-kubernetes-map-type: atomic
    properties:
      name: { x-kindsmith-protobuf: 1, type: string }
      namespace: { x-kindsmith-protobuf: 2, type: string }
  ObjectFieldSelector:
    type: object
    description: Names a field of the Pod.
    required: [fieldPath]
    x-kubernetes-map-type: atomic
    properties:
      apiVersion: { x-kindsmith-protobuf: 1, type: string, default: v1 }
      fieldPath: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  ResourceFieldSelector:
    type: object
    description: Names a request or a limit of a container.
    required: [resource]
    x-kubernetes-map-type: atomic
    properties:
      containerName: { x-kindsmith-protobuf: 1, type: string }
      resource: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      divisor: { x-kindsmith-protobuf: 3, $ref: 'kindsmith#/definitions/Quantity', x-kindsmith-zero: fill }
