import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { limitedResourcesOf } from '../../../plugins/admission/resource-quota/config.js';
import { judge } from '../../../plugins/admission/resource-quota/verdict.js';
import { listOf } from '../../../plugins/quota/amounts.js';
import { deviceClaims, volumeClaims } from '../../../plugins/quota/claims.js';
import { pods } from '../../../plugins/quota/pods.js';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';
import { eventually, verbsOf } from '../controllers/cluster.js';

const container = (name, resources, more) => ({ name, image: 'i', resources, ...more });
const cpu = (amount) => ({ requests: { cpu: amount }, limits: { cpu: amount } });

describe('in a server', () => {
  const errors = [];
  let server, client, api;
  beforeAll(async () => {
    const logger = { info() {}, error: (...entry) => errors.push(entry) };
    server = await startServer({ storageBackend: 'memory', securePort: 0, kubernetes: true, logger });
    client = connectClient(server.kubeconfig);
    api = verbsOf(client);
  });
  afterAll(async () => {
    client.close();
    await server.close();
    expect(errors).toEqual([]);
  });

  const post = (path, name, fields) => client.request('POST', path, { metadata: { name }, ...fields });
  const patch = (path, body) =>
    client.request('PATCH', path, body, { 'content-type': 'application/merge-patch+json' });
  const resize = (pod, amount) =>
    patch(`${pod}/resize`, { spec: { containers: [container('a', cpu(amount))] } });

  async function namespace(name) {
    const path = await api.namespace(name);
    await eventually(() => api.get(`${path}/serviceaccounts/default`));
    return path;
  }
  async function withQuota(name, hard, scopes) {
    const path = await namespace(name);
    const quota = `${path}/resourcequotas/q`;
    await api.create(`${path}/resourcequotas`, 'q', {}, { spec: { hard, scopes } });
    const shows = (status) => eventually(async () => expect((await api.get(quota)).status).toEqual(status));
    await eventually(async () => expect((await api.get(quota)).status.hard).toEqual(hard));
    return { path, quota, shows, uses: (used) => shows({ hard, used }) };
  }

  test('racing creates fill a quota exactly', async () => {
    const { path, uses } = await withQuota('race', { secrets: '10' });
    const replies = await Promise.all(Array.from({ length: 30 }, (_, n) => post(`${path}/secrets`, `s${n}`)));
    expect(replies.map(({ status }) => status).sort()).toEqual([
      ...Array(10).fill(201),
      ...Array(20).fill(403),
    ]);
    await uses({ secrets: '10' });
  });

  test('a dry run takes nothing, and a write that fails gives back what it took', async () => {
    const { path, quota, uses } = await withQuota('failed', { secrets: '2' });
    const before = await api.get(quota);
    await api.create(`${path}/secrets?dryRun=All`, 'a');
    expect(await api.get(quota)).toEqual(before);
    await api.create(`${path}/secrets`, 'a');
    expect((await post(`${path}/secrets`, 'a')).status).toBe(409);
    await uses({ secrets: '1' });
  });

  test('the status follows a change of the limits', async () => {
    const { quota, shows } = await withQuota('changed', { secrets: '2' });
    await api.patch(quota, { spec: { hard: { secrets: null, resourcequotas: '3' } } });
    await shows({ hard: { resourcequotas: '3' }, used: { resourcequotas: '1' } });
  });

  test('a resize is charged for what it adds', async () => {
    const { path, uses } = await withQuota('resized', { cpu: '2' });
    await api.create(`${path}/pods`, 'p', {}, { spec: { containers: [container('a', cpu('1'))] } });
    expect((await resize(`${path}/pods/p`, '2')).status).toBe(200);
    expect((await resize(`${path}/pods/p`, '3')).body.message).toContain('requested: cpu=1, used: cpu=2');
    await resize(`${path}/pods/p`, '500m');
    await uses({ cpu: '500m' });
  });

  test('a pod that enters a scope is charged in full', async () => {
    const { path } = await withQuota('scoped', { pods: '0' }, ['Terminating']);
    await api.create(`${path}/pods`, 'p', {}, { spec: { containers: [container('a')] } });
    const { body } = await patch(`${path}/pods/p`, { spec: { activeDeadlineSeconds: 5 } });
    expect(body.message).toContain('exceeded quota: q, requested: pods=1');
  });

  test('a custom resource is counted from when it is served', async () => {
    const name = 'count/toys.example.com';
    const { uses } = await withQuota('custom', { [name]: '1' });
    const schema = { openAPIV3Schema: { type: 'object' } };
    const versions = [{ name: 'v1', served: true, storage: true, schema }];
    const spec = {
      group: 'example.com',
      scope: 'Namespaced',
      names: { plural: 'toys', kind: 'Toy' },
      versions,
    };
    await api.create(
      '/apis/apiextensions.k8s.io/v1/customresourcedefinitions',
      'toys.example.com',
      {},
      { spec },
    );
    await uses({ [name]: '0' });
    const toy = (id) =>
      post('/apis/example.com/v1/namespaces/custom/toys', id, { apiVersion: 'example.com/v1', kind: 'Toy' });
    expect([(await toy('a')).status, (await toy('b')).status]).toEqual([201, 403]);
  });

  test('a LimitRange fills in init containers, and bounds a resize', async () => {
    const path = await namespace('ranged');
    await api.create(
      `${path}/limitranges`,
      'l',
      {},
      { spec: { limits: [{ type: 'Container', max: { cpu: '1' } }] } },
    );
    const spec = { containers: [container('a', cpu('1'))], initContainers: [container('i')] };
    const { metadata } = await api.create(`${path}/pods`, 'p', {}, { spec });
    expect(metadata.annotations['kubernetes.io/limit-ranger']).toBe(
      'LimitRanger plugin set: cpu request for init container i; cpu limit for init container i',
    );
    expect((await resize(`${path}/pods/p`, '2')).body.message).toBe(
      'pods "p" is forbidden: maximum cpu usage per Container is 1, but limit is 2',
    );
  });
});

