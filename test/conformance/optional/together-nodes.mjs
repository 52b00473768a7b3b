import { execFileSync } from 'node:child_process';
import { brief, core, pod } from './lib/objects.mjs';

const NODES = '/api/v1/nodes';
const MIRROR = { 'kubernetes.io/config.mirror': 'hash' };
/** A node that the authorizer lets through, so that admission alone decides. */
const as = (name) => ({ as: `system:node:${name}`, groups: ['system:nodes', 'system:masters'], ...brief });

async function cluster(t) {
  const { uid } = (await t.setup.post(NODES, { metadata: { name: t.id } })).body.metadata;
  t.mask(uid, 'node');
  const namespace = await t.namespace();
  return { namespace, pods: core(namespace, 'pods'), node: as(t.id), owner: { apiVersion: 'v1', kind: 'Node', name: t.id, uid, controller: true } };
}

export default {
  async 'NodeRestriction lets a node write only its own Node'(t) {
    await t.post(NODES, { metadata: { name: t.id } }, as('other'));
    await t.post(NODES, { metadata: { name: t.id } }, as(''));
    await t.post(NODES, { metadata: { name: t.id }, spec: { configSource: { configMap: { name: 'a', namespace: 'a', kubeletConfigKey: 'a' } } } }, as(t.id));
    await t.post(NODES, { metadata: { name: t.id }, spec: { taints: [{ key: 'a', effect: 'NoSchedule' }] } }, as(t.id));
    const path = `${NODES}/${t.id}`;
    await t.mergePatch(`${path}/status`, { status: { phase: 'Running' } }, as(t.id));
    await t.mergePatch(`${path}/status`, { status: { phase: 'Pending' } }, as('other'));
    await t.mergePatch(path, { spec: { taints: null } }, as(t.id));
    await t.mergePatch(path, { metadata: { ownerReferences: [{ apiVersion: 'v1', kind: 'Node', name: 'a', uid: 'a' }] } }, as(t.id));
    await t.mergePatch(path, { spec: { taints: null } }, { ...as('other'), groups: ['system:masters'] });
    await t.delete(path, undefined, as('other'));
    await t.delete(path, undefined, as(t.id));
  },

  async 'NodeRestriction keeps reserved labels from a node'(t) {
    const labelled = (...keys) => ({ metadata: { name: t.id, labels: Object.fromEntries(keys.map((key) => [key, 'a'])) } });
    await t.post(NODES, labelled('node-role.kubernetes.io/a', 'a.node-restriction.kubernetes.io/b', 'k8s.io/a', 'free'), as(t.id));
    await t.setup.post(NODES, labelled('node-restriction.kubernetes.io/a'));
    const keys = [
      'free', 'notkubernetes.io/a', 'kubernetes.io/hostname', 'kubernetes.io/os', 'kubernetes.io/arch', 'kubernetes.io/other',
      'beta.kubernetes.io/os', 'beta.kubernetes.io/arch', 'beta.kubernetes.io/instance-type', 'topology.kubernetes.io/zone',
      'topology.kubernetes.io/region', 'failure-domain.beta.kubernetes.io/zone', 'failure-domain.beta.kubernetes.io/region',
      'node.kubernetes.io/a', 'a.kubelet.kubernetes.io/a', 'a.k8s.io/a',
    ];
    for (const key of keys) await t.mergePatch(`${NODES}/${t.id}`, labelled(key), as(t.id));
    await t.mergePatch(`${NODES}/${t.id}`, { metadata: { labels: null } }, as(t.id));
    await t.mergePatch(`${NODES}/${t.id}/status`, labelled('k8s.io/a'), as(t.id));
  },

  async 'NodeRestriction lets a node create only its own mirror pods'(t) {
    const { pods, node, owner } = await cluster(t);
    const mirror = (spec, ownerReferences = [owner]) => pod('a', { nodeName: t.id, ...spec }, { annotations: MIRROR, ownerReferences });
    await t.post(pods, pod('a', { nodeName: t.id }), node);
    await t.post(pods, mirror({ nodeName: 'other' }), node);
    const owners = [[], [owner, { ...owner, uid: 'b', controller: false }], [{ ...owner, name: 'other' }], [{ ...owner, controller: false }], [{ ...owner, uid: 'b' }], [{ ...owner, blockOwnerDeletion: true }]];
    for (const each of owners) await t.post(pods, mirror({}, each), node);
    await t.post(pods, mirror({ nodeName: 'gone' }, [{ ...owner, name: 'gone' }]), as('gone'));
    const volumes = [
      { secret: { secretName: 'a' } }, { configMap: { name: 'a' } }, { persistentVolumeClaim: { claimName: 'a' } },
      { ephemeral: { volumeClaimTemplate: { spec: { accessModes: ['ReadWriteOnce'], resources: { requests: { storage: 1 } } } } } },
      { csi: { driver: 'a' } }, { glusterfs: { endpoints: 'a', path: 'a' } }, { azureFile: { secretName: 'a', shareName: 'a' } },
      { flexVolume: { driver: 'a', secretRef: { name: 'a' } } },
      ...[{ secret: { name: 'a' } }, { configMap: { name: 'a' } }, { serviceAccountToken: { path: 'a' } }].map((source) => ({ projected: { sources: [source] } })),
    ];
    const specs = [
      { serviceAccountName: 'a' }, { imagePullSecrets: [{ name: 'a' }] }, { resourceClaims: [{ name: 'a', resourceClaimName: 'a' }] },
      { containers: [{ name: 'a', image: 'a', envFrom: [{ configMapRef: { name: 'a' } }] }] },
      ...volumes.map((volume) => ({ volumes: [{ name: 'v', ...volume }] })),
    ];
    for (const spec of specs) await t.post(`${pods}?dryRun=All`, mirror(spec), node);
    await t.post(pods, mirror({ volumes: [{ name: 'v', hostPath: { path: '/a' } }] }), node);
  },

  async 'NodeRestriction lets a node report on, evict and delete only its own pods'(t) {
    const { pods, node } = await cluster(t);
    for (const name of ['a', 'b']) await t.setup.post(pods, pod(name, { nodeName: t.id, resourceClaims: [{ name: 'c', resourceClaimTemplateName: 'c' }] }));
    const eviction = (name) => ({ apiVersion: 'policy/v1', kind: 'Eviction', metadata: { name } });
    await t.mergePatch(`${pods}/a`, { metadata: { labels: { a: 'b' } } }, node);
    await t.mergePatch(`${pods}/a/status`, { metadata: { labels: { a: 'b' } } }, node);
    await t.mergePatch(`${pods}/a/status`, { status: { resourceClaimStatuses: [{ name: 'c', resourceClaimName: 'c' }] } }, node);
    await t.mergePatch(`${pods}/a/status`, { status: { extendedResourceClaimStatus: { resourceClaimName: 'c', requestMappings: [{ containerName: 'main', resourceName: 'a.b/c', requestName: 'a' }] } } }, node);
    await t.post(`${pods}/a/binding`, { metadata: { name: 'a' }, target: { name: t.id } }, node);
    await t.post(`${pods}/gone/eviction`, eviction('gone'), node);
    for (const who of [as('other'), node]) {
      await t.mergePatch(`${pods}/a/status`, { status: { message: 'hello' } }, who);
      await t.post(`${pods}/a/eviction`, eviction('a'), who);
      await t.delete(`${pods}/b`, undefined, who);
    }
  },

  async 'NodeRestriction lets a node report only the expansion of a claim'(t) {
    const { namespace, node } = await cluster(t);
    const claims = core(namespace, 'persistentvolumeclaims');
    await t.setup.post(claims, { metadata: { name: 'a' }, spec: { accessModes: ['ReadWriteOnce'], resources: { requests: { storage: '1Gi' } } } });
    const status = { capacity: { storage: '2Gi' }, conditions: [{ type: 'Resizing', status: 'True' }], allocatedResources: { storage: '2Gi' }, allocatedResourceStatuses: { storage: 'NodeResizePending' } };
    await t.mergePatch(`${claims}/a/status`, { status }, node);
    await t.mergePatch(`${claims}/a`, { metadata: { labels: { a: 'b' } } }, node);
    await t.delete(`${claims}/a`, undefined, node);
    const { body } = await t.peek.mergePatch(`${claims}/a/status`, { status: { phase: 'Bound' } }, node);
    t.note('refusal, without its diff', [body.code, body.message?.split(': ').slice(0, 2)]);
  },

  async 'NodeRestriction gives a node only tokens that are bound to its pods'(t) {
    const { namespace, pods, node } = await cluster(t);
    const accounts = core(namespace, 'serviceaccounts');
    await t.setup.post(accounts, { metadata: { name: 'a' } });
    const volumes = [{ name: 'v', projected: { sources: [{ serviceAccountToken: { path: 'a', audience: 'vault' } }] } }, { name: 'w', csi: { driver: t.id } }];
    await t.setup.post('/apis/storage.k8s.io/v1/csidrivers', { metadata: { name: t.id }, spec: { tokenRequests: [{ audience: 'driver' }] } });
    const { uid } = (await t.setup.post(pods, pod('a', { nodeName: t.id, serviceAccountName: 'a', volumes }))).body.metadata;
    t.mask(uid, 'pod');
    const bound = { apiVersion: 'v1', kind: 'Pod', name: 'a', uid };
    const ask = (boundObjectRef, who, audiences, via = t) => via.post(`${accounts}/a/token`, { spec: { boundObjectRef, audiences } }, who);
    for (const each of [undefined, { ...bound, kind: 'Secret' }, { ...bound, uid: undefined }, { ...bound, uid: 'b' }, { ...bound, name: 'gone' }]) await ask(each, node);
    await ask(bound, as('other'));
    await ask(bound, node, ['any']);
    const kubelet = { ...node, groups: ['system:nodes'] };
    await t.until('the pod is known', async () => (await ask(bound, kubelet, ['driver'], t.peek)).status === 201);
    for (const audiences of [undefined, ['vault'], ['driver'], ['other'], ['vault', 'driver']]) await ask(bound, kubelet, audiences);
    await t.mergePatch(`${accounts}/a`, { metadata: { labels: { a: 'b' } } }, node);
  },

  async 'NodeRestriction lets a node write only its own lease, CSINode and slices'(t) {
    const leases = (namespace) => `/apis/coordination.k8s.io/v1/namespaces/${namespace}/leases`;
    const slices = '/apis/resource.k8s.io/v1/resourceslices';
    const metadata = { name: t.id };
    const slice = { driver: 'a.example.com', pool: { name: 'a', resourceSliceCount: 1 } };
    await t.post(leases('default'), { metadata }, as(t.id));
    await t.post(slices, { metadata, spec: { ...slice, allNodes: true } }, as(t.id));
    for (const [path, spec] of [[leases('kube-node-lease'), {}], ['/apis/storage.k8s.io/v1/csinodes', { drivers: [] }], [slices, { ...slice, nodeName: t.id }]]) {
      for (const who of ['other', t.id]) await t.post(path, { metadata, spec }, as(who));
      for (const who of ['other', t.id]) await t.mergePatch(`${path}/${t.id}`, { metadata: { labels: { by: who } } }, as(who));
      for (const who of ['other', t.id]) await t.delete(`${path}/${t.id}`, undefined, as(who));
    }
  },

  async 'NodeRestriction lets a node ask for a kubelet certificate only in its own name'(t) {
    const words = 'req -new -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout /dev/null -subj'.split(' ');
    const request = execFileSync('openssl', [...words, `/O=system:nodes/CN=system:node:${t.id}`], { stdio: ['ignore', 'pipe', 'ignore'] }).toString('base64');
    for (const signerName of ['kubernetes.io/kubelet-serving', 'kubernetes.io/kube-apiserver-client-kubelet', 'example.com/a']) {
      const body = { metadata: { name: t.id }, spec: { request, signerName, usages: ['digital signature'] } };
      for (const who of ['other', t.id]) await t.post('/apis/certificates.k8s.io/v1/certificatesigningrequests?dryRun=All', body, as(who));
    }
  },
};
