apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: customresourcedefinitions.apiextensions.k8s.io
spec:
  group: apiextensions.k8s.io
  scope: Cluster
  names:
    kind: CustomResourceDefinition
    plural: customresourcedefinitions
    shortNames: [crd, crds]
    categories: [api-extensions]
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  x-kindsmith-policies: { returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Created At, type: date, x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: Adds a kind to the running server.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/CustomResourceDefinitionSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/CustomResourceDefinitionStatus'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.apiextensions-apiserver.pkg.apis.apiextensions.v1
definitions:
  CustomResourceDefinitionSpec:
    type: object
    description: The kind to serve.
    required: [group, names, scope, versions]
    properties:
      group:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: The API group, such as shop.example.com.
      names:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/CustomResourceDefinitionNames'
        x-kindsmith-zero: fill
        description: What the kind is called.
      scope:
        x-kindsmith-protobuf: 4
        type: string
        x-kindsmith-zero: fill
        description: Namespaced or Cluster.
      versions:
        x-kindsmith-protobuf: 7
        type: array
        items: { $ref: '#/definitions/CustomResourceDefinitionVersion' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: nil
        description: The versions, of which exactly one is stored.
      conversion:
        x-kindsmith-protobuf: 9
        $ref: '#/definitions/CustomResourceConversion'
        description: How objects pass between versions.
        default: { strategy: None }
      preserveUnknownFields: { x-kindsmith-protobuf: 10, type: boolean, description: Must be false. }
  CustomResourceDefinitionNames:
    type: object
    description: The names of a kind.
    required: [plural, kind]
    properties:
      plural:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: The name in URLs.
      singular: { x-kindsmith-protobuf: 2, type: string, description: Defaults to the kind in lower case. }
      shortNames:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: Abbreviations for kubectl.
      kind:
        x-kindsmith-protobuf: 4
        type: string
        x-kindsmith-zero: fill
        description: The kind of each object.
      listKind: { x-kindsmith-protobuf: 5, type: string, description: Defaults to the kind followed by List. }
      categories:
        x-kindsmith-protobuf: 6
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: The groupings that it belongs to, such as all.
  CustomResourceDefinitionVersion:
    type: object
    description: One version of a kind.
    required: [name, served, storage]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill, description: Such as v1. }
      served:
        x-kindsmith-protobuf: 2
        type: boolean
        x-kindsmith-zero: fill
        description: Whether clients may use it.
      storage:
        x-kindsmith-protobuf: 3
        type: boolean
        x-kindsmith-zero: fill
        description: Whether objects are stored in it.
      deprecated:
        x-kindsmith-protobuf: 7
        type: boolean
        description: Whether its answers carry a warning.
      deprecationWarning:
        x-kindsmith-protobuf: 8
        type: string
        x-kindsmith-zero: keep
        description: Replaces the standard warning.
      schema:
        x-kindsmith-protobuf: 4
        $ref: '#/definitions/CustomResourceValidation'
        description: What its objects may hold.
      subresources:
        x-kindsmith-protobuf: 5
        $ref: '#/definitions/CustomResourceSubresources'
        description: The subresources that it has.
      additionalPrinterColumns:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/CustomResourceColumnDefinition' }
        x-kubernetes-list-type: atomic
        description: The columns of its table, after Name.
      selectableFields:
        x-kindsmith-protobuf: 9
        type: array
        items: { $ref: '#/definitions/SelectableField' }
        x-kubernetes-list-type: atomic
        description: The fields that a field selector may name.
  CustomResourceValidation:
    type: object
    description: Holds a schema.
    properties:
      openAPIV3Schema:
        x-kindsmith-protobuf: 1
        $ref: json-schema.yaml#/definitions/JSONSchemaProps
        description: Validates, prunes and defaults objects.
  CustomResourceSubresources:
    type: object
    description: The subresources of a version.
    properties:
      status:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/CustomResourceSubresourceStatus'
        description: If present, status is written apart from the rest.
      scale:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/CustomResourceSubresourceScale'
        description: If present, the kind can be scaled.
  CustomResourceSubresourceStatus: { type: object, description: Turns on the status subresource. }
  CustomResourceSubresourceScale:
    type: object
    description: Where a Scale finds its values.
    required: [specReplicasPath, statusReplicasPath]
    properties:
      specReplicasPath:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: The wanted count, under .spec.
      statusReplicasPath:
        x-kindsmith-protobuf: 2
        type: string
        x-kindsmith-zero: fill
        description: The present count, under .status.
      labelSelectorPath:
        x-kindsmith-protobuf: 3
        type: string
        x-kindsmith-zero: keep
        description: A label selector, as text.
  CustomResourceColumnDefinition:
    type: object
    description: A column of a table.
    required: [name, type, jsonPath]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill, description: Its heading. }
      type:
        x-kindsmith-protobuf: 2
        type: string
        x-kindsmith-zero: fill
        description: One of boolean, date, integer, number and string.
      format: { x-kindsmith-protobuf: 3, type: string, description: Refines the type. }
      description: { x-kindsmith-protobuf: 4, type: string, description: What it shows. }
      priority:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        description: Above zero, it shows only in wide output.
      jsonPath:
        x-kindsmith-protobuf: 6
        type: string
        x-kindsmith-zero: fill
        description: Leads to its value.
  SelectableField:
    type: object
    description: A field that selectors may name.
    required: [jsonPath]
    properties:
      jsonPath:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: Leads to a string, an integer or a boolean.
  CustomResourceConversion:
    type: object
    description: How objects pass between versions.
    required: [strategy]
    properties:
      strategy:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: None changes only apiVersion, and Webhook asks a server.
      webhook:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/WebhookConversion'
        description: The server to ask.
  WebhookConversion:
    type: object
    description: A server that converts objects.
    required: [conversionReviewVersions]
    properties:
      clientConfig:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/WebhookClientConfig'
        description: How to reach it.
      conversionReviewVersions:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: nil
        description: The versions of ConversionReview that it takes, the preferred one first.
  WebhookClientConfig:
    type: object
    description: Either a URL or a Service.
    properties:
      url:
        x-kindsmith-protobuf: 3
        type: string
        x-kindsmith-zero: keep
        description: Of the form https://host/path.
      service:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/ServiceReference'
        description: The Service in front of the webhook.
      caBundle:
        x-kindsmith-protobuf: 2
        type: string
        format: byte
        description: The authorities to trust, in PEM.
  ServiceReference:
    type: object
    description: A port of a Service.
    required: [namespace, name]
    properties:
      namespace:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: Its namespace.
      name: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill, description: Its name. }
      path: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep, description: The path to call. }
      port:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: Defaults to 443.
        default: 443
  CustomResourceDefinitionStatus:
    type: object
    description: What the server has made of the definition.
    properties:
      conditions:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/CustomResourceDefinitionCondition' }
        x-kubernetes-list-type: map
        x-kubernetes-list-map-keys: [type]
        x-kindsmith-zero: nil
        description: Such as NamesAccepted, Established and Terminating.
      acceptedNames:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/CustomResourceDefinitionNames'
        x-kindsmith-zero: fill
        description: The names under which the kind is served.
      storedVersions:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: nil
        description: Every version in which objects may still be stored.
      observedGeneration:
        x-kindsmith-protobuf: 4
        type: integer
        format: int64
        description: The generation that this status is about.
  CustomResourceDefinitionCondition:
    type: object
    description: One aspect of a definition's state.
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill, description: Which aspect. }
      status:
        x-kindsmith-protobuf: 2
        type: string
        x-kindsmith-zero: fill
        description: True, False or Unknown.
      lastTransitionTime:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/Time
        description: When the status last changed.
      reason: { x-kindsmith-protobuf: 4, type: string, description: 'Why, in one word.' }
      message: { x-kindsmith-protobuf: 5, type: string, description: 'Why, for people.' }
      observedGeneration:
        x-kindsmith-protobuf: 6
        type: integer
        format: int64
        description: The generation that this condition is about.
