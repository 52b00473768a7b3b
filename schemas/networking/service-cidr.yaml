apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: servicecidrs.networking.k8s.io
spec:
  group: networking.k8s.io
  scope: Cluster
  names: { kind: ServiceCIDR, plural: servicecidrs }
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
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ServiceCIDRSpec', x-kindsmith-zero: fill }
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ServiceCIDRStatus'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.networking.v1
definitions:
  ServiceCIDRSpec:
    type: object
    properties:
      cidrs: { x-kindsmith-protobuf: 1, type: array, items: { type: string }, x-kubernetes-list-type: atomic }
  ServiceCIDRStatus:
    type: object
    properties:
      conditions:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: 'kindsmith#/definitions/Condition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
