apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: storageclasses.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Cluster
  names: { kind: StorageClass, plural: storageclasses, shortNames: [sc] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          required: [provisioner]
          properties:
            provisioner: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
            parameters: { x-kindsmith-protobuf: 3, type: object, additionalProperties: { type: string } }
            reclaimPolicy:
              x-kindsmith-protobuf: 4
              type: string
              enum: [Delete, Recycle, Retain]
              x-kindsmith-zero: keep
            mountOptions:
              x-kindsmith-protobuf: 5
              type: array
              items: { type: string }
              x-kubernetes-list-type: atomic
            allowVolumeExpansion: { x-kindsmith-protobuf: 6, type: boolean, x-kindsmith-zero: keep }
            volumeBindingMode:
              x-kindsmith-protobuf: 7
              type: string
              enum: [Immediate, WaitForFirstConsumer]
              x-kindsmith-zero: keep
            allowedTopologies:
              x-kindsmith-protobuf: 8
              type: array
              items: { $ref: '../core/node-selector.yaml#/definitions/TopologySelectorTerm' }
              x-kubernetes-list-type: atomic
