x-kindsmith-package: io.k8s.api.authorization.v1
definitions:
  SelfSubjectRulesReviewSpec:
    type: object
    properties:
      namespace: { x-kindsmith-protobuf: 1, type: string, description: 'Where the rules are to hold.' }
  SubjectRulesReviewStatus:
    type: object
    required: [resourceRules, nonResourceRules, incomplete]
    properties:
      resourceRules:
        x-kindsmith-protobuf: 1
        type: array
        description: What may be done to resources, in no order.
        items: { $ref: '#/definitions/ResourceRule' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      nonResourceRules:
        x-kindsmith-protobuf: 2
        type: array
        description: What may be done to other paths, in no order.
        items: { $ref: '#/definitions/NonResourceRule' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      incomplete:
        {
          x-kindsmith-protobuf: 3,
          type: boolean,
          description: 'Whether an authorizer could not list its rules.',
          x-kindsmith-zero: fill,
        }
      evaluationError: { x-kindsmith-protobuf: 4, type: string, description: 'What went wrong on the way.' }
  ResourceRule:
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
        description: The groups of the resources.
        items: { type: string }
        x-kubernetes-list-type: atomic
      resources:
        x-kindsmith-protobuf: 3
        type: array
        description: Plurals, perhaps with a subresource.
        items: { type: string }
        x-kubernetes-list-type: atomic
      resourceNames:
        x-kindsmith-protobuf: 4
        type: array
        description: The objects. Empty for all.
        items: { type: string }
        x-kubernetes-list-type: atomic
  NonResourceRule:
    type: object
    required: [verbs]
    properties:
      verbs:
        x-kindsmith-protobuf: 1
        type: array
        description: HTTP methods in lower case. "*" is all.
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      nonResourceURLs:
        x-kindsmith-protobuf: 2
        type: array
        description: Paths. A final "*" stands for any ending.
        items: { type: string }
        x-kubernetes-list-type: atomic
