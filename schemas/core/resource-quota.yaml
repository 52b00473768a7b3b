apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: resourcequotas
spec:
  group: ''
  scope: Namespaced
  names: { kind: ResourceQuota, plural: resourcequotas, shortNames: [quota] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - {
            name: Request,
            type: string,
            description: Use and cap of each request and count.,
            x-kindsmith-computed: true,
          }
        - { name: Limit, type: string, description: Use and cap of each limit., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: A cap on what the objects of a namespace may use in all.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/ResourceQuotaSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ResourceQuotaStatus'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  ResourceQuotaSpec:
    type: object
    description: What is capped, and for which objects.
    properties:
      hard:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: The cap for each resource.
      scopes:
        x-kindsmith-protobuf: 2
        type: array
        items:
          type: string
          enum:
            - BestEffort
            - CrossNamespacePodAffinity
            - NotBestEffort
            - NotTerminating
            - PriorityClass
            - Terminating
            - VolumeAttributesClass
        x-kubernetes-list-type: atomic
        description: Only objects in all these scopes count. Cannot be changed.
      scopeSelector:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/ScopeSelector'
        description: Narrows the objects that count, as scopes does, but with operators.
  ScopeSelector:
    type: object
    x-kubernetes-map-type: atomic
    properties:
      matchExpressions:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/ScopedResourceSelectorRequirement' }
        x-kubernetes-list-type: atomic
  ScopedResourceSelectorRequirement:
    type: object
    required: [scopeName, operator]
    properties:
      scopeName:
        x-kindsmith-protobuf: 1
        type: string
        enum:
          - BestEffort
          - CrossNamespacePodAffinity
          - NotBestEffort
          - NotTerminating
          - PriorityClass
          - Terminating
          - VolumeAttributesClass
        x-kindsmith-zero: fill
      operator:
        x-kindsmith-protobuf: 2
        type: string
        enum: [DoesNotExist, Exists, In, NotIn]
        x-kindsmith-zero: fill
      values:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  ResourceQuotaStatus:
    type: object
    description: How much of a quota is used.
    properties:
      hard:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: The caps in force.
      used:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: What is used now.
