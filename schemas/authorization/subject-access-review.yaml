apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: subjectaccessreviews.authorization.k8s.io
spec:
  group: authorization.k8s.io
  scope: Cluster
  names: { kind: SubjectAccessReview, plural: subjectaccessreviews }
  x-kindsmith-dialect: builtin
  x-kindsmith-virtual: true
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          description: Asks whether a user or group may do something.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: access.yaml#/definitions/SubjectAccessReviewSpec
              description: The question.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: access.yaml#/definitions/SubjectAccessReviewStatus
              description: The answer, which the server fills in.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
