apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: bindings
spec:
  group: ''
  scope: Namespaced
  names: { kind: Binding, plural: bindings }
  x-kindsmith-dialect: builtin
  x-kindsmith-virtual: true
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          description: A request to assign the pod of the same name to a node.
          required: [target]
          properties:
            target:
              x-kindsmith-protobuf: 2
              $ref: references.yaml#/definitions/ObjectReference
              description: The node.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
