apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: persistentvolumes
spec:
  group: ''
  scope: Cluster
  names: { kind: PersistentVolume, plural: persistentvolumes, shortNames: [pv] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Capacity, type: string, x-kindsmith-computed: true }
        - { name: Access Modes, type: string, x-kindsmith-computed: true }
        - { name: Reclaim Policy, type: string, jsonPath: .spec.persistentVolumeReclaimPolicy }
        - { name: Status, type: string, x-kindsmith-computed: true }
        - { name: Claim, type: string, x-kindsmith-computed: true }
        - { name: StorageClass, type: string, x-kindsmith-computed: true }
        - { name: VolumeAttributesClass, type: string, x-kindsmith-computed: true }
        - { name: Reason, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - { name: VolumeMode, type: string, priority: 1, jsonPath: .spec.volumeMode }
      schema:
        openAPIV3Schema:
          type: object
          description: A piece of storage that outlives pods, and that one claim can bind.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/PersistentVolumeSpec'
              x-kindsmith-zero: fill
              description: Where the storage is, and what it offers. The source cannot be changed.
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/PersistentVolumeStatus'
              x-kindsmith-zero: fill
              description: Whether the volume is bound.
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  PersistentVolumeSpec:
    type: object
    properties:
      capacity:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: The size, under the key storage.
      gcePersistentDisk:
        x-kindsmith-protobuf: [2, 1]
        $ref: volumes.yaml#/definitions/GCEPersistentDiskVolumeSource
      awsElasticBlockStore:
        x-kindsmith-protobuf: [2, 2]
        $ref: volumes.yaml#/definitions/AWSElasticBlockStoreVolumeSource
      hostPath: { x-kindsmith-protobuf: [2, 3], $ref: 'volumes.yaml#/definitions/HostPathVolumeSource' }
      glusterfs: { x-kindsmith-protobuf: [2, 4], $ref: '#/definitions/GlusterfsPersistentVolumeSource' }
      nfs: { x-kindsmith-protobuf: [2, 5], $ref: 'volumes.yaml#/definitions/NFSVolumeSource' }
      rbd: { x-kindsmith-protobuf: [2, 6], $ref: '#/definitions/RBDPersistentVolumeSource' }
      iscsi: { x-kindsmith-protobuf: [2, 7], $ref: '#/definitions/ISCSIPersistentVolumeSource' }
      cinder: { x-kindsmith-protobuf: [2, 8], $ref: '#/definitions/CinderPersistentVolumeSource' }
      cephfs: { x-kindsmith-protobuf: [2, 9], $ref: '#/definitions/CephFSPersistentVolumeSource' }
      fc: { x-kindsmith-protobuf: [2, 10], $ref: 'volumes.yaml#/definitions/FCVolumeSource' }
      flocker: { x-kindsmith-protobuf: [2, 11], $ref: 'volumes.yaml#/definitions/FlockerVolumeSource' }
      flexVolume: { x-kindsmith-protobuf: [2, 12], $ref: '#/definitions/FlexPersistentVolumeSource' }
      azureFile: { x-kindsmith-protobuf: [2, 13], $ref: '#/definitions/AzureFilePersistentVolumeSource' }
      vsphereVolume:
        x-kindsmith-protobuf: [2, 14]
        $ref: volumes.yaml#/definitions/VsphereVirtualDiskVolumeSource
      quobyte: { x-kindsmith-protobuf: [2, 15], $ref: 'volumes.yaml#/definitions/QuobyteVolumeSource' }
      azureDisk: { x-kindsmith-protobuf: [2, 16], $ref: 'volumes.yaml#/definitions/AzureDiskVolumeSource' }
      photonPersistentDisk:
        x-kindsmith-protobuf: [2, 17]
        $ref: volumes.yaml#/definitions/PhotonPersistentDiskVolumeSource
      portworxVolume:
        x-kindsmith-protobuf: [2, 18]
        $ref: volumes.yaml#/definitions/PortworxVolumeSource
      scaleIO: { x-kindsmith-protobuf: [2, 19], $ref: '#/definitions/ScaleIOPersistentVolumeSource' }
      local:
        x-kindsmith-protobuf: [2, 20]
        $ref: '#/definitions/LocalVolumeSource'
        description: A disk or folder of the nodes in nodeAffinity.
      storageos: { x-kindsmith-protobuf: [2, 21], $ref: '#/definitions/StorageOSPersistentVolumeSource' }
      csi:
        x-kindsmith-protobuf: [2, 22]
        $ref: '#/definitions/CSIPersistentVolumeSource'
        description: A volume of a CSI driver.
      accessModes:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string, enum: [ReadOnlyMany, ReadWriteMany, ReadWriteOnce, ReadWriteOncePod] }
        x-kubernetes-list-type: atomic
        description: The ways in which the volume can be mounted.
      claimRef:
        x-kindsmith-protobuf: 4
        $ref: references.yaml#/definitions/ObjectReference
        x-kubernetes-map-type: granular
        description: The claim that is bound, or that the volume is kept for.
      persistentVolumeReclaimPolicy:
        x-kindsmith-protobuf: 5
        type: string
        enum: [Delete, Recycle, Retain]
        description: What becomes of the volume once its claim is gone; by default Retain.
      storageClassName:
        x-kindsmith-protobuf: 6
        type: string
        description: The class that a claim must ask for.
      mountOptions:
        x-kindsmith-protobuf: 7
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: Passed to mount, unchecked.
      volumeMode:
        x-kindsmith-protobuf: 8
        type: string
        enum: [Block, Filesystem]
        x-kindsmith-zero: keep
        description: A file system, the default, or a raw device. Cannot be changed.
      nodeAffinity:
        x-kindsmith-protobuf: 9
        $ref: '#/definitions/VolumeNodeAffinity'
        description: The nodes that can reach the volume.
      volumeAttributesClassName: { x-kindsmith-protobuf: 10, type: string, x-kindsmith-zero: keep }
  GlusterfsPersistentVolumeSource:
    type: object
    required: [endpoints, path]
    properties:
      endpoints: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      path: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
      endpointsNamespace: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
  RBDPersistentVolumeSource:
    type: object
    required: [monitors, image]
    properties:
      monitors:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      image: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 3, type: string }
      pool: { x-kindsmith-protobuf: 4, type: string, default: rbd }
      user: { x-kindsmith-protobuf: 5, type: string, default: admin }
      keyring: { x-kindsmith-protobuf: 6, type: string, default: /etc/ceph/keyring }
      secretRef: { x-kindsmith-protobuf: 7, $ref: 'references.yaml#/definitions/SecretReference' }
      readOnly: { x-kindsmith-protobuf: 8, type: boolean }
  ISCSIPersistentVolumeSource:
    type: object
    required: [targetPortal, iqn, lun]
    properties:
      targetPortal: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      iqn: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      lun: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: fill }
      iscsiInterface: { x-kindsmith-protobuf: 4, type: string, default: default }
      fsType: { x-kindsmith-protobuf: 5, type: string }
      readOnly: { x-kindsmith-protobuf: 6, type: boolean }
      portals:
        x-kindsmith-protobuf: 7
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      chapAuthDiscovery: { x-kindsmith-protobuf: 8, type: boolean }
      chapAuthSession: { x-kindsmith-protobuf: 11, type: boolean }
      secretRef: { x-kindsmith-protobuf: 10, $ref: 'references.yaml#/definitions/SecretReference' }
      initiatorName: { x-kindsmith-protobuf: 12, type: string, x-kindsmith-zero: keep }
  CinderPersistentVolumeSource:
    type: object
    required: [volumeID]
    properties:
      volumeID: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
      secretRef: { x-kindsmith-protobuf: 4, $ref: 'references.yaml#/definitions/SecretReference' }
  CephFSPersistentVolumeSource:
    type: object
    required: [monitors]
    properties:
      monitors:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      path: { x-kindsmith-protobuf: 2, type: string }
      user: { x-kindsmith-protobuf: 3, type: string }
      secretFile: { x-kindsmith-protobuf: 4, type: string }
      secretRef: { x-kindsmith-protobuf: 5, $ref: 'references.yaml#/definitions/SecretReference' }
      readOnly: { x-kindsmith-protobuf: 6, type: boolean }
  FlexPersistentVolumeSource:
    type: object
    required: [driver]
    properties:
      driver: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string }
      secretRef: { x-kindsmith-protobuf: 3, $ref: 'references.yaml#/definitions/SecretReference' }
      readOnly: { x-kindsmith-protobuf: 4, type: boolean }
      options: { x-kindsmith-protobuf: 5, type: object, additionalProperties: { type: string } }
  AzureFilePersistentVolumeSource:
    type: object
    required: [secretName, shareName]
    properties:
      secretName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      shareName: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
      secretNamespace: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: nil }
  ScaleIOPersistentVolumeSource:
    type: object
    required: [gateway, system, secretRef]
    properties:
      gateway: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      system: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      secretRef:
        x-kindsmith-protobuf: 3
        $ref: 'references.yaml#/definitions/SecretReference'
        x-kindsmith-zero: nil
      sslEnabled: { x-kindsmith-protobuf: 4, type: boolean }
      protectionDomain: { x-kindsmith-protobuf: 5, type: string }
      storagePool: { x-kindsmith-protobuf: 6, type: string }
      storageMode: { x-kindsmith-protobuf: 7, type: string, default: ThinProvisioned }
      volumeName: { x-kindsmith-protobuf: 8, type: string }
      fsType: { x-kindsmith-protobuf: 9, type: string, default: xfs }
      readOnly: { x-kindsmith-protobuf: 10, type: boolean }
  LocalVolumeSource:
    type: object
    required: [path]
    properties:
      path: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: keep }
  StorageOSPersistentVolumeSource:
    type: object
    properties:
      volumeName: { x-kindsmith-protobuf: 1, type: string }
      volumeNamespace: { x-kindsmith-protobuf: 2, type: string }
      fsType: { x-kindsmith-protobuf: 3, type: string }
      readOnly: { x-kindsmith-protobuf: 4, type: boolean }
      secretRef: { x-kindsmith-protobuf: 5, $ref: 'references.yaml#/definitions/ObjectReference' }
  CSIPersistentVolumeSource:
    type: object
    required: [driver, volumeHandle]
    properties:
      driver: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      volumeHandle: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
      fsType: { x-kindsmith-protobuf: 4, type: string }
      volumeAttributes: { x-kindsmith-protobuf: 5, type: object, additionalProperties: { type: string } }
      controllerPublishSecretRef:
        x-kindsmith-protobuf: 6
        $ref: references.yaml#/definitions/SecretReference
      nodeStageSecretRef: { x-kindsmith-protobuf: 7, $ref: 'references.yaml#/definitions/SecretReference' }
      nodePublishSecretRef: { x-kindsmith-protobuf: 8, $ref: 'references.yaml#/definitions/SecretReference' }
      controllerExpandSecretRef:
        x-kindsmith-protobuf: 9
        $ref: references.yaml#/definitions/SecretReference
      nodeExpandSecretRef: { x-kindsmith-protobuf: 10, $ref: 'references.yaml#/definitions/SecretReference' }
  VolumeNodeAffinity:
    type: object
    properties:
      required: { x-kindsmith-protobuf: 1, $ref: 'node-selector.yaml#/definitions/NodeSelector' }
  PersistentVolumeStatus:
    type: object
    properties:
      phase:
        x-kindsmith-protobuf: 1
        type: string
        enum: [Available, Bound, Failed, Pending, Released]
      message: { x-kindsmith-protobuf: 2, type: string }
      reason: { x-kindsmith-protobuf: 3, type: string }
      lastPhaseTransitionTime:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: keep
