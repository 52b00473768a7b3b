apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: services
spec:
  group: ''
  scope: Namespaced
  names: { kind: Service, plural: services, shortNames: [svc], categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-name-format: dns-label
  x-kindsmith-policies: { unconditionalUpdate: true, createOnUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      x-kindsmith-streams:
        - name: proxy
          type: proxy
          description: Passes a request on to one of the Service's ready pods.
      selectableFields:
        - { jsonPath: .spec.clusterIP }
        - { jsonPath: .spec.type }
      additionalPrinterColumns:
        - { name: Type, type: string, jsonPath: .spec.type }
        - { name: Cluster-IP, type: string, x-kindsmith-computed: true }
        - { name: External-IP, type: string, x-kindsmith-computed: true }
        - { name: Port(s), type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - { name: Selector, type: string, x-kindsmith-computed: true, priority: 1 }
      schema:
        openAPIV3Schema:
          type: object
          description: A stable name and address for a changing set of endpoints.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/ServiceSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ServiceStatus'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  ServiceSpec:
    type: object
    description: How the Service is reached, and where its traffic goes.
    properties:
      ports:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/ServicePort' }
        x-kubernetes-list-map-keys: [port, protocol]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: port
        x-kubernetes-patch-strategy: merge
        description: The ports on offer. Each needs a name if there are several.
      selector:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { type: string }
        x-kubernetes-map-type: atomic
        description: Traffic goes to the Pods with these labels. Without it, you supply the endpoints.
      clusterIP:
        x-kindsmith-protobuf: 3
        type: string
        description: The address inside the cluster. Leave it out to be given one, or write None for a headless Service.
      clusterIPs:
        x-kindsmith-protobuf: 18
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: One address for each IP family, starting with clusterIP.
      type:
        x-kindsmith-protobuf: 4
        type: string
        enum: [ClusterIP, ExternalName, LoadBalancer, NodePort]
        default: ClusterIP
        description: From where the Service can be reached, or ExternalName for a DNS alias.
      externalIPs:
        x-kindsmith-protobuf: 5
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: Further addresses, managed elsewhere, at which nodes accept its traffic.
      sessionAffinity:
        x-kindsmith-protobuf: 7
        type: string
        enum: [ClientIP, None]
        default: None
        description: ClientIP sends each client to the same endpoint every time.
      loadBalancerIP:
        x-kindsmith-protobuf: 8
        type: string
        description: The address to ask of the load balancer, where that is supported.
      loadBalancerSourceRanges:
        x-kindsmith-protobuf: 9
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: The blocks of client addresses that the load balancer lets in.
      externalName:
        x-kindsmith-protobuf: 10
        type: string
        description: The host that an ExternalName Service is an alias of.
      externalTrafficPolicy:
        x-kindsmith-protobuf: 11
        type: string
        enum: [Cluster, Local]
        description: Local keeps traffic from outside on the node where it arrived.
      healthCheckNodePort:
        x-kindsmith-protobuf: 12
        type: integer
        format: int32
        description: Where a load balancer asks whether a node has endpoints, under the Local policy.
      publishNotReadyAddresses:
        x-kindsmith-protobuf: 13
        type: boolean
        description: Whether endpoints count before they are ready.
      sessionAffinityConfig:
        x-kindsmith-protobuf: 14
        $ref: '#/definitions/SessionAffinityConfig'
        description: How long ClientIP affinity lasts.
      ipFamilies:
        x-kindsmith-protobuf: 19
        type: array
        items: { type: string, enum: ['', IPv4, IPv6] }
        x-kubernetes-list-type: atomic
        description: The families of clusterIPs, in the same order.
      ipFamilyPolicy:
        x-kindsmith-protobuf: 17
        type: string
        enum: [PreferDualStack, RequireDualStack, SingleStack]
        x-kindsmith-zero: keep
        description: Whether the Service has one IP family, two where possible, or two without fail.
      allocateLoadBalancerNodePorts:
        x-kindsmith-protobuf: 20
        type: boolean
        x-kindsmith-zero: keep
        description: Whether a LoadBalancer is given node ports unasked.
      loadBalancerClass:
        x-kindsmith-protobuf: 21
        type: string
        x-kindsmith-zero: keep
        description: Which implementation provides the load balancer.
      internalTrafficPolicy:
        x-kindsmith-protobuf: 22
        type: string
        enum: [Cluster, Local]
        x-kindsmith-zero: keep
        description: Local keeps traffic from Pods on their own node.
      trafficDistribution:
        x-kindsmith-protobuf: 23
        type: string
        x-kindsmith-zero: keep
        description: Which nearby endpoints to prefer.
  ServicePort:
    type: object
    description: One port of a Service.
    required: [port]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, description: Unique in the Service. }
      protocol:
        x-kindsmith-protobuf: 2
        type: string
        enum: [SCTP, TCP, UDP]
        default: TCP
        description: The transport protocol.
      appProtocol:
        x-kindsmith-protobuf: 6
        type: string
        x-kindsmith-zero: keep
        description: A hint at what is spoken on the port, such as http.
      port:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: The number that clients connect to.
      targetPort:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: fill
        description: The number or name of the port on the Pods; by default the same as port.
      nodePort:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        description: The port on every node. Leave it out to be given one.
  SessionAffinityConfig:
    type: object
    properties:
      clientIP: { x-kindsmith-protobuf: 1, $ref: '#/definitions/ClientIPConfig' }
  ClientIPConfig:
    type: object
    properties:
      timeoutSeconds: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: keep }
  ServiceStatus:
    type: object
    description: What controllers have set up for the Service.
    properties:
      loadBalancer:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/LoadBalancerStatus'
        x-kindsmith-zero: fill
        description: Where the load balancer can be reached.
      conditions:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: 'kindsmith#/definitions/Condition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: What controllers report.
  LoadBalancerStatus:
    type: object
    properties:
      ingress:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/LoadBalancerIngress' }
        x-kubernetes-list-type: atomic
  LoadBalancerIngress:
    type: object
    properties:
      ip: { x-kindsmith-protobuf: 1, type: string }
      hostname: { x-kindsmith-protobuf: 2, type: string }
      ipMode: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
      ports:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/PortStatus' }
        x-kubernetes-list-type: atomic
  PortStatus:
    type: object
    required: [port, protocol]
    properties:
      port: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
      protocol: { x-kindsmith-protobuf: 2, type: string, enum: [SCTP, TCP, UDP], x-kindsmith-zero: fill }
      error: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
