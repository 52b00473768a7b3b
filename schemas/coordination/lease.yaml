apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: leases.coordination.k8s.io
spec:
  group: coordination.k8s.io
  scope: Namespaced
  names: { kind: Lease, plural: leases }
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
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/LeaseSpec', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.coordination.v1
definitions:
  LeaseSpec:
    type: object
    properties:
      holderIdentity: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
      leaseDurationSeconds: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: keep }
      acquireTime:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/MicroTime
        x-kindsmith-zero: keep
      renewTime: { x-kindsmith-protobuf: 4, $ref: 'kindsmith#/definitions/MicroTime', x-kindsmith-zero: keep }
      leaseTransitions: { x-kindsmith-protobuf: 5, type: integer, format: int32, x-kindsmith-zero: keep }
      strategy: { x-kindsmith-protobuf: 6, type: string, x-kindsmith-zero: keep }
      preferredHolder: { x-kindsmith-protobuf: 7, type: string, x-kindsmith-zero: keep }
