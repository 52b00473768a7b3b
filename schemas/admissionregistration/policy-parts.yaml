x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  ParamKind:
    type: object
    x-kubernetes-map-type: atomic
    properties:
      apiVersion: { x-kindsmith-protobuf: 1, type: string }
      kind: { x-kindsmith-protobuf: 2, type: string }
  ParamRef:
    type: object
    x-kubernetes-map-type: atomic
    properties:
      name: { x-kindsmith-protobuf: 1, type: string }
      namespace: { x-kindsmith-protobuf: 2, type: string }
      selector: { x-kindsmith-protobuf: 3, $ref: 'kindsmith#/definitions/LabelSelector' }
      parameterNotFoundAction: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
  Variable:
    type: object
    required: [name, expression]
    x-kubernetes-map-type: atomic
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      expression: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
