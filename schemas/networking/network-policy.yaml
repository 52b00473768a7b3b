apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: networkpolicies.networking.k8s.io
spec:
  group: networking.k8s.io
  scope: Namespaced
  names: { kind: NetworkPolicy, plural: networkpolicies, shortNames: [netpol] }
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
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/NetworkPolicySpec', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.networking.v1
definitions:
  NetworkPolicySpec:
    type: object
    properties:
      podSelector:
        x-kindsmith-protobuf: 1
        $ref: kindsmith#/definitions/LabelSelector
        x-kindsmith-zero: fill
      ingress:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/NetworkPolicyIngressRule' }
        x-kubernetes-list-type: atomic
      egress:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/NetworkPolicyEgressRule' }
        x-kubernetes-list-type: atomic
      policyTypes:
        x-kindsmith-protobuf: 4
        type: array
        items: { type: string, enum: [Egress, Ingress] }
        x-kubernetes-list-type: atomic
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
    properties:
      protocol: { x-kindsmith-protobuf: 1, type: string, enum: [SCTP, TCP, UDP], x-kindsmith-zero: keep }
      port: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/IntOrString', x-kindsmith-zero: keep }
      endPort: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: keep }
  NetworkPolicyPeer:
    type: object
    properties:
      podSelector: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/LabelSelector' }
      namespaceSelector: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/LabelSelector' }
      ipBlock: { x-kindsmith-protobuf: 3, $ref: '#/definitions/IPBlock' }
  IPBlock:
    type: object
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