describe('usage', () => {
  const usageOf = (evaluator, object, now = 0) => listOf(evaluator.usage({ metadata: {}, ...object }, now));

  test('a pod takes its peak and its overhead', () => {
    const initContainers = [
      container('side', cpu('1'), { restartPolicy: 'Always' }),
      container('init', cpu('3')),
    ];
    const containers = [
      container('a', { requests: { cpu: '2', 'example.com/gpu': '1', 'hugepages-2Mi': '4Mi' } }),
    ];
    expect(
      usageOf(pods, { spec: { initContainers, containers, overhead: { cpu: '100m', memory: '1Mi' } } }),
    ).toEqual({
      'count/pods': '1',
      pods: '1',
      cpu: '4100m',
      'requests.cpu': '4100m',
      'limits.cpu': '4100m',
      memory: '1Mi',
      'requests.memory': '1Mi',
      'requests.example.com/gpu': '1',
      'hugepages-2Mi': '4Mi',
      'requests.hugepages-2Mi': '4Mi',
    });
  });

  test('a pod holds its former size until it has shrunk', () => {
    const status = { containerStatuses: [{ name: 'a', resources: cpu('2') }] };
    expect(usageOf(pods, { spec: { containers: [container('a', cpu('1'))] }, status }).cpu).toBe('2');
  });

  test('a deleted pod holds its share until its grace period is over', () => {
    const metadata = { deletionTimestamp: '1970-01-01T00:00:30Z', deletionGracePeriodSeconds: 30 };
    expect([59_000, 61_000].map((now) => usageOf(pods, { metadata }, now).pods)).toEqual(['1', undefined]);
  });

  test('a claim of devices takes the largest of its alternatives', () => {
    const gpus = (count) => ({ deviceClassName: 'gpu', count });
    const spec = { devices: { requests: [{ exactly: gpus(2) }, { firstAvailable: [gpus(3), gpus(1)] }] } };
    expect(usageOf(deviceClaims, { spec })['gpu.deviceclass.resource.k8s.io/devices']).toBe('5');
  });
});

describe('verdicts', () => {
  const configured = (limitedResources) =>
    limitedResourcesOf({
      value: {
        apiVersion: 'apiserver.config.k8s.io/v1',
        kind: 'ResourceQuotaConfiguration',
        limitedResources,
      },
      folder: '.',
    });
  const judging =
    (evaluator, spec, quotas, rules = []) =>
    () => {
      const demand = {
        evaluator,
        object: { metadata: {}, spec },
        limited: configured(rules),
        refuse: (why) => new Error(why),
      };
      return judge(
        quotas.map((quota) => ({ metadata: { name: 'q' }, ...quota })),
        demand,
        new Set(),
        Date.now(),
      );
    };

  test('a quota whose usage is unknown admits nothing', () => {
    expect(judging(pods, {}, [{ status: { hard: { pods: '1', secrets: '1' } } }])).toThrow(
      /^status unknown for quota: q, resources: pods$/,
    );
  });

  test('a limited resource needs a quota that names it', () => {
    const name = 'gold.storageclass.storage.k8s.io/persistentvolumeclaims';
    const rules = [{ resource: 'persistentvolumeclaims', matchContains: ['gold.'] }];
    const claim = (...quotas) => judging(volumeClaims, { storageClassName: 'gold' }, quotas, rules);
    expect(claim()).toThrow(`insufficient quota to consume: ${name}`);
    expect(claim({ status: { hard: { [name]: '1' }, used: { [name]: '0' } } })()).toHaveLength(1);
  });

  test('a limited scope needs a quota in that scope', () => {
    const scopes = [{ scopeName: 'PriorityClass', operator: 'In', values: ['a', 'b'] }];
    const pod = (priorityClassName, ...quotas) =>
      judging(pods, { priorityClassName }, quotas, [{ resource: 'pods', matchScopes: scopes }]);
    expect(pod('a')).toThrow('insufficient quota to match these scopes: [{PriorityClass In [a b]}]');
    expect(pod('a', { spec: { scopeSelector: { matchExpressions: scopes } } })).not.toThrow();
    expect(pod('c')).not.toThrow();
  });

  test.each([
    [{}, 'needs a "resource"'],
    [{ resource: 'pods', matchContain: [] }, 'unknown key "matchContain"'],
    [{ resource: 'pods', matchScopes: [{ scopeName: 'Other' }] }, '"scopeName" must be one of'],
  ])('the rule %j is refused', (rule, why) => expect(() => configured([rule])).toThrow(why));
});
