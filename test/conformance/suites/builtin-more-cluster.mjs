import { accepts, asTable, inSpec, names, noteCauses, only, refuses, refusesTersely, sample, tables, updates, whole } from '../lib/builtin.mjs';
import { base64, SAMPLES } from '../lib/builtin-samples.mjs';

const TIME = '2024-05-06T07:08:09Z';
const MICRO_TIME = '2024-05-06T07:08:09.123456Z';
const many = (length, make) => Array.from({ length }, (_, index) => make(index));
const request = Buffer.from(SAMPLES.CertificateSigningRequest.body.spec.request, 'base64').toString();
const conditions = (...types) => ({ status: { conditions: types.map((type) => ({ type, status: 'True' })) } });
const cel = (...expressions) => ({ selectors: expressions.map((expression) => ({ cel: { expression } })) });
const exactly = (name, more) => ({ name, exactly: { deviceClassName: 'gpu', ...more } });
const inDevices = (devices) => ({ spec: { devices } });
const device = { driver: 'gpu.example.com', pool: 'pool', device: 'a' };
const allocated = (more) => ({ status: { allocation: { devices: { results: [{ request: 'gpu', ...device, ...more }] } } } });
const shared = (requestPolicy, index) => ({ name: `d${index}`, allowMultipleAllocations: true, capacity: { memory: { value: '10', requestPolicy } } });

