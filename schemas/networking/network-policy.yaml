apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: networkpolicies.networking.k8s.io
spec:
  group: networking.k8s.io
  scope: Namespaced
  names: { kind: NetworkPolicy, plural: networkpolicies, shortNames: [netpol] }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: true
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Pod-Selector, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: The traffic that some Pods may receive and send.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/NetworkPolicySpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.networking.v1
definitions:
  NetworkPolicySpec:
    type: object
    description: Which Pods are restricted, and what they are still allowed.
    properties:
      podSelector:
        x-kindsmith-protobuf: 1
        $ref: kindsmith#/definitions/LabelSelector
        x-kindsmith-zero: fill
        description: The Pods of this namespace that it covers; all of them if empty.
      ingress:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/NetworkPolicyIngressRule' }
        x-kubernetes-list-type: atomic
        description: Incoming traffic is allowed if any rule matches.
      egress:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/NetworkPolicyEgressRule' }
        x-kubernetes-list-type: atomic
        description: Outgoing traffic is allowed if any rule matches.
      policyTypes:
        x-kindsmith-protobuf: 4
        type: array
        items: { type: string, enum: [Egress, Ingress] }
        x-kubernetes-list-type: atomic
        description: The directions that are restricted; by default Ingress, and Egress if it has rules.
  NetworkPolicyIngressRule:
    type: object
    properties:
      ports:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/NetworkPolicyPort' }
        x-kubernetes-list-type: atomic
      from:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/NetworkPolicyPeer' }
        x-kubernetes-list-type: atomic
  NetworkPolicyPort:
    type: object
    description: A port, or a range of them up to endPort.
    properties:
      protocol:
        x-kindsmith-protobuf: 1
        type: string
        enum: [SCTP, TCP, UDP]
        x-kindsmith-zero: keep
        default: TCP
      port: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/IntOrString', x-kindsmith-zero: keep }
      endPort: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: keep }
  NetworkPolicyPeer:
    type: object
    description: 'The other end: Pods by their labels and namespaces, or a block of addresses.'
    properties:
      podSelector: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/LabelSelector' }
      namespaceSelector: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/LabelSelector' }
      ipBlock: { x-kindsmith-protobuf: 3, $ref: '#/definitions/IPBlock' }
  IPBlock:
    type: object
    description: A block of addresses, less some smaller ones.
    required: [cidr]
    properties:
      cidr: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      except:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  NetworkPolicyEgressRule:
    type: object
    properties:
      ports:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/NetworkPolicyPort' }
        x-kubernetes-list-type: atomic
      to:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/NetworkPolicyPeer' }
        x-kubernetes-list-type: atomic
