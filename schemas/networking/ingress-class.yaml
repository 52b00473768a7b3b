apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: ingressclasses.networking.k8s.io
spec:
  group: networking.k8s.io
  scope: Cluster
  names: { kind: IngressClass, plural: ingressclasses }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: true
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Controller, type: string, jsonPath: .spec.controller }
        - { name: Parameters, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: A controller of Ingresses, with its settings.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/IngressClassSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.networking.v1
definitions:
  IngressClassSpec:
    type: object
    description: Who carries out the Ingresses of the class.
    properties:
      controller:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-immutable: true
        description: A path under a domain, such as example.com/ingress. It cannot change.
      parameters:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/IngressClassParametersReference'
        description: An object with settings for the controller.
  IngressClassParametersReference:
    type: object
    required: [kind, name]
    properties:
      apiGroup: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
      kind: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      name: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      scope: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep, default: Cluster }
      namespace: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: keep }
