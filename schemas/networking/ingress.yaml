apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: ingresses.networking.k8s.io
spec:
  group: networking.k8s.io
  scope: Namespaced
  names: { kind: Ingress, plural: ingresses, shortNames: [ing] }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: true
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Class, type: string, x-kindsmith-computed: true }
        - { name: Hosts, type: string, x-kindsmith-computed: true }
        - { name: Address, type: string, x-kindsmith-computed: true }
        - { name: Ports, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Rules that send HTTP requests from outside the cluster to Services.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/IngressSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/IngressStatus'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.networking.v1
definitions:
  IngressSpec:
    type: object
    description: Which requests go where.
    properties:
      ingressClassName:
        x-kindsmith-protobuf: 4
        type: string
        x-kindsmith-zero: keep
        description: The IngressClass whose controller carries it out.
      defaultBackend:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/IngressBackend'
        description: Gets the requests that no rule matches.
      tls:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/IngressTLS' }
        x-kubernetes-list-type: atomic
        description: The certificates, and the hosts that each is for.
      rules:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/IngressRule' }
        x-kubernetes-list-type: atomic
        description: Back ends, by host and path.
  IngressBackend:
    type: object
    properties:
      service: { x-kindsmith-protobuf: 4, $ref: '#/definitions/IngressServiceBackend' }
      resource:
        x-kindsmith-protobuf: 3
        $ref: ../core/references.yaml#/definitions/TypedLocalObjectReference
  IngressServiceBackend:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      port: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ServiceBackendPort', x-kindsmith-zero: fill }
  ServiceBackendPort:
    type: object
    x-kubernetes-map-type: atomic
    properties:
      name: { x-kindsmith-protobuf: 1, type: string }
      number: { x-kindsmith-protobuf: 2, type: integer, format: int32 }
  IngressTLS:
    type: object
    properties:
      hosts: { x-kindsmith-protobuf: 1, type: array, items: { type: string }, x-kubernetes-list-type: atomic }
      secretName: { x-kindsmith-protobuf: 2, type: string }
  IngressRule:
    type: object
    properties:
      host:
        x-kindsmith-protobuf: 1
        type: string
        description: A DNS name, which may start with a wildcard label. Without it, any host matches.
      http:
        x-kindsmith-protobuf: [2, 1]
        $ref: '#/definitions/HTTPIngressRuleValue'
        description: Back ends by path.
  HTTPIngressRuleValue:
    type: object
    required: [paths]
    properties:
      paths:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/HTTPIngressPath' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
  HTTPIngressPath:
    type: object
    required: [pathType, backend]
    properties:
      path:
        x-kindsmith-protobuf: 1
        type: string
        description: What the path of a request is compared with.
      pathType:
        x-kindsmith-protobuf: 3
        type: string
        enum: [Exact, ImplementationSpecific, Prefix]
        x-kindsmith-zero: keep
        description: How it is compared.
      backend:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/IngressBackend'
        x-kindsmith-zero: fill
        description: Gets the requests that match.
  IngressStatus:
    type: object
    description: Where the Ingress can be reached.
    properties:
      loadBalancer:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/IngressLoadBalancerStatus'
        x-kindsmith-zero: fill
  IngressLoadBalancerStatus:
    type: object
    properties:
      ingress:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/IngressLoadBalancerIngress' }
        x-kubernetes-list-type: atomic
  IngressLoadBalancerIngress:
    type: object
    properties:
      ip: { x-kindsmith-protobuf: 1, type: string }
      hostname: { x-kindsmith-protobuf: 2, type: string }
      ports:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/IngressPortStatus' }
        x-kubernetes-list-type: atomic
  IngressPortStatus:
    type: object
    required: [port, protocol]
    properties:
      port: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
      protocol: { x-kindsmith-protobuf: 2, type: string, enum: [SCTP, TCP, UDP], x-kindsmith-zero: fill }
      error: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
