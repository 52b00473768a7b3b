x-kindsmith-package: io.k8s.api.core.v1
definitions:
  NodeSelector:
    type: object
    description: Selects the nodes that match any of its terms.
    required: [nodeSelectorTerms]
    x-kubernetes-map-type: atomic
    properties:
      nodeSelectorTerms:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/NodeSelectorTerm' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
    x-kindsmith-unchecked: true
  NodeSelectorTerm:
    type: object
    description: Matches the nodes that meet all of its requirements.
    x-kubernetes-map-type: atomic
    properties:
      matchExpressions:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/NodeSelectorRequirement' }
        x-kubernetes-list-type: atomic
      matchFields:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/NodeSelectorRequirement' }
        x-kubernetes-list-type: atomic
  NodeSelectorRequirement:
    type: object
    description: A test of one label or field of a node.
    required: [key, operator]
    properties:
      key: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      operator:
        x-kindsmith-protobuf: 2
        type: string
        enum: [DoesNotExist, Exists, Gt, In, Lt, NotIn]
        x-kindsmith-zero: fill
      values:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  TopologySelectorTerm:
    type: object
    description: Matches the topologies that meet all of its requirements.
    x-kubernetes-map-type: atomic
    properties:
      matchLabelExpressions:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/TopologySelectorLabelRequirement' }
        x-kubernetes-list-type: atomic
  TopologySelectorLabelRequirement:
    type: object
    required: [key, values]
    properties:
      key: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      values:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
