import { asTable, dryRuns, each, inSpec, inTemplate, noteCauses, only, refuses, refusesTersely, sample, tables, updates, whole } from '../lib/builtin.mjs';
import { container, SAMPLES } from '../lib/builtin-samples.mjs';

const [START, END] = ['2024-01-01T00:00:00Z', '2024-01-01T00:03:00Z'];
const holding = (...types) => types.map((type) => ({ type, status: 'True' }));
const complete = { startTime: START, completionTime: END, conditions: holding('SuccessCriteriaMet', 'Complete') };
const indexed = (spec) => ({ completionMode: 'Indexed', completions: 5, ...spec });
const app = (fields) => inTemplate({ containers: [{ ...container, ...fields }] });
const claim = { metadata: { name: 'data' }, ...SAMPLES.PersistentVolumeClaim.body };
const malformed = { selector: { matchExpressions: [{ key: 'a', operator: 'Near' }] } };

const metric = { name: 'load', selector: { matchLabels: { a: 'b' } } };
const describedObject = { kind: 'Ingress', name: 'edge', apiVersion: 'networking.k8s.io/v1' };
const metricsWith = (side, average, value, utilization) => [
  { type: 'Pods', pods: { metric, [side]: average } },
  { type: 'Object', object: { metric, describedObject, [side]: average } },
  { type: 'Object', object: { metric, describedObject, [side]: value } },
  { type: 'External', external: { metric, [side]: value } },
  { type: 'ContainerResource', containerResource: { name: 'memory', container: 'app', [side]: utilization } },
  { type: 'Resource', resource: { name: 'cpu', [side]: utilization } },
];
const metrics = metricsWith('target', { type: 'AverageValue', averageValue: '1500m' }, { type: 'Value', value: '2' }, { type: 'Utilization', averageUtilization: 50 });
const currentMetrics = metricsWith('current', { averageValue: '3' }, { value: '4' }, { averageUtilization: 70, averageValue: '1' });
const owners = { pick: ({ spec, metadata }) => ({ spec: { ...spec, template: undefined }, owners: metadata.managedFields.map(({ time, ...entry }) => entry) }) };

// For each: the kind, its spec, a status that is stored first, and statuses to try after it.
const STATUSES = {
  'the counts of a Deployment': ['Deployment', {}, { collisionCount: 2 }, { replicas: -1 }, { updatedReplicas: 1, availableReplicas: 1 }, { collisionCount: 1 }, { conditions: [{}, {}] }],
  'the counts of a StatefulSet': ['StatefulSet', {}, {}, { currentReplicas: 1, availableReplicas: 1 }],
  'the counts of a ReplicationController': ['ReplicationController', {}, {}, { fullyLabeledReplicas: 1 }],
  'a running Job': [
    'Job', {}, { startTime: START, succeeded: 2 },
    { startTime: END, succeeded: 1 }, { ready: 1 }, { completionTime: END }, { conditions: holding('Complete', 'Failed') },
    { uncountedTerminatedPods: { succeeded: ['', 'a'], failed: ['a'] } }, { completedIndexes: '0', failedIndexes: '' }, { ...complete, active: 1 }, complete,
  ],
  'a finished Job': ['Job', {}, complete, { conditions: null }, { completionTime: START }],
  'a resuming Job': ['Job', {}, { startTime: START, conditions: holding('Suspended') }, { startTime: END, conditions: [{ type: 'Suspended', status: 'False' }] }],
  'an indexed Job': ['Job', indexed({ backoffLimitPerIndex: 1 }), {}, { completedIndexes: '1-3', failedIndexes: '0,3' }, { completedIndexes: '5', failedIndexes: '2,1' }],
};

