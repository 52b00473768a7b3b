apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: selfsubjectrulesreviews.authorization.k8s.io
spec:
  group: authorization.k8s.io
  scope: Cluster
  names: { kind: SelfSubjectRulesReview, plural: selfsubjectrulesreviews }
  x-kindsmith-dialect: builtin
  x-kindsmith-virtual: true
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          description: Asks what the caller may do in a namespace. The list is for display, and may be incomplete.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: rules.yaml#/definitions/SelfSubjectRulesReviewSpec
              description: The question.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: rules.yaml#/definitions/SubjectRulesReviewStatus
              description: The answer, which the server fills in.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
