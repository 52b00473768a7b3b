apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: endpoints
spec:
  group: ''
  scope: Namespaced
  names: { kind: Endpoints, plural: endpoints, shortNames: [ep] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, createOnUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      deprecated: true
      deprecationWarning: v1 Endpoints is deprecated in v1.33+; use discovery.k8s.io/v1 EndpointSlice
      additionalPrinterColumns:
        - { name: Endpoints, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: The addresses behind the Service of the same name. EndpointSlice replaces it.
          properties:
            subsets:
              x-kindsmith-protobuf: 2
              type: array
              items: { $ref: '#/definitions/EndpointSubset' }
              x-kubernetes-list-type: atomic
              x-kindsmith-unchecked: true
              description: Groups of addresses that offer the same ports.
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  EndpointSubset:
    type: object
    description: Addresses that all offer the same ports.
    properties:
      addresses:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/EndpointAddress' }
        x-kubernetes-list-type: atomic
        description: Those that can take traffic.
      notReadyAddresses:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/EndpointAddress' }
        x-kubernetes-list-type: atomic
        description: Those that cannot at present.
      ports:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/EndpointPort' }
        x-kubernetes-list-type: atomic
        description: The ports on each address.
  EndpointAddress:
    type: object
    required: [ip]
    x-kubernetes-map-type: atomic
    properties:
      ip: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      hostname: { x-kindsmith-protobuf: 3, type: string }
      nodeName: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
      targetRef: { x-kindsmith-protobuf: 2, $ref: 'references.yaml#/definitions/ObjectReference' }
  EndpointPort:
    type: object
    required: [port]
    x-kubernetes-map-type: atomic
    properties:
      name: { x-kindsmith-protobuf: 1, type: string }
      port: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: fill }
      protocol: { x-kindsmith-protobuf: 3, type: string, enum: [SCTP, TCP, UDP], default: TCP }
      appProtocol: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
