import { accepts, asTable, dryRuns, each, inSpec, merge, noteCauses, only, refuses, sample, tables } from '../lib/builtin.mjs';
import { container, labels } from '../lib/builtin-samples.mjs';

const LONG_AGO = '2020-01-01T00:00:00Z';
const MIRROR = 'kubernetes.io/config.mirror';
const app = (fields) => ({ ...container, ...fields });
const sized = (requests, limits) => ({ resources: { requests, limits } });
const roomy = sized({ cpu: '1', memory: '1Gi' }, { cpu: '2', memory: '2Gi' });
const inStatus = (status) => ({ status });
const reported = (state, fields) => ({ name: 'app', state, ...fields });
const [running, crashed] = [{ running: {} }, { terminated: { exitCode: 1 } }];
const onNodes = (...keys) => ({
  affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms: [{ matchExpressions: keys.map((key) => ({ key, operator: 'Exists' })) }] } } },
});

/** A scenario that stores a sample and tries merge patches on it as dry runs. Without `shown`, only causes are recorded. */
const patches = (kind, { from, status, part = '', shown }, rows) => async (t) => {
  const { item, create } = await sample(t, kind);
  await create(from);
  if (status) await t.setup.mergePatch(`${item}/status`, { status });
  const url = `${item}${part}?dryRun=All`;
  for (const [index, patch] of rows.entries()) {
    if (shown) await t.mergePatch(url, patch, only(...shown));
    else noteCauses(t, `patch ${index}`, await t.peek.mergePatch(url, patch));
  }
};

const ready = { phase: 'Running', conditions: [{ type: 'Ready', status: 'True' }] };
const allowing = (disruptionsAllowed, rest) => ({ observedGeneration: 1, disruptionsAllowed, currentHealthy: 2, desiredHealthy: 1, ...rest });
const closed = (reason) => allowing(0, { conditions: [{ type: 'DisruptionAllowed', status: 'False', reason, message: 'Oops', lastTransitionTime: LONG_AGO }] });
const eviction = (name, deleteOptions) => ({ apiVersion: 'policy/v1', kind: 'Eviction', metadata: { name }, deleteOptions });
const binding = (changes) => merge({ apiVersion: 'v1', kind: 'Binding', metadata: { name: 'a' }, target: { name: 'node-1' } }, changes);

async function guarded(t, names, { pod = ready, spec = {}, status }) {
  const { namespace, path, create } = await sample(t, 'Pod');
  for (const name of names) {
    await create({ metadata: { name, labels }, spec: { nodeName: 'node-1' } });
    await t.setup.mergePatch(`${path}/${name}/status`, { status: pod });
  }
  const budget = await sample(t, 'PodDisruptionBudget', namespace);
  await budget.create({ spec });
  await t.setup.mergePatch(`${budget.item}/status`, { status });
  return { path, budget };
}

const EVICTIONS = {
  'as a dry run in its delete options': { status: allowing(1), options: { dryRun: ['All'] } },
  'with bad delete options': { status: allowing(1), options: { dryRun: ['Some'] } },
  'with a precondition that fails': { status: allowing(1), options: { preconditions: { uid: '1' } } },
  'that orphans dependents': { status: allowing(2), options: { orphanDependents: true } },
  'under a budget whose status is stale': { status: {} },
  'under a budget that failed to sync': { status: closed('SyncFailed') },
  'under a budget closed for another reason': { status: closed('Other') },
  'under a budget that selects everything': { spec: { selector: { matchLabels: null } }, status: allowing(0) },
  'under a budget that selects nothing': { spec: { selector: null }, status: allowing(0) },
  'under two budgets': { status: allowing(1), twice: true },
  'of an unready pod among enough healthy ones': { pod: { phase: 'Running' }, status: allowing(0) },
  'of an unready pod among too few': { pod: { phase: 'Running' }, status: allowing(0, { currentHealthy: 0 }) },
  'of an unready pod under AlwaysAllow': { pod: { phase: 'Running' }, spec: { unhealthyPodEvictionPolicy: 'AlwaysAllow' }, status: {} },
};

