apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: ingressclasses.networking.k8s.io
spec:
  group: networking.k8s.io
  scope: Cluster
  names: { kind: IngressClass, plural: ingressclasses }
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
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/IngressClassSpec', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.networking.v1
definitions:
  IngressClassSpec:
    type: object
    properties:
      controller: { x-kindsmith-protobuf: 1, type: string }
      parameters: { x-kindsmith-protobuf: 2, $ref: '#/definitions/IngressClassParametersReference' }
  IngressClassParametersReference:
    type: object
    required: [kind, name]
    properties:
      apiGroup: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
      kind: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      name: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      scope: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
      namespace: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: keep }
