apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: mutatingadmissionpolicies.admissionregistration.k8s.io
spec:
  group: admissionregistration.k8s.io
  scope: Cluster
  names: { kind: MutatingAdmissionPolicy, plural: mutatingadmissionpolicies, categories: [api-extensions] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/MutatingAdmissionPolicySpec'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  MutatingAdmissionPolicySpec:
    type: object
    properties:
      paramKind: { x-kindsmith-protobuf: 1, $ref: 'policy-parts.yaml#/definitions/ParamKind' }
      matchConstraints: { x-kindsmith-protobuf: 2, $ref: 'matching.yaml#/definitions/MatchResources' }
      variables:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: 'policy-parts.yaml#/definitions/Variable' }
        x-kubernetes-list-type: atomic
      mutations:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/Mutation' }
        x-kubernetes-list-type: atomic
      failurePolicy: { x-kindsmith-protobuf: 5, type: string, enum: [Fail, Ignore], x-kindsmith-zero: keep }
      matchConditions:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: 'matching.yaml#/definitions/MatchCondition' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
      reinvocationPolicy: { x-kindsmith-protobuf: 7, type: string, enum: [IfNeeded, Never] }
  Mutation:
    type: object
    required: [patchType]
    properties:
      patchType:
        x-kindsmith-protobuf: 2
        type: string
        enum: [ApplyConfiguration, JSONPatch]
        x-kindsmith-zero: fill
      applyConfiguration: { x-kindsmith-protobuf: 3, $ref: '#/definitions/ApplyConfiguration' }
      jsonPatch: { x-kindsmith-protobuf: 4, $ref: '#/definitions/JSONPatch' }
  ApplyConfiguration:
    type: object
    properties:
      expression: { x-kindsmith-protobuf: 1, type: string }
  JSONPatch:
    type: object
    properties:
      expression: { x-kindsmith-protobuf: 1, type: string }
