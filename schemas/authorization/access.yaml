x-kindsmith-package: io.k8s.api.authorization.v1
definitions:
  SubjectAccessReviewSpec:
    type: object
    properties:
      resourceAttributes:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/ResourceAttributes'
        description: A request for a resource. Give this or nonResourceAttributes.
      nonResourceAttributes:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/NonResourceAttributes'
        description: A request for any other path.
      user: { x-kindsmith-protobuf: 3, type: string, description: 'Whom the question is about.' }
      groups:
        x-kindsmith-protobuf: 4
        type: array
        description: The groups of the user. None is added.
        items: { type: string }
        x-kubernetes-list-type: atomic
      extra:
        x-kindsmith-protobuf: 5
        type: object
        description: What else an authenticator knows of the user.
        additionalProperties: { type: array, items: { type: string } }
      uid: { x-kindsmith-protobuf: 6, type: string, description: 'The UID of the user.' }
  SelfSubjectAccessReviewSpec:
    type: object
    properties:
      resourceAttributes:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/ResourceAttributes'
        description: A request for a resource. Give this or nonResourceAttributes.
      nonResourceAttributes:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/NonResourceAttributes'
        description: A request for any other path.
  ResourceAttributes:
    type: object
    properties:
      namespace: { x-kindsmith-protobuf: 1, type: string, description: 'Empty for all, or for none.' }
      verb: { x-kindsmith-protobuf: 2, type: string, description: 'Such as get, list or create.' }
      group: { x-kindsmith-protobuf: 3, type: string, description: 'Empty for the core group.' }
      version: { x-kindsmith-protobuf: 4, type: string, description: 'Empty for any.' }
      resource: { x-kindsmith-protobuf: 5, type: string, description: 'A plural, such as pods.' }
      subresource: { x-kindsmith-protobuf: 6, type: string, description: 'Such as status.' }
      name: { x-kindsmith-protobuf: 7, type: string, description: 'Empty for all objects.' }
      fieldSelector:
        x-kindsmith-protobuf: 8
        $ref: '#/definitions/FieldSelectorAttributes'
        description: Narrows the request by fields.
      labelSelector:
        x-kindsmith-protobuf: 9
        $ref: '#/definitions/LabelSelectorAttributes'
        description: Narrows the request by labels.
  NonResourceAttributes:
    type: object
    properties:
      path: { x-kindsmith-protobuf: 1, type: string, description: 'The path of the URL.' }
      verb: { x-kindsmith-protobuf: 2, type: string, description: 'The HTTP method, in lower case.' }
  FieldSelectorAttributes:
    type: object
    properties:
      rawSelector: { x-kindsmith-protobuf: 1, type: string, description: 'As a query spells it.' }
      requirements:
        x-kindsmith-protobuf: 2
        type: array
        description: The terms, in place of rawSelector.
        items: { $ref: 'field-selector.yaml#/definitions/FieldSelectorRequirement' }
        x-kubernetes-list-type: atomic
  LabelSelectorAttributes:
    type: object
    properties:
      rawSelector: { x-kindsmith-protobuf: 1, type: string, description: 'As a query spells it.' }
      requirements:
        x-kindsmith-protobuf: 2
        type: array
        description: The terms, in place of rawSelector.
        items: { $ref: 'kindsmith#/definitions/LabelSelectorRequirement' }
        x-kubernetes-list-type: atomic
  SubjectAccessReviewStatus:
    type: object
    required: [allowed]
    properties:
      allowed:
        {
          x-kindsmith-protobuf: 1,
          type: boolean,
          description: 'Whether the request would be let through.',
          x-kindsmith-zero: fill,
        }
      denied:
        { x-kindsmith-protobuf: 4, type: boolean, description: 'Whether an authorizer refused it outright.' }
      reason: { x-kindsmith-protobuf: 2, type: string, description: 'Why, for people.' }
      evaluationError: { x-kindsmith-protobuf: 3, type: string, description: 'What went wrong on the way.' }
