apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: selfsubjectreviews.authentication.k8s.io
spec:
  group: authentication.k8s.io
  scope: Cluster
  names: { kind: SelfSubjectReview, plural: selfsubjectreviews }
  x-kindsmith-dialect: builtin
  x-kindsmith-virtual: true
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          description: Asks the server who the caller is.
          properties:
            status:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/SelfSubjectReviewStatus'
              description: The answer.
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.authentication.v1
definitions:
  SelfSubjectReviewStatus:
    type: object
    properties:
      userInfo:
        x-kindsmith-protobuf: 1
        $ref: user-info.yaml#/definitions/UserInfo
        description: The caller, or whom the caller impersonates.
        x-kindsmith-zero: fill