export default {
  ...accepts('ServiceAccount', { 'secrets, of which it keeps the names': { secrets: [{ name: 'a', kind: 'Secret' }, {}, { name: 'a' }] } }),
  ...accepts('Lease', { 'a strategy, and drops it': { holderIdentity: '', strategy: 'x', preferredHolder: 'a' } }, inSpec),
  ...refuses('PriorityClass', { 'an unknown policy': { preemptionPolicy: 'x' } }),
  ...refuses('RuntimeClass', { 'a bad handler and overhead': { handler: 'a.b', overhead: { podFixed: { cpu: '-1', 'hugepages-2Mi': '3Mi' } } } }),
  ...refusesTersely('RuntimeClass', { 'a repeated toleration': { scheduling: { tolerations: many(2, () => ({ operator: 'Exists' })) } } }),
  ...accepts('RuntimeClass', { 'a deprecated label, with a warning': { scheduling: { nodeSelector: { 'beta.kubernetes.io/os': 'linux' } } } }),
  ...refuses('ClusterRole', {
    'a rule for both resources and URLs': { rules: [{ nonResourceURLs: ['/a'], apiGroups: [''], verbs: ['get'] }] },
    'aggregation without selectors': { aggregationRule: {} },
  }),
  ...refuses('RoleBinding', { 'empty references': { roleRef: null, subjects: [{}] } }),

  async 'the system PriorityClasses exist and cannot be deleted'(t) {
    for (const name of ['system-cluster-critical', 'system-node-critical']) {
      await t.get(`/apis/scheduling.k8s.io/v1/priorityclasses/${name}`, only('value', 'preemptionPolicy', 'metadata.generation'));
      await t.delete(`/apis/scheduling.k8s.io/v1/priorityclasses/${name}?dryRun=All`);
    }
  },

  ...accepts('Event', { 'a name with colons and capitals': { metadata: { name: 'A:b' } } }),
  ...refuses('Event', { 'an event time without a reporter': { eventTime: MICRO_TIME } }),
  ...refuses('events.k8s.io Event', {
    'a name with colons and capitals': { metadata: { name: 'A:b' } },
    'the deprecated fields': { deprecatedCount: 1, deprecatedFirstTimestamp: TIME, deprecatedSource: { host: 'h' } },
    'an empty series and a long note': { series: {}, note: 'x'.repeat(1025) },
  }),

  async 'both groups of Events share watches and paging, and forget the managers of the other'(t) {
    t.keepManagedFields();
    const core = await sample(t, 'Event');
    const newer = await sample(t, 'events.k8s.io Event', core.namespace);
    const watch = await t.watch(`${core.path}?watch=true`, { pick: (event) => (event.object ?? event).message });
    await t.apply(`${newer.item}?fieldManager=one`, newer.make({ note: 'first' }), only('metadata.managedFields'));
    await watch.take(1);
    await t.apply(`${core.item}?fieldManager=two`, core.make({ message: 'second' }));
    await core.create({ metadata: { name: 'b' } });
    const { body } = await t.get(`${core.path}?limit=1`, names);
    await t.get(`${newer.path}?limit=1&continue=${body.metadata.continue}`, names);
  },

  ...refuses('CertificateSigningRequest', {
    'bad usages and a short life': { usages: ['x', 'any', 'any'], expirationSeconds: 599 },
    'the legacy signer': { signerName: 'kubernetes.io/legacy-unknown' },
    'a signer of bad labels': { signerName: 'A/b..c' },
  }, inSpec),
  ...refusesTersely('CertificateSigningRequest', { 'a wrong signature': { request: base64(request.replace('An+eKQ', 'An+eKA')) } }, inSpec),

  async 'a signer can neither decide on a request nor undo its failure'(t) {
    const { item, create } = await sample(t, 'CertificateSigningRequest');
    await create();
    await t.mergePatch(`${item}/status`, conditions('Approved'));
    await t.mergePatch(`${item}/approval`, conditions('Approved', 'Denied'));
    await t.mergePatch(`${item}/approval`, { status: { ...conditions('Approved').status, certificate: base64('x') } }, only('status'));
    await t.mergePatch(`${item}/status`, conditions('Approved', 'Failed'), only('status'));
    await t.mergePatch(`${item}/status`, conditions('Approved'));
    await t.mergePatch(`${item}/status`, { status: { certificate: base64(request) } });
    await t.get(item, { ...asTable, pick: ({ rows }) => rows[0].cells.slice(4) });
  },

  ...accepts('DeviceClass', {
    'selectors on attributes and capacity': cel(
      'device.attributes["a.io"].fast',
      'cel.bind(gpu, device.capacity["a.io"], gpu.memory.compareTo(quantity("1Gi")) > 0)',
      'device.attributes["a.io"].version.isGreaterThan(semver("1.0.0"))',
    ),
    'empty parameters': { config: [{ opaque: { driver: 'a.io', parameters: {} } }] },
  }, inSpec),
  ...refuses('DeviceClass', {
    'selectors that do not compile': cel('1', 'device.x', 'cel.bind(d, device.driver, d)'),
    'empty parts': { selectors: [{}], config: [{}, { opaque: {} }], extendedResourceName: '' },
  }, inSpec),
  ...refuses('ResourceClaim', {
    'bad requests': { requests: [{ name: 'a' }, exactly('a', { count: -1 }), exactly('b', { allocationMode: 'All', count: 1 })] },
    'references to nothing': { constraints: [{ requests: ['gpu/a'], matchAttribute: 'a' }], config: [{ requests: ['b'] }] },
    'too many requests': { requests: many(33, (index) => exactly(`r${index}`)) },
  }, inDevices),
  ...refuses('ResourceClaimTemplate', { 'a name for its claims': { metadata: { name: 'a' } } }, inSpec),

  async 'admin access to devices needs a label on the namespace'(t) {
    const { namespace, path, make } = await sample(t, 'ResourceClaim');
    const claim = make(inDevices({ requests: [exactly('gpu', { adminAccess: true })] }));
    await t.post(path, claim);
    await t.setup.mergePatch(`/api/v1/namespaces/${namespace}`, { metadata: { labels: { 'resource.kubernetes.io/admin-access': 'true' } } });
    await t.post(path, claim, whole);
  },

  async 'a claim is allocated, reserved and given back'(t) {
    const { item, create } = await sample(t, 'ResourceClaim');
    const status = `${item}/status`;
    await create();
    await t.mergePatch(status, { status: { reservedFor: [{}], devices: [device] } });
    await t.mergePatch(status, allocated({ request: 'other', shareID: 'x' }));
    await t.mergePatch(status, allocated(), only('status'));
    noteCauses(t, 'reallocate', await t.peek.mergePatch(status, allocated({ device: 'b' })));
    await t.mergePatch(status, { status: { devices: [{ ...device, networkData: { ips: ['192.0.2.1', '2001:DB8::1/64'] } }] } });
    await t.mergePatch(status, { status: { devices: [{ ...device, data: { a: 1 } }] } }, only('status.devices'));
    await t.mergePatch(status, { status: { allocation: null } }, only('status'));
  },

  ...refuses('ResourceSlice', {
    'two ways to its nodes': { allNodes: true },
    'devices without nodes': { nodeName: null, perDeviceNodeSelection: true, devices: [{ name: 'a' }] },
    'bad devices': { devices: [{ name: 'a', attributes: { 'a-b': {}, v: { version: '1' } }, taints: [{ key: 'a' }], bindingConditions: ['a'] }] },
    'counters beside devices': { sharedCounters: [{}], devices: [{ name: 'a' }] },
    'bad request policies': {
      devices: [{ default: '3', validValues: ['2', '1', '11'] }, { default: '2', validRange: { min: '1', max: '11', step: '3' } }].map(shared),
    },
  }, inSpec),

  ...updates({
    'a RuntimeClass keeps its handler': { kind: 'RuntimeClass', refused: [{ handler: 'other' }], allowed: [{ overhead: { podFixed: { cpu: '1' } } }] },
    'a ResourceSlice keeps its driver, pool and node': {
      kind: 'ResourceSlice',
      refused: [{ spec: { driver: 'b', nodeName: 'b', pool: { name: 'b' } } }],
      allowed: [{ spec: { pool: { generation: 2 } } }],
    },
    'a ResourceClaim keeps its spec': { kind: 'ResourceClaim', terse: true, refused: [inDevices({ requests: [exactly('other')] })] },
  }),
  ...tables({ Lease: {}, PriorityClass: {}, Role: {}, RuntimeClass: {}, ResourceClaim: {}, ResourceSlice: {} }),
};
