apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: mutatingadmissionpolicies.admissionregistration.k8s.io
spec:
  group: admissionregistration.k8s.io
  scope: Cluster
  names: { kind: MutatingAdmissionPolicy, plural: mutatingadmissionpolicies, categories: [api-extensions] }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - {
            name: Mutations,
            type: integer,
            description: How many mutations there are.,
            x-kindsmith-computed: true,
          }
        - {
            name: ParamKind,
            type: string,
            description: The kind of its parameters.,
            x-kindsmith-computed: true,
          }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Changes that CEL expressions make to objects as they are written.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/MutatingAdmissionPolicySpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  MutatingAdmissionPolicySpec:
    type: object
    properties:
      paramKind:
        {
          description: The kind of the objects that expressions see as params.,
          x-kindsmith-protobuf: 1,
          $ref: 'policy-parts.yaml#/definitions/ParamKind',
        }
      matchConstraints:
        {
          description: The writes that it may change.,
          x-kindsmith-protobuf: 2,
          $ref: 'matching.yaml#/definitions/MatchResources',
        }
      variables:
        description: Named expressions for mutations to share.
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: 'policy-parts.yaml#/definitions/Variable' }
        x-kubernetes-list-type: atomic
      mutations:
        description: Applied in order.
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/Mutation' }
        x-kubernetes-list-type: atomic
      failurePolicy:
        {
          description: Whether a failed mutation refuses the write.,
          default: Fail,
          x-kindsmith-protobuf: 5,
          type: string,
          enum: [Fail, Ignore],
          x-kindsmith-zero: keep,
        }
      matchConditions:
        description: All must hold for the policy to act.
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: 'matching.yaml#/definitions/MatchCondition' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
      reinvocationPolicy:
        {
          description: Whether it runs again after later changes.,
          x-kindsmith-protobuf: 7,
          type: string,
          enum: [IfNeeded, Never],
        }
  Mutation:
    type: object
    required: [patchType]
    properties:
      patchType:
        description: Which of the other two fields is set.
        x-kindsmith-protobuf: 2
        type: string
        enum: [ApplyConfiguration, JSONPatch]
        x-kindsmith-zero: fill
      applyConfiguration: { x-kindsmith-protobuf: 3, $ref: '#/definitions/ApplyConfiguration' }
      jsonPatch: { x-kindsmith-protobuf: 4, $ref: '#/definitions/JSONPatch' }
  ApplyConfiguration:
    type: object
    properties:
      expression: { description: CEL that yields an Object to merge., x-kindsmith-protobuf: 1, type: string }
  JSONPatch:
    type: object
    properties:
      expression: { description: CEL that yields a list of JSONPatch., x-kindsmith-protobuf: 1, type: string }
