apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: endpoints
spec:
  group: ''
  scope: Namespaced
  names: { kind: Endpoints, plural: endpoints, shortNames: [ep] }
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
            subsets:
              x-kindsmith-protobuf: 2
              type: array
              items: { $ref: '#/definitions/EndpointSubset' }
              x-kubernetes-list-type: atomic
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  EndpointSubset:
    type: object
    properties:
      addresses:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/EndpointAddress' }
        x-kubernetes-list-type: atomic
      notReadyAddresses:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/EndpointAddress' }
        x-kubernetes-list-type: atomic
      ports:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/EndpointPort' }
        x-kubernetes-list-type: atomic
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
      protocol: { x-kindsmith-protobuf: 3, type: string, enum: [SCTP, TCP, UDP] }
      appProtocol: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
