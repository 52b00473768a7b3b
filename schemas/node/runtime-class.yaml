apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: runtimeclasses.node.k8s.io
spec:
  group: node.k8s.io
  scope: Cluster
  names: { kind: RuntimeClass, plural: runtimeclasses }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          required: [handler]
          properties:
            handler: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
            overhead: { x-kindsmith-protobuf: 3, $ref: '#/definitions/Overhead' }
            scheduling: { x-kindsmith-protobuf: 4, $ref: '#/definitions/Scheduling' }
x-kindsmith-package: io.k8s.api.node.v1
definitions:
  Overhead:
    type: object
    properties:
      podFixed:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
  Scheduling:
    type: object
    properties:
      nodeSelector:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { type: string }
        x-kubernetes-map-type: atomic
      tolerations:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '../core/pod-spec.yaml#/definitions/Toleration' }
        x-kubernetes-list-type: atomic
