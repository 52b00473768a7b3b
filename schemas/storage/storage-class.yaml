apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: storageclasses.storage.k8s.io
spec:
  group: storage.k8s.io
  scope: Cluster
  names: { kind: StorageClass, plural: storageclasses, shortNames: [sc] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Name, type: string, format: name, x-kindsmith-computed: true }
        - { name: Provisioner, type: string, jsonPath: .provisioner }
        - { name: ReclaimPolicy, type: string, jsonPath: .reclaimPolicy }
        - { name: VolumeBindingMode, type: string, jsonPath: .volumeBindingMode }
        - { name: AllowVolumeExpansion, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: A kind of storage that claims ask for by name, and how to provision it.
          required: [provisioner]
          properties:
            provisioner:
              x-kindsmith-protobuf: 2
              type: string
              x-kindsmith-zero: fill
              description: The driver that makes the volumes.
              x-kindsmith-unchecked: true
              x-kindsmith-immutable: true
            parameters:
              x-kindsmith-protobuf: 3
              type: object
              additionalProperties: { type: string }
              description: Settings for the provisioner.
              x-kindsmith-immutable: true
            reclaimPolicy:
              x-kindsmith-protobuf: 4
              type: string
              enum: [Delete, Recycle, Retain]
              x-kindsmith-zero: keep
              description: What becomes of a volume once its claim is gone.
              default: Delete
              x-kindsmith-unchecked: true
              x-kindsmith-immutable: true
            mountOptions:
              x-kindsmith-protobuf: 5
              type: array
              items: { type: string }
              x-kubernetes-list-type: atomic
              description: Given to each new volume, unchecked.
            allowVolumeExpansion:
              x-kindsmith-protobuf: 6
              type: boolean
              x-kindsmith-zero: keep
              description: Whether a bound claim may ask for more.
            volumeBindingMode:
              x-kindsmith-protobuf: 7
              type: string
              enum: [Immediate, WaitForFirstConsumer]
              x-kindsmith-zero: keep
              description: Whether a claim is bound at once, or when a pod first uses it.
              default: Immediate
              x-kindsmith-immutable: true
            allowedTopologies:
              x-kindsmith-protobuf: 8
              type: array
              items: { $ref: '../core/node-selector.yaml#/definitions/TopologySelectorTerm' }
              x-kubernetes-list-type: atomic
              description: Where volumes may be made; by default anywhere.
              x-kindsmith-unchecked: true
