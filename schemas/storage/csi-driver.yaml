apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: csidrivers.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Cluster
  names: { kind: CSIDriver, plural: csidrivers }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          required: [spec]
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/CSIDriverSpec', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.storage.v1
definitions:
  CSIDriverSpec:
    type: object
    properties:
      attachRequired: { x-kindsmith-protobuf: 1, type: boolean, x-kindsmith-zero: keep }
      podInfoOnMount: { x-kindsmith-protobuf: 2, type: boolean, x-kindsmith-zero: keep }
      volumeLifecycleModes:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
      storageCapacity: { x-kindsmith-protobuf: 4, type: boolean, x-kindsmith-zero: keep }
      fsGroupPolicy: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: keep }
      tokenRequests:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/TokenRequest' }
        x-kubernetes-list-type: atomic
      requiresRepublish: { x-kindsmith-protobuf: 7, type: boolean, x-kindsmith-zero: keep }
      seLinuxMount: { x-kindsmith-protobuf: 8, type: boolean, x-kindsmith-zero: keep }
      nodeAllocatableUpdatePeriodSeconds:
        x-kindsmith-protobuf: 9
        type: integer
        format: int64
        x-kindsmith-zero: keep
      serviceAccountTokenInSecrets: { x-kindsmith-protobuf: 10, type: boolean, x-kindsmith-zero: keep }
      preventPodSchedulingIfMissing: { x-kindsmith-protobuf: 11, type: boolean, x-kindsmith-zero: keep }
  TokenRequest:
    type: object
    required: [audience]
    properties:
      audience: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      expirationSeconds: { x-kindsmith-protobuf: 2, type: integer, format: int64, x-kindsmith-zero: keep }
