apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: runtimeclasses.node.k8s.io
spec:
  group: node.k8s.io
  scope: Cluster
  names: { kind: RuntimeClass, plural: runtimeclasses }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { createOnUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Handler, type: string, jsonPath: .handler }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: A container runtime that Pods can ask for.
          required: [handler]
          properties:
            handler:
              x-kindsmith-protobuf: 2
              type: string
              description: What nodes call the runtime. Cannot be changed.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            overhead:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/Overhead'
              description: What a Pod uses beyond its containers.
            scheduling:
              x-kindsmith-protobuf: 4
              $ref: '#/definitions/Scheduling'
              description: Keeps its Pods to the nodes that have the runtime.
              x-kindsmith-unchecked: true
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