export default {
  ...dryRuns('Pod', 'a Pod', {
    'with limits of its own requests what its containers need at their peak': {
      resources: { limits: { cpu: '2', memory: '1Gi' } },
      initContainers: [app({ name: 'side', restartPolicy: 'Always', ...sized({ cpu: '100m' }) }), app({ name: 'init', ...sized({ cpu: '1500m' }) })],
      containers: [app(sized({ cpu: '1' }))],
    },
    'with requests of its own takes the huge pages of its containers': { ...sized({ cpu: '1' }), containers: [app(sized(undefined, { memory: '1Gi', 'hugepages-2Mi': '2Mi' }))] },
    'with an unlimited init container is Burstable': { initContainers: [app({ name: 'init' })], containers: [app(sized(undefined, { cpu: '1', memory: '1Gi' }))] },
    'that asks for zero is BestEffort': { containers: [app(sized({ cpu: '0' }, { cpu: '0' }))] },
  }, only('spec.resources', 'status.qosClass'), inSpec),

  ...dryRuns('Pod', 'a new Pod', {
    'has its label keys spelt out': {
      metadata: { labels: { a: '1', b: '2' } },
      spec: { affinity: { podAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [{ labelSelector: {}, topologyKey: 'zone', matchLabelKeys: ['a', 'c'], mismatchLabelKeys: ['b'] }] } } },
    },
    'is warned of a name that is no host name': { metadata: { name: 'a.b' } },
    'cannot be both gated and placed': { spec: { nodeName: 'node-1', schedulingGates: [{ name: 'a' }] } },
    'cannot have ephemeral containers': { spec: { ephemeralContainers: [app({ name: 'debug' })] } },
  }, only('spec.affinity')),

  'the deadline of a pod only comes nearer, and its tolerations stay': patches('Pod', {
    from: { spec: { activeDeadlineSeconds: 10, tolerations: [{ key: 'a', operator: 'Exists' }] } },
    shown: ['metadata.generation'],
  }, [{ activeDeadlineSeconds: 9 }, { activeDeadlineSeconds: 11 }, { activeDeadlineSeconds: null }, { tolerations: null }].map(inSpec)),

  'the nodes of a gated pod can only become fewer': patches('Pod', {
    from: { spec: { schedulingGates: [{ name: 'a' }], nodeSelector: { a: '1' }, ...onNodes('a') } },
  }, [{ nodeSelector: { b: '1' } }, { nodeSelector: { a: '2' } }, onNodes('a', 'b'), onNodes('b', 'a'), { affinity: null }, { affinity: { podAffinity: {} } }].map(inSpec)),

  'a pod cannot become a mirror': patches('Pod', { from: { spec: { nodeName: 'node-1' } }, shown: [] }, [{ metadata: { annotations: { [MIRROR]: 'x' } } }]),

  'the status of a pod is checked': patches('Pod', { from: { spec: { nodeName: 'node-1' } }, part: '/status', shown: ['status'] }, [
    { podIP: 'x' },
    { podIP: '192.0.2.2', podIPs: [{ ip: '192.0.2.1' }] },
    { podIPs: [{ ip: '192.0.2.1' }, { ip: '192.0.2.2' }] },
    { podIP: '2001:db8:0::1' },
    { hostIP: '192.0.2.1', hostIPs: [{ ip: '192.0.2.2' }] },
    { phase: 'Odd', qosClass: null },
    { qosClass: 'Burstable', nominatedNodeName: 'b', observedGeneration: -1 },
    { resourceClaimStatuses: [{ name: 'x' }, { name: 'x' }], extendedResourceClaimStatus: {} },
    { containerStatuses: [{ name: 'app', user: { linux: { uid: -1 } }, allocatedResourcesStatus: [{ name: 'x', resources: [{ resourceID: 'a' }] }] }] },
  ].map(inStatus)),

  ...each(['Never', 'OnFailure'], (policy) => `a crashed container runs again, or not, under ${policy}`, (t, restartPolicy) =>
    patches('Pod', { from: { spec: { restartPolicy } }, status: { containerStatuses: [reported(crashed)] }, part: '/status' }, [
      inStatus({ containerStatuses: [reported(running)] }),
    ])(t)),

  'a resize changes only cpu and memory': patches('Pod', { from: { spec: { containers: [app(roomy)] } }, part: '/resize', shown: ['metadata.generation', 'metadata.labels'] }, [
    { metadata: { labels }, spec: { containers: [app({ ...roomy, image: 'app:2' })] } },
    ...[
      app(sized({ cpu: '1' }, { cpu: '2' })),
      app(merge(roomy, sized({ 'ephemeral-storage': '1Gi' }, {}))),
      app({ ...roomy, resizePolicy: [{ resourceName: 'cpu', restartPolicy: 'NotRequired' }] }),
      app({ ...roomy, name: 'other' }),
    ].map((changed) => inSpec({ containers: [changed] })),
    inSpec({ resources: { limits: { cpu: '4' } } }),
  ]),

  async 'a binding checks its target and preconditions, and ends a nomination'(t) {
    const { item, create } = await sample(t, 'Pod');
    await create({ metadata: { finalizers: ['example.com/hold'] } });
    await t.setup.mergePatch(`${item}/status`, { status: { nominatedNodeName: 'node-2' } });
    for (const changes of [{ target: null }, { target: { kind: 'Zone' } }, { metadata: { name: 'b' } }]) await t.post(`${item}/binding`, binding(changes));
    noteCauses(t, 'another UID', await t.peek.post(`${item}/binding`, binding({ metadata: { uid: '1' } })));
    await t.post(`${item}/binding`, binding({ metadata: { labels } }));
    await t.get(item, only('metadata.labels', 'metadata.generation', 'status'));
    await t.setup.delete(item);
    await t.post(`${item}/binding`, binding({}));
  },

  ...each(EVICTIONS, (title) => `an eviction ${title}`, async (t, row) => {
    const { path, budget } = await guarded(t, ['a'], row);
    if (row.twice) await budget.create({ metadata: { name: 'b' } });
    await t.post(`${path}/a/eviction`, eviction('a', row.options));
    await t.get(`${path}/a`, only('metadata.deletionGracePeriodSeconds', 'status.conditions'));
    await t.get(budget.item, only('status.disruptionsAllowed'));
  }),

  async 'racing evictions never overdraw a budget'(t) {
    const names = [...'abcdefghijkl'];
    const { path, budget } = await guarded(t, names, { status: allowing(5) });
    const replies = await Promise.all(names.map((name) => t.peek.post(`${path}/${name}/eviction`, eviction(name))));
    t.note('answers', replies.map(({ status }) => status).sort());
    t.note('pods going', (await t.peek.get(path)).body.items.filter(({ metadata }) => metadata.deletionTimestamp).length);
    await t.get(budget.item, only('status.disruptionsAllowed'));
  },

  async 'the row of a Pod accounts for its sidecar and init container'(t) {
    const { item, create } = await sample(t, 'Pod');
    const initContainers = [app({ name: 'side', restartPolicy: 'Always' }), app({ name: 'init' })];
    await create({ spec: { initContainers, containers: [container, app({ name: 'more' })] } });
    const side = reported(running, { name: 'side', started: true, ready: true, restartCount: 2 });
    const completed = { terminated: { exitCode: 0, reason: 'Completed' } };
    const stages = [[{ waiting: {} }], [{ terminated: { exitCode: 1, signal: 9 } }], [completed, running], [completed, crashed]];
    for (const [init, more] of stages) {
      const initContainerStatuses = [side, reported(init, { name: 'init', restartCount: 5 })];
      const containerStatuses = more && [reported(completed), reported(more, { name: 'more', ready: true })];
      await t.setup.mergePatch(`${item}/status`, { status: { initContainerStatuses, containerStatuses } });
      await t.get(item, { ...asTable, pick: ({ rows }) => rows[0].cells.slice(1, 4) });
    }
  },

  ...refuses('PodDisruptionBudget', {
    'a number in text': { minAvailable: '1' },
    'an unknown policy': { unhealthyPodEvictionPolicy: 'Sometimes' },
  }, inSpec),
  'the status of a budget is checked': patches('PodDisruptionBudget', { part: '/status' }, [inStatus({ currentHealthy: -1, conditions: [{ type: 'A' }] })]),

  ...accepts('LimitRange', { 'bounds from which defaults follow': { limits: [{ type: 'Container', min: { cpu: '0.0001' }, max: { memory: '1Gi' } }] } }, inSpec),
  ...refuses('LimitRange', {
    'unknown and repeated types': [{ type: 'Thing' }, { type: 'Pod' }, { type: 'Pod' }, { type: 'PersistentVolumeClaim' }],
    'a default below the minimum': [{ type: 'Container', min: { cpu: '2' }, max: { cpu: '3' }, default: { cpu: '1' }, defaultRequest: { cpu: '4' } }],
    'a default above the maximum': [{ type: 'Container', min: { cpu: '2' }, max: { cpu: '3' }, default: { cpu: '4' }, defaultRequest: { cpu: '1' } }],
    'a ratio that no pair reaches': [{ type: 'Container', min: { cpu: '2' }, max: { cpu: '3' }, maxLimitRequestRatio: { cpu: '2' } }],
    'overcommitted devices': [{ type: 'Container', default: { 'example.com/gpu': '2' }, defaultRequest: { 'example.com/gpu': '1' } }],
  }, (limits) => inSpec({ limits })),

  ...accepts('ResourceQuota', { 'more requests than limits, with a warning': { hard: { 'requests.cpu': '2', 'limits.cpu': '1' } } }, inSpec),
  ...refuses('ResourceQuota', {
    'half a pod': { hard: { pods: '0.5' } },
    'opposite scopes': { scopes: ['Terminating', 'NotTerminating'] },
    'a comparison with a scope that has no values': { scopeSelector: { matchExpressions: [{ scopeName: 'BestEffort', operator: 'In' }] } },
  }, inSpec),

  ...accepts('Node', { 'a status when it is created': { spec: { podCIDRs: ['192.0.2.0/24', '2001:db8::/64'] }, status: { capacity: { cpu: '4' } } } }),
  ...refuses('Node', {
    'a repeated taint': { spec: { taints: [{ key: 'a', effect: 'NoSchedule' }, { key: 'a', effect: 'NoSchedule' }] } },
    'two blocks of one family': { spec: { podCIDRs: ['192.0.2.0/24', '198.51.100.0/24'] } },
    'features out of order': { status: { declaredFeatures: ['B', 'A', 'A'] } },
  }),
  'the status of a node is checked': patches('Node', { part: '/status', shown: ['status.addresses'] }, [
    { addresses: [{ type: 'InternalIP', address: '192.0.2.1' }, { type: 'InternalIP', address: '2001:db8::1' }] },
    { addresses: [{ type: 'Hostname', address: 'a' }, { type: 'Hostname', address: 'a' }] },
    { capacity: { cpu: '-1' } },
  ].map(inStatus)),

  ...tables({ 'a Node that is not ready': { kind: 'Node', status: { conditions: [{ type: 'Ready', status: 'Unknown' }], nodeInfo: { architecture: 'arm64' } } } }),
};
