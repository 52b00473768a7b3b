apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: resourceclaimtemplates.resource.k8s.io
spec:
  group: resource.k8s.io
  scope: Namespaced
  names: { kind: ResourceClaimTemplate, plural: resourceclaimtemplates }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          description: A pattern from which each Pod gets a ResourceClaim of its own.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/ResourceClaimTemplateSpec'
              description: The labels, annotations and spec of those claims. Cannot be changed.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.resource.v1
definitions:
  ResourceClaimTemplateSpec:
    type: object
    required: [spec]
    properties:
      metadata: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/ObjectMeta', x-kindsmith-zero: fill }
      spec:
        x-kindsmith-protobuf: 2
        $ref: claim-spec.yaml#/definitions/ResourceClaimSpec
        x-kindsmith-zero: fill
