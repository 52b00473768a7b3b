apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: volumeattributesclasses.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Cluster
  names: { kind: VolumeAttributesClass, plural: volumeattributesclasses, shortNames: [vac] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          required: [driverName]
          properties:
            driverName: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
            parameters: { x-kindsmith-protobuf: 3, type: object, additionalProperties: { type: string } }
