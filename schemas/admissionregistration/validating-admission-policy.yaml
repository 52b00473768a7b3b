apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: validatingadmissionpolicies.admissionregistration.k8s.io
spec:
  group: admissionregistration.k8s.io
  scope: Cluster
  names:
    kind: ValidatingAdmissionPolicy
    plural: validatingadmissionpolicies
    categories: [api-extensions]
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Validations, type: integer, x-kindsmith-computed: true }
        - { name: ParamKind, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Checks of writes, in CEL. They take effect through a binding.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/ValidatingAdmissionPolicySpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ValidatingAdmissionPolicyStatus'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  ValidatingAdmissionPolicySpec:
    type: object
    properties:
      paramKind:
        {
          x-kindsmith-protobuf: 1,
          $ref: 'policy-parts.yaml#/definitions/ParamKind',
          description: 'The kind of the objects that expressions see as params.',
        }
      matchConstraints:
        {
          x-kindsmith-protobuf: 2,
          $ref: 'matching.yaml#/definitions/MatchResources',
          description: 'The requests that it judges.',
        }
      validations:
        description: Each must be true of a request.
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/Validation' }
        x-kubernetes-list-type: atomic
      failurePolicy:
        {
          x-kindsmith-protobuf: 4,
          type: string,
          enum: [Fail, Ignore],
          default: Fail,
          x-kindsmith-zero: keep,
          description: 'Whether an error counts as a failed validation.',
        }
      auditAnnotations:
        description: Computed values for the audit events of a request.
        x-kindsmith-protobuf: 5
        type: array
        items: { $ref: '#/definitions/AuditAnnotation' }
        x-kubernetes-list-type: atomic
      matchConditions:
        description: It judges a request only if all are true.
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: 'matching.yaml#/definitions/MatchCondition' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
      variables:
        description: Named expressions, each evaluated when it is first read.
        x-kindsmith-protobuf: 7
        type: array
        items: { $ref: 'policy-parts.yaml#/definitions/Variable' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
  Validation:
    type: object
    required: [expression]
    properties:
      expression:
        {
          x-kindsmith-protobuf: 1,
          type: string,
          x-kindsmith-zero: fill,
          description: 'CEL that yields a bool.',
        }
      message:
        { x-kindsmith-protobuf: 2, type: string, description: 'What the client is told if it is false.' }
      reason:
        {
          x-kindsmith-protobuf: 3,
          type: string,
          x-kindsmith-zero: keep,
          description: 'Forbidden, Invalid or RequestEntityTooLarge.',
        }
      messageExpression:
        { x-kindsmith-protobuf: 4, type: string, description: 'CEL that yields the message.' }
  AuditAnnotation:
    type: object
    required: [key, valueExpression]
    properties:
      key: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      valueExpression: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  ValidatingAdmissionPolicyStatus:
    type: object
    properties:
      observedGeneration: { x-kindsmith-protobuf: 1, type: integer, format: int64 }
      typeChecking: { x-kindsmith-protobuf: 2, $ref: '#/definitions/TypeChecking' }
      conditions:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: 'kindsmith#/definitions/Condition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
  TypeChecking:
    type: object
    properties:
      expressionWarnings:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/ExpressionWarning' }
        x-kubernetes-list-type: atomic
  ExpressionWarning:
    type: object
    required: [fieldRef, warning]
    properties:
      fieldRef: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      warning: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
