x-kindsmith-package: io.k8s.api.core.v1
definitions:
  Binding:
    type: object
    required: [target]
    properties:
      apiVersion: { type: string }
      kind: { type: string }
      metadata: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/ObjectMeta', x-kindsmith-zero: fill }
      target:
        x-kindsmith-protobuf: 2
        $ref: references.yaml#/definitions/ObjectReference
        x-kindsmith-zero: fill
