apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: services
spec:
  group: ''
  scope: Namespaced
  names: { kind: Service, plural: services, shortNames: [svc], categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ServiceSpec', x-kindsmith-zero: fill }
            status: { x-kindsmith-protobuf: 3, $ref: '#/definitions/ServiceStatus', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  ServiceSpec:
    type: object
    properties:
      ports:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/ServicePort' }
        x-kubernetes-list-map-keys: [port, protocol]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: port
        x-kubernetes-patch-strategy: merge
      selector:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { type: string }
        x-kubernetes-map-type: atomic
      clusterIP: { x-kindsmith-protobuf: 3, type: string }
      clusterIPs:
        x-kindsmith-protobuf: 18
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      type: { x-kindsmith-protobuf: 4, type: string, enum: [ClusterIP, ExternalName, LoadBalancer, NodePort] }
      externalIPs:
        x-kindsmith-protobuf: 5
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      sessionAffinity: { x-kindsmith-protobuf: 7, type: string, enum: [ClientIP, None] }
      loadBalancerIP: { x-kindsmith-protobuf: 8, type: string }
      loadBalancerSourceRanges:
        x-kindsmith-protobuf: 9
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      externalName: { x-kindsmith-protobuf: 10, type: string }
      externalTrafficPolicy: { x-kindsmith-protobuf: 11, type: string, enum: [Cluster, Local] }
      healthCheckNodePort: { x-kindsmith-protobuf: 12, type: integer, format: int32 }
      publishNotReadyAddresses: { x-kindsmith-protobuf: 13, type: boolean }
      sessionAffinityConfig: { x-kindsmith-protobuf: 14, $ref: '#/definitions/SessionAffinityConfig' }
      ipFamilies:
        x-kindsmith-protobuf: 19
        type: array
        items: { type: string, enum: ['', IPv4, IPv6] }
        x-kubernetes-list-type: atomic
      ipFamilyPolicy:
        x-kindsmith-protobuf: 17
        type: string
        enum: [PreferDualStack, RequireDualStack, SingleStack]
        x-kindsmith-zero: keep
      allocateLoadBalancerNodePorts: { x-kindsmith-protobuf: 20, type: boolean, x-kindsmith-zero: keep }
      loadBalancerClass: { x-kindsmith-protobuf: 21, type: string, x-kindsmith-zero: keep }
      internalTrafficPolicy:
        x-kindsmith-protobuf: 22
        type: string
        enum: [Cluster, Local]
        x-kindsmith-zero: keep
      trafficDistribution: { x-kindsmith-protobuf: 23, type: string, x-kindsmith-zero: keep }
  ServicePort:
    type: object
    required: [port]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string }
      protocol: { x-kindsmith-protobuf: 2, type: string, enum: [SCTP, TCP, UDP], default: TCP }
      appProtocol: { x-kindsmith-protobuf: 6, type: string, x-kindsmith-zero: keep }
      port: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: fill }
      targetPort:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/IntOrString
        x-kindsmith-zero: fill
      nodePort: { x-kindsmith-protobuf: 5, type: integer, format: int32 }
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
    properties:
      loadBalancer:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/LoadBalancerStatus'
        x-kindsmith-zero: fill
      conditions:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: 'kindsmith#/definitions/Condition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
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
