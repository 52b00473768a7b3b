import { accepts, dryRuns, each, inSpec, only, refuses, sample, tables, updates, whole } from '../lib/builtin.mjs';

const inVolume = (source) => ({ template: { spec: { volumes: [{ name: 'data', ...source }] } } });
const asSource = (spec) => ({ spec: { hostPath: null, ...spec } });
const items = (...paths) => paths.map((path) => ({ key: 'k', path }));
const size = (storage) => ({ resources: { requests: { storage } } });
const near = (key) => ({ nodeAffinity: { required: { nodeSelectorTerms: [{ matchExpressions: [{ key, operator: 'In', values: ['a'] }] }] } } });
const annotated = (key, value) => ({ metadata: { annotations: { [`volume.beta.kubernetes.io/${key}`]: value } } });
const inline = (inlineVolumeSpec) => ({ source: { persistentVolumeName: null, inlineVolumeSpec } });

const csi = { driver: 'disk.example.com', volumeHandle: 'a' };
const claim = { kind: 'PersistentVolumeClaim', name: 'b' };
const populator = { apiGroup: 'example.com', kind: 'Backup', name: 'b' };
const driver = { name: 'disk.example.com', nodeID: 'node-1' };
const zone = 'failure-domain.beta.kubernetes.io/zone';

const FAULTY_DISKS = {
  'an Azure disk of the wrong kind': { azureDisk: { diskName: 'a', diskURI: 'https://a', kind: 'Managed' } },
  'a fibre channel with both kinds of name': { fc: { targetWWNs: ['a'], wwids: ['b'] } },
  'a reserved flex option': { flexVolume: { driver: 'a', options: { 'x.K8s.io/a': '' } } },
  'a partition out of range': { gcePersistentDisk: { partition: 256 } },
  'a host path that climbs': { hostPath: { path: '/a/../b', type: 'Pipe' } },
  'an iSCSI target of no known form': { iscsi: { iqn: 'x', lun: 256, chapAuthSession: true } },
  'an empty NFS source': { nfs: {} },
  'a Cinder secret without a name': { cinder: { volumeID: 'a', secretRef: {} } },
  'a second source': { nfs: { server: 'a', path: '/' }, cephfs: {} },
};

