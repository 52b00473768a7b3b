x-kindsmith-package: io.k8s.api.authentication.v1
definitions:
  UserInfo:
    type: object
    description: Whom the server takes a request to come from.
    properties:
      username: { x-kindsmith-protobuf: 1, type: string, description: The name that roles are bound to. }
      uid: { x-kindsmith-protobuf: 2, type: string, description: Tells apart users who have had one name. }
      groups:
        x-kindsmith-protobuf: 3
        type: array
        description: The user's groups.
        items: { type: string }
        x-kubernetes-list-type: atomic
      extra:
        x-kindsmith-protobuf: 4
        type: object
        description: What else the authenticator knows.
        additionalProperties: { type: array, items: { type: string } }
