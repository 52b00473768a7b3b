apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: leases.coordination.k8s.io
spec:
  group: coordination.k8s.io
  scope: Namespaced
  names: { kind: Lease, plural: leases }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { createOnUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Holder, type: string, description: Who holds it., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: A lock that lapses unless it is renewed, as for electing a leader.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/LeaseSpec'
              description: Who holds the lease, and for how long.
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.coordination.v1
definitions:
  LeaseSpec:
    type: object
    properties:
      holderIdentity:
        x-kindsmith-protobuf: 1
        type: string
        description: Who holds it.
        x-kindsmith-zero: keep
      leaseDurationSeconds:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        description: How long others wait after the last renewal.
        x-kindsmith-zero: keep
      acquireTime:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/MicroTime
        description: When the holder took it.
        x-kindsmith-zero: keep
      renewTime:
        x-kindsmith-protobuf: 4
        $ref: 'kindsmith#/definitions/MicroTime'
        description: When the holder last renewed it.
        x-kindsmith-zero: keep
      leaseTransitions:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        description: How often it has changed hands.
        x-kindsmith-zero: keep
      strategy:
        x-kindsmith-protobuf: 6
        type: string
        description: Dropped, as coordinated leader election is off.
        x-kindsmith-zero: keep
      preferredHolder:
        x-kindsmith-protobuf: 7
        type: string
        description: Dropped, as coordinated leader election is off.
        x-kindsmith-zero: keep