export default {
  ...dryRuns('PodTemplate', 'a volume is refused for', {
    ...FAULTY_DISKS,
    'bad paths and modes': { secret: { secretName: 's', defaultMode: 512, items: items('', '/a', '..a') } },
    'a pod field that changes': { downwardAPI: { items: [{ path: 'a', fieldRef: { fieldPath: 'spec.nodeName' } }] } },
    'one path projected twice': { projected: { sources: [{ secret: { name: 's', items: items('a') } }, { configMap: { name: 'c', items: items('a') } }] } },
    'a token that lasts a minute': { projected: { sources: [{ serviceAccountToken: { expirationSeconds: 60 } }] } },
    'a claim template with a name': { ephemeral: { volumeClaimTemplate: { metadata: { name: 'a' } } } },
  }, whole, inVolume),

  ...dryRuns('PodTemplate', 'a volume may have', {
    'no source': {},
    'an image without a tag': { image: { reference: 'app' } },
    'a retired source': { scaleIO: { gateway: 'a', system: 'a', volumeName: 'a' } },
    'a file inside another': { configMap: { name: 'c', items: items('a/', 'a/b', 'ab') } },
    'a projection whose gate is off': { projected: { sources: [{ clusterTrustBundle: { path: 'a' } }] } },
  }, only('template.spec.volumes'), inVolume),

  ...refuses('PersistentVolume', {
    ...FAULTY_DISKS,
    'a CSI secret without a namespace': { csi: { ...csi, nodeExpandSecretRef: { name: 'a' } } },
    'recycling the root': { hostPath: { path: '//.' }, persistentVolumeReclaimPolicy: 'Recycle' },
    'a capacity of zero': { csi, capacity: { storage: '0' } },
    'attributes without CSI': { hostPath: { path: '/a' }, volumeAttributesClassName: 'a' },
  }, asSource),
  ...refuses('PersistentVolume', { 'mount options for a host path': annotated('mount-options', 'ro') }),

  ...accepts('PersistentVolumeClaim', {
    'a claim as its source': { dataSource: claim },
    'a source that it ignores': { dataSource: populator },
    'a reference to any kind': { dataSourceRef: populator },
    'a fraction of a byte': size('1.1Gi'),
  }, inSpec),
  ...refuses('PersistentVolumeClaim', {
    'sources that disagree': { dataSource: claim, dataSourceRef: populator },
    'a core source that is no claim': { dataSourceRef: { kind: 'Secret' } },
  }, inSpec),

  ...refuses('StorageClass', {
    'an empty key and binding mode': { parameters: { '': 'a' }, volumeBindingMode: '' },
    'a repeated topology': { allowedTopologies: [['a', 'b'], ['b', 'a']].map((values) => ({ matchLabelExpressions: [{ key: 'k', values }] })) },
  }),
  ...refuses('VolumeAttachment', {
    'two sources': { source: { inlineVolumeSpec: {} } },
    'an inline volume with a capacity': inline({ csi, accessModes: ['ReadWriteOnce'], capacity: { storage: '1' } }),
  }, inSpec),
  ...refuses('CSIDriver', {
    'bad token requests': { tokenRequests: [{ expirationSeconds: 1 }, {}] },
    'token secrets without tokens': { serviceAccountTokenInSecrets: false },
  }, inSpec),
  ...refuses('CSINode', { 'a repeated driver and key': { drivers: [driver, { ...driver, topologyKeys: ['a', 'a'] }] } }, inSpec),
  ...refuses('CSIStorageCapacity', { 'a negative capacity': { capacity: '-1' } }),

  ...updates({
    'a PersistentVolume may move to stable labels and gain a secret': {
      kind: 'PersistentVolume',
      from: asSource({ csi, ...near(zone), volumeAttributesClassName: 'a' }),
      refused: [{ nodeAffinity: null }, { volumeAttributesClassName: null }].map(inSpec),
      allowed: [near('topology.kubernetes.io/zone'), { csi: { controllerExpandSecretRef: { name: 'a', namespace: 'a' } } }].map(inSpec),
    },
    'a claim may get the class of its annotation': {
      kind: 'PersistentVolumeClaim',
      from: annotated('storage-class', 'a'),
      terse: true,
      refused: [annotated('storage-class', 'b'), inSpec({ storageClassName: 'b' })],
      allowed: [{ storageClassName: 'a' }, size('1073741824')].map(inSpec),
    },
    'a CSIDriver counts generations from its first change': {
      kind: 'CSIDriver',
      refused: [inSpec({ attachRequired: false, volumeLifecycleModes: ['Ephemeral'] })],
      allowed: [inSpec({ podInfoOnMount: true }), { metadata: { labels: { a: 'b' } } }],
    },
    'a driver of a CSINode changes only in what it can allocate': {
      kind: 'CSINode',
      terse: true,
      refused: [inSpec({ drivers: [{ ...driver, nodeID: 'b' }] })],
      allowed: [inSpec({ drivers: [{ ...driver, allocatable: { count: 1 } }] })],
    },
  }),

  async 'a bound claim shrinks only while it asks for more than it has'(t) {
    const { item, create } = await sample(t, 'PersistentVolumeClaim');
    await create();
    await t.setup.mergePatch(`${item}/status`, { status: { phase: 'Bound', capacity: { storage: '1Mi' } } });
    for (const storage of ['2Mi', '1Mi']) await t.mergePatch(`${item}?dryRun=All`, inSpec(size(storage)), only('spec.resources'));
  },

  ...each({
    PersistentVolumeClaim: { allocatedResources: { cpu: '1' }, allocatedResourceStatuses: { storage: 'Done' } },
    VolumeAttachment: { attachError: { message: 'a'.repeat(1025), errorCode: -1 } },
  }, (kind) => `the status of a ${kind} is checked`, async (t, status, kind) => {
    const { item, create } = await sample(t, kind);
    await create();
    await t.mergePatch(`${item}/status`, { status }, whole);
  }),

  ...tables({
    VolumeAttachment: {},
    CSIDriver: { spec: { tokenRequests: [{ audience: 'b' }, { audience: 'a' }] } },
    CSINode: {},
    CSIStorageCapacity: {},
  }),
};
