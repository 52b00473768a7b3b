apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: tokenreviews.authentication.k8s.io
spec:
  group: authentication.k8s.io
  scope: Cluster
  names: { kind: TokenReview, plural: tokenreviews }
  x-kindsmith-dialect: builtin
  x-kindsmith-virtual: true
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          description: Asks the server whom a bearer token stands for.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/TokenReviewSpec'
              description: The question.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/TokenReviewStatus'
              description: The answer.
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.authentication.v1
definitions:
  TokenReviewSpec:
    type: object
    required: [token]
    properties:
      token: { x-kindsmith-protobuf: 1, type: string, description: The token to look at. }
      audiences:
        x-kindsmith-protobuf: 2
        type: array
        description: The token must be meant for one of these; by default, for this server.
        items: { type: string }
        x-kubernetes-list-type: atomic
  TokenReviewStatus:
    type: object
    properties:
      authenticated: { x-kindsmith-protobuf: 1, type: boolean, description: Whether the token is good. }
      user:
        x-kindsmith-protobuf: 2
        $ref: user-info.yaml#/definitions/UserInfo
        description: Whom it stands for.
        x-kindsmith-zero: fill
      audiences:
        x-kindsmith-protobuf: 4
        type: array
        description: Those of the audiences asked about that it is meant for.
        items: { type: string }
        x-kubernetes-list-type: atomic
      error: { x-kindsmith-protobuf: 3, type: string, description: Why it is not good. }
