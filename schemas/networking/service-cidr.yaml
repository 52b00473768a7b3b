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
      additionalPrinterColumns:
        - { name: CIDRs, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: A range of addresses for Services.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/ServiceCIDRSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ServiceCIDRStatus'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.networking.v1
definitions:
  ServiceCIDRSpec:
    type: object
    description: The blocks of the range.
    properties:
      cidrs:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: At most one block of each IP family. A second may be added; none can change.
  ServiceCIDRStatus:
    type: object
    description: Whether the range can be used.
    properties:
      conditions:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: 'kindsmith#/definitions/Condition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: What controllers report.
