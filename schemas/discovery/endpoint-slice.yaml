apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: endpointslices.discovery.k8s.io
spec:
  group: discovery.k8s.io
  scope: Namespaced
  names: { kind: EndpointSlice, plural: endpointslices }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [endpoints, ports, metadata.labels]
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: AddressType, type: string, jsonPath: .addressType }
        - { name: Ports, type: string, x-kindsmith-computed: true }
        - { name: Endpoints, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Some of the endpoints of a Service, all with the same ports and type of address.
          required: [addressType]
          properties:
            addressType:
              x-kindsmith-protobuf: 4
              type: string
              enum: [FQDN, IPv4, IPv6]
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
              description: What all the addresses are. It cannot change.
            endpoints:
              x-kindsmith-protobuf: 2
              type: array
              items: { $ref: '#/definitions/Endpoint' }
              x-kubernetes-list-type: atomic
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
              description: Up to 1,000 places that traffic can go.
            ports:
              x-kindsmith-protobuf: 3
              type: array
              items: { $ref: '#/definitions/EndpointPort' }
              x-kubernetes-list-type: atomic
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
              description: The ports on each endpoint.
x-kindsmith-package: io.k8s.api.discovery.v1
definitions:
  Endpoint:
    type: object
    description: One place that traffic can go.
    required: [addresses]
    properties:
      addresses:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        x-kindsmith-zero: fill
        description: Where it is. Proxies use only the first.
      conditions:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/EndpointConditions'
        x-kindsmith-zero: fill
        description: Whether it can take traffic.
      hostname:
        x-kindsmith-protobuf: 3
        type: string
        x-kindsmith-zero: keep
        description: Its own name in DNS.
      targetRef:
        x-kindsmith-protobuf: 4
        $ref: '../core/references.yaml#/definitions/ObjectReference'
        description: The object behind it, usually a Pod.
      deprecatedTopology:
        x-kindsmith-protobuf: 5
        type: object
        additionalProperties: { type: string }
        description: Ignored when written.
      nodeName:
        x-kindsmith-protobuf: 6
        type: string
        x-kindsmith-zero: keep
        description: The node that it runs on.
      zone:
        x-kindsmith-protobuf: 7
        type: string
        x-kindsmith-zero: keep
        description: The zone that it runs in.
      hints:
        x-kindsmith-protobuf: 8
        $ref: '#/definitions/EndpointHints'
        description: Which zones and nodes should use it.
  EndpointConditions:
    type: object
    properties:
      ready: { x-kindsmith-protobuf: 1, type: boolean, x-kindsmith-zero: keep }
      serving: { x-kindsmith-protobuf: 2, type: boolean, x-kindsmith-zero: keep }
      terminating: { x-kindsmith-protobuf: 3, type: boolean, x-kindsmith-zero: keep }
  EndpointHints:
    type: object
    properties:
      forZones:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/ForZone' }
        x-kubernetes-list-type: atomic
      forNodes:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/ForNode' }
        x-kubernetes-list-type: atomic
  ForZone:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
  ForNode:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
  EndpointPort:
    type: object
    x-kubernetes-map-type: atomic
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep, default: '' }
      protocol:
        x-kindsmith-protobuf: 2
        type: string
        enum: [SCTP, TCP, UDP]
        x-kindsmith-zero: keep
        default: TCP
      port: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: keep }
      appProtocol: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
