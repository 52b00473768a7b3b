x-kindsmith-package: io.k8s.api.authentication.v1
definitions:
  TokenRequest:
    type: object
    description: Asks for a token that stands for a ServiceAccount.
    properties:
      spec:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/TokenRequestSpec'
        description: What the token is to be good for.
        x-kindsmith-zero: fill
      status:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/TokenRequestStatus'
        description: The answer.
        x-kindsmith-zero: fill
  TokenRequestSpec:
    type: object
    properties:
      audiences:
        x-kindsmith-protobuf: 1
        type: array
        description: Who is to accept the token; by default, this server.
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      expirationSeconds:
        x-kindsmith-protobuf: 4
        type: integer
        format: int64
        description: How long it is to last; by default, an hour. The server may choose less.
        x-kindsmith-zero: nil
      boundObjectRef:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/BoundObjectReference'
        description: An object with whose end the token ends.
        x-kindsmith-zero: nil
  BoundObjectReference:
    type: object
    properties:
      kind: { x-kindsmith-protobuf: 1, type: string, description: 'Pod, Secret or Node.' }
      apiVersion: { x-kindsmith-protobuf: 2, type: string, description: That kind's version. }
      name: { x-kindsmith-protobuf: 3, type: string, description: The object's name. }
      uid: { x-kindsmith-protobuf: 4, type: string, description: 'If given, the object must have it.' }
  TokenRequestStatus:
    type: object
    properties:
      token: { x-kindsmith-protobuf: 1, type: string, description: The bearer token., x-kindsmith-zero: fill }
      expirationTimestamp:
        x-kindsmith-protobuf: 2
        $ref: kindsmith#/definitions/Time
        description: When to have replaced it.
        x-kindsmith-zero: fill
