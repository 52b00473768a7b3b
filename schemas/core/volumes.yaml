x-kindsmith-package: io.k8s.api.core.v1
definitions:
  Volume:
    type: object
    required: [name]
    properties:
      name:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: What mounts call the volume; a DNS label, unique in the pod.
      hostPath:
        x-kindsmith-protobuf: [2, 1]
        $ref: '#/definitions/HostPathVolumeSource'
        description: A file or folder of the node.
      emptyDir:
        x-kindsmith-protobuf: [2, 2]
        $ref: '#/definitions/EmptyDirVolumeSource'
        description: Scratch space that lasts as long as the pod.
      gcePersistentDisk: { x-kindsmith-protobuf: [2, 3], $ref: '#/definitions/GCEPersistentDiskVolumeSource' }
      awsElasticBlockStore:
        x-kindsmith-protobuf: [2, 4]
        $ref: '#/definitions/AWSElasticBlockStoreVolumeSource'
      gitRepo: { x-kindsmith-protobuf: [2, 5], $ref: '#/definitions/GitRepoVolumeSource' }
      secret:
        x-kindsmith-protobuf: [2, 6]
        $ref: '#/definitions/SecretVolumeSource'
        description: The keys of a Secret, as files.
      nfs:
        x-kindsmith-protobuf: [2, 7]
        $ref: '#/definitions/NFSVolumeSource'
        description: An NFS export.
      iscsi: { x-kindsmith-protobuf: [2, 8], $ref: '#/definitions/ISCSIVolumeSource' }
      glusterfs: { x-kindsmith-protobuf: [2, 9], $ref: '#/definitions/GlusterfsVolumeSource' }
      persistentVolumeClaim:
        x-kindsmith-protobuf: [2, 10]
        $ref: '#/definitions/PersistentVolumeClaimVolumeSource'
        description: The volume bound to a claim in the pod's namespace.
      rbd: { x-kindsmith-protobuf: [2, 11], $ref: '#/definitions/RBDVolumeSource' }
      flexVolume: { x-kindsmith-protobuf: [2, 12], $ref: '#/definitions/FlexVolumeSource' }
      cinder: { x-kindsmith-protobuf: [2, 13], $ref: '#/definitions/CinderVolumeSource' }
      cephfs: { x-kindsmith-protobuf: [2, 14], $ref: '#/definitions/CephFSVolumeSource' }
      flocker: { x-kindsmith-protobuf: [2, 15], $ref: '#/definitions/FlockerVolumeSource' }
      downwardAPI:
        x-kindsmith-protobuf: [2, 16]
        $ref: '#/definitions/DownwardAPIVolumeSource'
        description: Facts about the pod, as files.
      fc: { x-kindsmith-protobuf: [2, 17], $ref: '#/definitions/FCVolumeSource' }
      azureFile: { x-kindsmith-protobuf: [2, 18], $ref: '#/definitions/AzureFileVolumeSource' }
      configMap:
        x-kindsmith-protobuf: [2, 19]
        $ref: '#/definitions/ConfigMapVolumeSource'
        description: The keys of a ConfigMap, as files.
      vsphereVolume: { x-kindsmith-protobuf: [2, 20], $ref: '#/definitions/VsphereVirtualDiskVolumeSource' }
      quobyte: { x-kindsmith-protobuf: [2, 21], $ref: '#/definitions/QuobyteVolumeSource' }
      azureDisk: { x-kindsmith-protobuf: [2, 22], $ref: '#/definitions/AzureDiskVolumeSource' }
      photonPersistentDisk:
        x-kindsmith-protobuf: [2, 23]
        $ref: '#/definitions/PhotonPersistentDiskVolumeSource'
      projected:
        x-kindsmith-protobuf: [2, 26]
        $ref: '#/definitions/ProjectedVolumeSource'
        description: Files from several sources, in one folder.
      portworxVolume: { x-kindsmith-protobuf: [2, 24], $ref: '#/definitions/PortworxVolumeSource' }
      scaleIO: { x-kindsmith-protobuf: [2, 25], $ref: '#/definitions/ScaleIOVolumeSource' }
      storageos: { x-kindsmith-protobuf: [2, 27], $ref: '#/definitions/StorageOSVolumeSource' }
      csi:
        x-kindsmith-protobuf: [2, 28]
        $ref: '#/definitions/CSIVolumeSource'
        description: A volume that a CSI driver makes for this pod alone.
      ephemeral:
        x-kindsmith-protobuf: [2, 29]
        $ref: '#/definitions/EphemeralVolumeSource'
        description: A claim that is made and deleted with the pod.
      image:
        x-kindsmith-protobuf: [2, 30]
        $ref: '#/definitions/ImageVolumeSource'
        description: The content of an OCI image, read-only.
    description: Storage that the containers of a pod can mount. It has one source, by default emptyDir.
    x-kindsmith-unchecked: true
  HostPathVolumeSource:
    type: object
    required: [path]
    properties:
      path: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      type:
        x-kindsmith-protobuf: 2
        type: string
        enum: ['', BlockDevice, CharDevice, Directory, DirectoryOrCreate, File, FileOrCreate, Socket]
        x-kindsmith-zero: keep
        default: ''
  EmptyDirVolumeSource:
    type: object
    properties:
      medium: { x-kindsmith-protobuf: 1, type: string }
      sizeLimit:
        x-kindsmith-protobuf: 2
        $ref: 'kindsmith#/definitions/Quantity'
        x-kindsmith-zero: keep
  GCEPersistentDiskVolumeSource:
    type: object
    required: [pdName]
    properties:
      pdName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string }
      partition: { x-kindsmith-protobuf: 3, type: integer, format: int32 }
      readOnly: { x-kindsmith-protobuf: 4, type: boolean }
  AWSElasticBlockStoreVolumeSource:
    type: object
    required: [volumeID]
    properties:
      volumeID: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string }
      partition: { x-kindsmith-protobuf: 3, type: integer, format: int32 }
      readOnly: { x-kindsmith-protobuf: 4, type: boolean }
  GitRepoVolumeSource:
    type: object
    required: [repository]
    properties:
      repository: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      revision: { x-kindsmith-protobuf: 2, type: string }
      directory: { x-kindsmith-protobuf: 3, type: string }
  SecretVolumeSource:
    type: object
    properties:
      secretName: { x-kindsmith-protobuf: 1, type: string }
      items:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/KeyToPath' }
        x-kubernetes-list-type: atomic
      defaultMode:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        x-kindsmith-zero: keep
        default: 420
      optional: { x-kindsmith-protobuf: 4, type: boolean, x-kindsmith-zero: keep }
  KeyToPath:
    type: object
    required: [key, path]
    properties:
      key: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      path: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      mode: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: keep }
  NFSVolumeSource:
    type: object
    required: [server, path]
    properties:
      server: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      path: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
  ISCSIVolumeSource:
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
      secretRef: { x-kindsmith-protobuf: 10, $ref: 'references.yaml#/definitions/LocalObjectReference' }
      initiatorName: { x-kindsmith-protobuf: 12, type: string, x-kindsmith-zero: keep }
  GlusterfsVolumeSource:
    type: object
    required: [endpoints, path]
    properties:
      endpoints: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      path: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
  PersistentVolumeClaimVolumeSource:
    type: object
    required: [claimName]
    properties:
      claimName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 2, type: boolean }
  RBDVolumeSource:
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
      secretRef: { x-kindsmith-protobuf: 7, $ref: 'references.yaml#/definitions/LocalObjectReference' }
      readOnly: { x-kindsmith-protobuf: 8, type: boolean }
  FlexVolumeSource:
    type: object
    required: [driver]
    properties:
      driver: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string }
      secretRef: { x-kindsmith-protobuf: 3, $ref: 'references.yaml#/definitions/LocalObjectReference' }
      readOnly: { x-kindsmith-protobuf: 4, type: boolean }
      options: { x-kindsmith-protobuf: 5, type: object, additionalProperties: { type: string } }
  CinderVolumeSource:
    type: object
    required: [volumeID]
    properties:
      volumeID: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
      secretRef: { x-kindsmith-protobuf: 4, $ref: 'references.yaml#/definitions/LocalObjectReference' }
  CephFSVolumeSource:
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
      secretRef: { x-kindsmith-protobuf: 5, $ref: 'references.yaml#/definitions/LocalObjectReference' }
      readOnly: { x-kindsmith-protobuf: 6, type: boolean }
  FlockerVolumeSource:
    type: object
    properties:
      datasetName: { x-kindsmith-protobuf: 1, type: string }
      datasetUUID: { x-kindsmith-protobuf: 2, type: string }
  DownwardAPIVolumeSource:
    type: object
    properties:
      items:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/DownwardAPIVolumeFile' }
        x-kubernetes-list-type: atomic
      defaultMode:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        x-kindsmith-zero: keep
        default: 420
  DownwardAPIVolumeFile:
    type: object
    required: [path]
    properties:
      path: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fieldRef: { x-kindsmith-protobuf: 2, $ref: 'references.yaml#/definitions/ObjectFieldSelector' }
      resourceFieldRef:
        x-kindsmith-protobuf: 3
        $ref: references.yaml#/definitions/ResourceFieldSelector
      mode: { x-kindsmith-protobuf: 4, type: integer, format: int32, x-kindsmith-zero: keep }
  FCVolumeSource:
    type: object
    properties:
      targetWWNs:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      lun: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: keep }
      fsType: { x-kindsmith-protobuf: 3, type: string }
      readOnly: { x-kindsmith-protobuf: 4, type: boolean }
      wwids:
        x-kindsmith-protobuf: 5
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  AzureFileVolumeSource:
    type: object
    required: [secretName, shareName]
    properties:
      secretName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      shareName: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
  ConfigMapVolumeSource:
    type: object
    properties:
      name: { x-kindsmith-protobuf: [1, 1], type: string }
      items:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/KeyToPath' }
        x-kubernetes-list-type: atomic
      defaultMode:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        x-kindsmith-zero: keep
        default: 420
      optional: { x-kindsmith-protobuf: 4, type: boolean, x-kindsmith-zero: keep }
  VsphereVirtualDiskVolumeSource:
    type: object
    required: [volumePath]
    properties:
      volumePath: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string }
      storagePolicyName: { x-kindsmith-protobuf: 3, type: string }
      storagePolicyID: { x-kindsmith-protobuf: 4, type: string }
  QuobyteVolumeSource:
    type: object
    required: [registry, volume]
    properties:
      registry: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      volume: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
      user: { x-kindsmith-protobuf: 4, type: string }
      group: { x-kindsmith-protobuf: 5, type: string }
      tenant: { x-kindsmith-protobuf: 6, type: string }
  AzureDiskVolumeSource:
    type: object
    required: [diskName, diskURI]
    properties:
      diskName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      diskURI: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      cachingMode:
        x-kindsmith-protobuf: 3
        type: string
        enum: [None, ReadOnly, ReadWrite]
        default: ReadWrite
        x-kindsmith-zero: keep
      fsType: { x-kindsmith-protobuf: 4, type: string, default: ext4, x-kindsmith-zero: keep }
      readOnly: { x-kindsmith-protobuf: 5, type: boolean, default: false, x-kindsmith-zero: keep }
      kind:
        x-kindsmith-protobuf: 6
        type: string
        enum: [Dedicated, Managed, Shared]
        default: Shared
        x-kindsmith-zero: keep
  PhotonPersistentDiskVolumeSource:
    type: object
    required: [pdID]
    properties:
      pdID: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string }
  ProjectedVolumeSource:
    type: object
    properties:
      sources:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/VolumeProjection' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      defaultMode:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        x-kindsmith-zero: keep
        default: 420
  VolumeProjection:
    type: object
    properties:
      secret: { x-kindsmith-protobuf: 1, $ref: '#/definitions/SecretProjection' }
      downwardAPI: { x-kindsmith-protobuf: 2, $ref: '#/definitions/DownwardAPIProjection' }
      configMap: { x-kindsmith-protobuf: 3, $ref: '#/definitions/ConfigMapProjection' }
      serviceAccountToken: { x-kindsmith-protobuf: 4, $ref: '#/definitions/ServiceAccountTokenProjection' }
      clusterTrustBundle: { x-kindsmith-protobuf: 5, $ref: '#/definitions/ClusterTrustBundleProjection' }
      podCertificate: { x-kindsmith-protobuf: 6, $ref: '#/definitions/PodCertificateProjection' }
  SecretProjection:
    type: object
    properties:
      name: { x-kindsmith-protobuf: [1, 1], type: string }
      items:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/KeyToPath' }
        x-kubernetes-list-type: atomic
      optional: { x-kindsmith-protobuf: 4, type: boolean, x-kindsmith-zero: keep }
  DownwardAPIProjection:
    type: object
    properties:
      items:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/DownwardAPIVolumeFile' }
        x-kubernetes-list-type: atomic
  ConfigMapProjection:
    type: object
    properties:
      name: { x-kindsmith-protobuf: [1, 1], type: string }
      items:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/KeyToPath' }
        x-kubernetes-list-type: atomic
      optional: { x-kindsmith-protobuf: 4, type: boolean, x-kindsmith-zero: keep }
  ServiceAccountTokenProjection:
    type: object
    required: [path]
    properties:
      audience: { x-kindsmith-protobuf: 1, type: string }
      expirationSeconds:
        x-kindsmith-protobuf: 2
        type: integer
        format: int64
        x-kindsmith-zero: keep
        default: 3600
      path: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
  ClusterTrustBundleProjection:
    type: object
    required: [path]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
      signerName: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: keep }
      labelSelector: { x-kindsmith-protobuf: 3, $ref: 'kindsmith#/definitions/LabelSelector' }
      optional: { x-kindsmith-protobuf: 5, type: boolean, x-kindsmith-zero: keep }
      path: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: fill }
  PodCertificateProjection:
    type: object
    required: [signerName, keyType]
    properties:
      signerName: { x-kindsmith-protobuf: 1, type: string }
      keyType: { x-kindsmith-protobuf: 2, type: string }
      maxExpirationSeconds: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: keep }
      credentialBundlePath: { x-kindsmith-protobuf: 4, type: string }
      keyPath: { x-kindsmith-protobuf: 5, type: string }
      certificateChainPath: { x-kindsmith-protobuf: 6, type: string }
      userAnnotations: { x-kindsmith-protobuf: 7, type: object, additionalProperties: { type: string } }
  PortworxVolumeSource:
    type: object
    required: [volumeID]
    properties:
      volumeID: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      fsType: { x-kindsmith-protobuf: 2, type: string }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
  ScaleIOVolumeSource:
    type: object
    required: [gateway, system, secretRef]
    properties:
      gateway: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      system: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      secretRef:
        x-kindsmith-protobuf: 3
        $ref: 'references.yaml#/definitions/LocalObjectReference'
        x-kindsmith-zero: nil
      sslEnabled: { x-kindsmith-protobuf: 4, type: boolean }
      protectionDomain: { x-kindsmith-protobuf: 5, type: string }
      storagePool: { x-kindsmith-protobuf: 6, type: string }
      storageMode: { x-kindsmith-protobuf: 7, type: string, default: ThinProvisioned }
      volumeName: { x-kindsmith-protobuf: 8, type: string }
      fsType: { x-kindsmith-protobuf: 9, type: string, default: xfs }
      readOnly: { x-kindsmith-protobuf: 10, type: boolean }
  StorageOSVolumeSource:
    type: object
    properties:
      volumeName: { x-kindsmith-protobuf: 1, type: string }
      volumeNamespace: { x-kindsmith-protobuf: 2, type: string }
      fsType: { x-kindsmith-protobuf: 3, type: string }
      readOnly: { x-kindsmith-protobuf: 4, type: boolean }
      secretRef: { x-kindsmith-protobuf: 5, $ref: 'references.yaml#/definitions/LocalObjectReference' }
  CSIVolumeSource:
    type: object
    required: [driver]
    properties:
      driver: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 2, type: boolean, x-kindsmith-zero: keep }
      fsType: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
      volumeAttributes: { x-kindsmith-protobuf: 4, type: object, additionalProperties: { type: string } }
      nodePublishSecretRef:
        x-kindsmith-protobuf: 5
        $ref: references.yaml#/definitions/LocalObjectReference
  EphemeralVolumeSource:
    type: object
    properties:
      volumeClaimTemplate: { x-kindsmith-protobuf: 1, $ref: '#/definitions/PersistentVolumeClaimTemplate' }
  PersistentVolumeClaimTemplate:
    type: object
    required: [spec]
    properties:
      metadata:
        x-kindsmith-protobuf: 1
        $ref: 'kindsmith#/definitions/ObjectMeta'
        x-kindsmith-zero: fill
      spec:
        x-kindsmith-protobuf: 2
        $ref: volume-claim.yaml#/definitions/PersistentVolumeClaimSpec
        x-kindsmith-zero: fill
  ImageVolumeSource:
    type: object
    properties:
      reference: { x-kindsmith-protobuf: 1, type: string }
      pullPolicy: { x-kindsmith-protobuf: 2, type: string, enum: [Always, IfNotPresent, Never] }
