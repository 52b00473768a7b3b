apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: resourcequotas
spec:
  group: ''
  scope: Namespaced
  names: { kind: ResourceQuota, plural: resourcequotas, shortNames: [quota] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ResourceQuotaSpec', x-kindsmith-zero: fill }
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ResourceQuotaStatus'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  ResourceQuotaSpec:
    type: object
    properties:
      hard:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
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
      scopeSelector: { x-kindsmith-protobuf: 3, $ref: '#/definitions/ScopeSelector' }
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
    properties:
      hard:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      used:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
