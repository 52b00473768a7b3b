apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: controllerrevisions.apps
spec:
  group: apps
  scope: Namespaced
  names: { kind: ControllerRevision, plural: controllerrevisions }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          required: [revision]
          properties:
            data:
              x-kindsmith-protobuf: 2
              $ref: kindsmith#/definitions/RawExtension
              x-kindsmith-zero: fill
            revision: { x-kindsmith-protobuf: 3, type: integer, format: int64, x-kindsmith-zero: fill }