export default {
  ...Object.assign(...['Deployment', 'StatefulSet', 'DaemonSet'].map((kind) => refuses(kind, { 'a malformed selector': malformed }, inSpec))),
  ...refuses('Deployment', {
    'limits out of range': { strategy: { rollingUpdate: { maxSurge: -1, maxUnavailable: '101%' } } },
    'a deadline within minReadySeconds': { minReadySeconds: 600 },
  }, inSpec),
  ...refuses('DaemonSet', { 'an update that cannot proceed': { updateStrategy: { rollingUpdate: { maxUnavailable: 0 } } } }, inSpec),
  ...refuses('StatefulSet', {
    'bad ordinals, retention and service name': { ordinals: { start: -1 }, persistentVolumeClaimRetentionPolicy: { whenScaled: 'Keep' }, serviceName: 'a.b' },
  }, inSpec),
  ...refuses('ReplicationController', { 'an empty spec': { spec: null } }),
  ...refuses('ControllerRevision', { 'no data and a negative revision': { data: null, revision: -1 } }),
  ...dryRuns('StatefulSet', 'a StatefulSet', {
    'that names its strategy gets no partition': { updateStrategy: { type: 'RollingUpdate' } },
    'loses maxUnavailable': { updateStrategy: { rollingUpdate: { maxUnavailable: 2 } } },
    'may mount its claims': { ...app({ volumeMounts: [{ name: 'data', mountPath: '/data' }] }).spec, volumeClaimTemplates: [claim] },
    'is warned of a negative history limit': { revisionHistoryLimit: -1 },
    'is warned of a fractional claim': { volumeClaimTemplates: [{ ...claim, spec: { ...claim.spec, resources: { requests: { storage: '1500m' } } } }] },
  }, only('spec.updateStrategy'), inSpec),
  ...each(['Deployment', 'ReplicationController', 'CronJob'], (kind) => `a ${kind} is warned of a dot in its name`, async (t, kind) => {
    const { path, make } = await sample(t, kind);
    await t.post(path, make({ metadata: { name: 'a.b' } }), only('metadata.name'));
  }),

  ...refuses('Job', {
    'limits per index without indexes': { maxFailedIndexes: 1 },
    'too many indexes': indexed({ completions: 200000, parallelism: 10001, backoffLimitPerIndex: 1 }),
    'a manager without a domain': { managedBy: 'queue' },
    'a manual selector that is missing': { manualSelector: true },
    'bad failure rules': {
      podReplacementPolicy: 'TerminatingOrFailed',
      podFailurePolicy: {
        rules: [
          {},
          { action: 'FailIndex', onExitCodes: { containerName: 'other', operator: 'In', values: [3, 0, 3] } },
          { action: 'Count', onExitCodes: {}, onPodConditions: [{ type: 'Evicted', status: 'Maybe' }] },
        ],
      },
    },
    'bad success rules': indexed({
      successPolicy: { rules: [{}, { succeededIndexes: '0-1', succeededCount: 6 }, ...['x', '5', '2-1', '1-2-3'].map((succeededIndexes) => ({ succeededIndexes }))] },
    }),
  }, inSpec),
  ...refusesTersely('Job', { 'a success policy without indexes': { successPolicy: { rules: [{ succeededCount: 1 }] } } }, inSpec),
  ...refuses('CronJob', { 'a selector for its Jobs': { jobTemplate: { spec: { manualSelector: true, selector: {} } } } }, inSpec),
  ...each({
    schedule: ['@every 90m', '@every 1', '@often', '5/10,,1 * * dec SUN', '* * 0 * *', '* * * * 7', '5-1 * * * *', '*/0 * * * *', '1-2-3 * * * *', 'L * * * *'],
    timeZone: ['', 'Local', 'UTC', 'utc', 'EST', 'PST', 'Asia/Kolkata', 'US/Pacific', 'Europe/PARIS', 'Etc/GMT+1', '+01:00'],
  }, (name) => `spellings of the ${name} of a CronJob`, async (t, values, name) => {
    const { path, make } = await sample(t, 'CronJob');
    for (const value of values) await t.post(`${path}?dryRun=All`, make({ spec: { [name]: value } }), only(`spec.${name}`));
  }),

  ...updates({
    'an indexed Job changes its completions with its parallelism': {
      kind: 'Job', from: inSpec(indexed()), refused: [inSpec({ completions: 3 }), inSpec({ managedBy: 'example.com/queue' })], allowed: [inSpec({ completions: 3, parallelism: 3 })],
    },
    'a suspended Job may be resized, but keeps its image': {
      kind: 'Job', from: inSpec({ suspend: true }), terse: true, refused: [app({ image: 'app:2' })], allowed: [app({ resources: { limits: { cpu: '1' } } })],
    },
    'a ControllerRevision keeps its data': { kind: 'ControllerRevision', refused: [{ data: { spec: { size: 2 } } }], allowed: [{ revision: 2 }] },
  }),

  ...each(STATUSES, (title) => `the status rules for ${title}`, async (t, [kind, spec, first, ...tried]) => {
    const { item, create } = await sample(t, kind);
    await create({ spec });
    await t.setup.mergePatch(`${item}/status`, { status: first });
    for (const status of tried) await t.mergePatch(`${item}/status?dryRun=All`, { status }, only('status'));
  }),

  async 'a DaemonSet counts the changes to its template'(t) {
    const { item, create } = await sample(t, 'DaemonSet');
    await create();
    for (const patch of [app({ image: 'app:2' }), inSpec({ minReadySeconds: 1 }), { metadata: { annotations: null } }])
      await t.mergePatch(item, patch, only('metadata.annotations', 'metadata.generation'));
  },

  ...each(['Job', 'CronJob', 'ReplicationController', 'ReplicaSet'], (kind) => `a plain delete of a ${kind}`, async (t, kind) => {
    const { item, create } = await sample(t, kind);
    await create();
    await t.delete(item, undefined, only('kind', 'metadata.finalizers'));
  }),

  ...each({ Job: 'status.successful', ReplicationController: 'status.replicas' }, (kind) => `a ${kind} is selected by its count`, async (t, name, kind) => {
    const { path, create } = await sample(t, kind);
    await create();
    for (const count of [0, 1]) await t.get(`${path}?fieldSelector=${name}=${count}`, { pick: ({ items }) => items.length });
  }),

  ...tables({
    ReplicationController: { status: { replicas: 1 } },
    ControllerRevision: {},
    'a finished Job': { kind: 'Job', spec: { parallelism: 3 }, status: complete },
    'an autoscaler with many metrics': { kind: 'HorizontalPodAutoscaler', spec: { metrics }, status: { currentMetrics } },
  }),

  async 'a Scale spells out expressions, and is checked itself'(t) {
    const { item, create } = await sample(t, 'Deployment');
    await create(inSpec({ selector: { matchExpressions: [{ key: 'a', operator: 'NotIn', values: ['z', 'b'] }] } }));
    await t.get(`${item}/scale`, only('status'));
    await t.get(`${item}/scale`, asTable);
    await t.mergePatch(`${item}/scale`, { metadata: { uid: 'other' } });
    noteCauses(t, 'a bad label', await t.peek.mergePatch(`${item}/scale`, { metadata: { labels: { a: '-' } } }));
  },

  async 'an apply to a Scale conflicts with the owner of the replicas'(t) {
    t.keepManagedFields();
    const { item, make } = await sample(t, 'ReplicaSet');
    const scale = { apiVersion: 'autoscaling/v1', kind: 'Scale', metadata: { name: 'a' }, spec: { replicas: 5 } };
    await t.setup.apply(`${item}?fieldManager=one`, make(inSpec({ replicas: 3 })));
    await t.apply(`${item}/scale?fieldManager=two`, scale);
    await t.apply(`${item}/scale?fieldManager=two&force=true`, scale);
    await t.get(item, owners);
  },

  ...refuses('HorizontalPodAutoscaler', {
    'no replicas': { minReplicas: 0, maxReplicas: 0 },
    'a target without a group': { scaleTargetRef: { apiVersion: 'v1', name: 'a/b' } },
    'empty and doubled sources': { metrics: [{}, { type: 'Object', object: {} }, { ...metrics[0], resource: metrics[5].resource }] },
    'bad scaling rules': { behavior: { scaleUp: { policies: [], tolerance: '-1' }, scaleDown: { stabilizationWindowSeconds: 3601, selectPolicy: 'Any', policies: [{}] } } },
  }, inSpec),

  async 'a v1 autoscaler carries the rest in annotations, and a write keeps spec and status apart'(t) {
    const { namespace, item, create } = await sample(t, 'HorizontalPodAutoscaler');
    const old = await sample(t, 'v1 HorizontalPodAutoscaler', namespace);
    await create(inSpec({ metrics, behavior: { scaleUp: { tolerance: '0.05' } } }));
    await t.setup.mergePatch(`${item}/status`, { status: { currentMetrics, conditions: [{ type: 'AbleToScale', status: 'True', message: '1 < 2' }] } });
    const { body } = await t.get(old.item, whole);
    await t.setup.put(old.item, { ...body, spec: { ...body.spec, maxReplicas: 9 } });
    await t.get(item, only('spec', 'metadata.annotations'));
    await t.mergePatch(`${old.item}?dryRun=All`, { metadata: { annotations: null } }, only('metadata.annotations'));
    await t.setup.mergePatch(`${old.item}/status`, { metadata: { annotations: null } });
    await t.get(item, only('spec', 'status'));
  },

  async 'managers of an autoscaler meet across versions'(t) {
    t.keepManagedFields();
    const { namespace, item, make } = await sample(t, 'HorizontalPodAutoscaler');
    const old = await sample(t, 'v1 HorizontalPodAutoscaler', namespace);
    await t.apply(`${old.item}?fieldManager=one`, old.make(inSpec({ targetCPUUtilizationPercentage: 40 })), owners);
    await t.apply(`${item}?fieldManager=two`, make(inSpec({ metrics: metrics.slice(-1) })));
    await t.apply(`${item}?fieldManager=two&force=true`, make(inSpec({ metrics: metrics.slice(-1) })), owners);
    await t.apply(`${old.item}?fieldManager=one`, old.make(), owners);
  },
};
