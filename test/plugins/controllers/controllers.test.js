import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CONTROLLER_NAMES } from '../../../plugins/controllers/names.js';
import { testServe } from '../../support/serve.js';
import { eventually, HOLD, refTo, start, verbsOf } from './cluster.js';

const MAPS = '/api/v1/namespaces/default/configmaps';
const FOREGROUND = { propagationPolicy: 'Foreground' };

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'kindsmith-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

describe('--controllers', () => {
  const GC = 'garbage-collector';
  test.each([
    [{}, [GC, 'namespace', 'serviceaccount', 'clusterrole-aggregation']],
    [{ controllers: 'none' }, []],
    [
      { controllers: '*,-garbage-collector-controller,-serviceaccount' },
      ['namespace', 'clusterrole-aggregation'],
    ],
    [{ controllers: 'garbagecollector,pv-protection' }, [GC]],
    [{ controllers: 'pv-protection', kubernetes: true }, ['persistentvolume-protection']],
    [{ controllers: 'resourcequota', kubernetes: true }, ['resourcequota']],
  ])('%j runs %j', async (options, expected) => {
    const { body } = await (await start(options)).client.get('/readyz?verbose');
    const names = [...body.matchAll(/poststarthook\/(\S+) ok/g)].map(([, name]) => name);
    expect(names.filter((name) => CONTROLLER_NAMES.includes(name))).toEqual(
      expected.map((name) => `${name}-controller`),
    );
  });

  test('an unknown name is refused, with the known ones', async () => {
    await expect(start({ controllers: '*,-deployment' })).rejects.toThrow(
      /--controllers must be .*namespace-controller/,
    );
  });

  test('a controller that is off does nothing, and catches up once it is on', async () => {
    const options = { dataDir: folder(), storageBackend: 'lmdb' };
    const first = await start({ ...options, controllers: '*,-namespace' });
    const namespace = await first.namespace('a');
    await first.remove(namespace);
    await first.settle();
    expect((await first.get(namespace)).status).toEqual({ phase: 'Terminating' });
    await first.close();
    await (await start(options)).gone(namespace);
  });

  test('controllers go on after a reload', async () => {
    const api = await start();
    await api.server.reload({ groups: [], plugins: [] });
    await api.settle();
    await eventually(() => api.get('/api/v1/namespaces/default/serviceaccounts/default'));
  });
});

describe('garbage collection', () => {
  test.each([1, 2, 3])('foreground deletion ends in a cycle of %i', async (length) => {
    const api = await start();
    const ring = [];
    for (let at = 0; at < length; at++) ring.push(await api.create(MAPS, `m${at}`));
    for (let at = 0; at < length; at++)
      await api.patch(`${MAPS}/m${at}`, { metadata: { ownerReferences: [refTo(ring.at(at - 1))] } });
    await api.remove(`${MAPS}/m0`, FOREGROUND);
    await eventually(async () => expect((await api.get(MAPS)).items).toEqual([]));
  });

  test('an owner that is named through a view is found', async () => {
    const api = await start();
    const events = '/api/v1/namespaces/default/events';
    const event = await api.create(events, 'e', {}, { involvedObject: { namespace: 'default' } });
    await api.create(MAPS, 'a', { ownerReferences: [{ ...refTo(event), apiVersion: 'events.k8s.io/v1' }] });
    await api.settle();
    expect(await api.statusOf(`${MAPS}/a`)).toBe(200);
    await api.remove(`${events}/e`);
    await api.gone(`${MAPS}/a`);
  });

  test('a missing owner counts once its kind is served', async () => {
    const api = await start({ kubernetes: true });
    await api.create(MAPS, 'a', {
      ownerReferences: [{ apiVersion: 'example.com/v1', kind: 'Ghost', name: 'g', uid: 'g' }],
    });
    await api.settle();
    expect(await api.statusOf(`${MAPS}/a`)).toBe(200);
    const versions = [
      { name: 'v1', served: true, storage: true, schema: { openAPIV3Schema: { type: 'object' } } },
    ];
    const spec = {
      group: 'example.com',
      scope: 'Namespaced',
      names: { kind: 'Ghost', plural: 'ghosts' },
      versions,
    };
    await api.create(
      '/apis/apiextensions.k8s.io/v1/customresourcedefinitions',
      'ghosts.example.com',
      {},
      { spec },
    );
    await api.gone(`${MAPS}/a`);
  });

  test('a dependent that is adopted while it is being collected stays', async () => {
    let adopt;
    const admission = {
      validate: ({ operation, name }) => (operation === 'DELETE' && name === 'a' ? adopt() : undefined),
    };
    const api = await start({ plugins: [{ name: 'adopter', admission }] });
    const [first, second] = [await api.create(MAPS, 'first'), await api.create(MAPS, 'second')];
    await api.create(MAPS, 'a', { ownerReferences: [refTo(first)] });
    const adopted = new Promise((resolve) => {
      adopt = () => api.patch(`${MAPS}/a`, { metadata: { ownerReferences: [refTo(second)] } }).then(resolve);
    });
    await api.remove(`${MAPS}/first`);
    await adopted;
    await api.settle();
    expect(await api.statusOf(`${MAPS}/a`)).toBe(200);
  });
});

describe('namespace deletion', () => {
  test('pods get their grace period, and the rest waits for them', async () => {
    const api = await start({ kubernetes: true });
    const namespace = await api.namespace('a');
    await api.create(`${namespace}/configmaps`, 'm');
    await api.create(
      `${namespace}/pods`,
      'p',
      {},
      { spec: { nodeName: 'n', containers: [{ name: 'c', image: 'c' }] } },
    );
    await api.remove(namespace);
    await eventually(async () => expect((await api.get(namespace)).status.conditions).toHaveLength(5));
    expect((await api.get(`${namespace}/pods/p`)).metadata.deletionGracePeriodSeconds).toBe(30);
    expect(await api.statusOf(`${namespace}/configmaps/m`)).toBe(200);
    await api.remove(`${namespace}/pods/p`, { gracePeriodSeconds: 0 });
    await api.gone(namespace);
  });

  test('a create that is stored after its namespace has gone leaves nothing', async () => {
    const admission = {
      async validate({ operation, name }) {
        if (operation === 'CREATE' && name === 'late')
          await api.remove(namespace).then(() => api.gone(namespace));
      },
    };
    const api = await start({ plugins: [{ name: 'slow', admission }] });
    const namespace = await api.namespace('a');
    await api.create(`${namespace}/configmaps`, 'late', { finalizers: [HOLD] });
    await api.gone(`${namespace}/configmaps/late`);
  });
});

test('objects of a kind that is not served go with their namespace, and can be orphaned', async () => {
  const options = { dataDir: folder(), storageBackend: 'lmdb' };
  const limits = (namespace) => `/api/v1/namespaces/${namespace}/limitranges`;
  const first = await start({ ...options, kubernetes: true });
  const namespace = await first.namespace('a');
  await first.create(limits('a'), 'doomed');
  await first.create(limits('default'), 'spared', {
    ownerReferences: [refTo(await first.create(MAPS, 'owner'))],
  });
  await first.close();

  const second = await start({ ...options, runtimeConfig: 'api/v1/limitranges=false' });
  await second.remove(namespace);
  await second.remove(`${MAPS}/owner`, { propagationPolicy: 'Orphan' });
  await Promise.all([second.gone(namespace), second.gone(`${MAPS}/owner`)]);
  await second.namespace('a');
  await second.close();

  const third = await start({ ...options, kubernetes: true });
  expect((await third.get(limits('a'))).items).toEqual([]);
  expect((await third.get(`${limits('default')}/spared`)).metadata).not.toHaveProperty('ownerReferences');
});

test('an aggregated ClusterRole follows the roles that it selects, through other aggregates', async () => {
  const api = await start();
  const roles = '/apis/rbac.authorization.k8s.io/v1/clusterroles';
  const rule = (resource) => ({ verbs: ['get'], apiGroups: [''], resources: [resource] });
  const selecting = (tier) => ({ aggregationRule: { clusterRoleSelectors: [{ matchLabels: { tier } }] } });
  const hasRules = (rules) =>
    eventually(async () => expect((await api.get(`${roles}/top`)).rules ?? []).toEqual(rules));
  await api.create(roles, 'top', {}, selecting('middle'));
  await api.create(roles, 'middle', { labels: { tier: 'middle' } }, selecting('low'));
  await api.create(roles, 'b', { labels: { tier: 'low' } }, { rules: [rule('secrets'), rule('pods')] });
  await api.create(roles, 'a', { labels: { tier: 'low' } }, { rules: [rule('pods')] });
  await hasRules([rule('pods'), rule('secrets')]);
  await api.remove(`${roles}/b`);
  await hasRules([rule('pods')]);
  await api.remove(`${roles}/a`);
  await hasRules([]);
});

test('a claim is released once no scheduled pod uses it, and a volume once it is not bound', async () => {
  const api = await start({ kubernetes: true });
  const [claims, pods] = ['persistentvolumeclaims', 'pods'].map(
    (plural) => `/api/v1/namespaces/default/${plural}`,
  );
  const volumes = '/api/v1/persistentvolumes';
  const [accessModes, size] = [['ReadWriteOnce'], { storage: '1Gi' }];
  await api.create(
    claims,
    'c',
    { finalizers: ['kubernetes.io/pvc-protection'] },
    { spec: { accessModes, resources: { requests: size } } },
  );
  await api.create(
    volumes,
    'v',
    { finalizers: ['kubernetes.io/pv-protection'] },
    { spec: { accessModes, capacity: size, hostPath: { path: '/v' } } },
  );
  await api.patch(`${volumes}/v/status`, { status: { phase: 'Bound' } });
  const spec = {
    containers: [{ name: 'c', image: 'c' }],
    volumes: [{ name: 'v', persistentVolumeClaim: { claimName: 'c' } }],
  };
  await api.create(pods, 'pending', {}, { spec });
  await api.create(pods, 'scheduled', {}, { spec: { ...spec, nodeName: 'n' } });
  await Promise.all([api.remove(`${claims}/c`), api.remove(`${volumes}/v`)]);
  await api.settle();
  expect([await api.statusOf(`${claims}/c`), await api.statusOf(`${volumes}/v`)]).toEqual([200, 200]);
  await api.remove(`${pods}/scheduled`, { gracePeriodSeconds: 0 });
  await api.patch(`${volumes}/v/status`, { status: { phase: 'Released' } });
  await Promise.all([api.gone(`${claims}/c`), api.gone(`${volumes}/v`)]);
});

test('work that a SIGKILL cuts short is finished after a restart', async () => {
  const [cwd, COUNT] = [folder(), 300];
  const first = await testServe(cwd);
  const before = verbsOf(first.client);
  const names = ['namespace', 'background', 'foreground', 'orphan'];
  const maps = (name) => `/api/v1/namespaces/${name}/configmaps`;
  for (const name of names) {
    await before.namespace(name);
    const ownerReferences = [refTo(await before.create(maps(name), 'owner'))];
    await Promise.all(
      Array.from({ length: COUNT }, (_, at) => before.create(maps(name), `m${at}`, { ownerReferences })),
    );
  }
  await Promise.all([
    before.remove('/api/v1/namespaces/namespace'),
    before.remove(`${maps('background')}/owner`),
    before.remove(`${maps('foreground')}/owner`, FOREGROUND),
    before.remove(`${maps('orphan')}/owner`, { propagationPolicy: 'Orphan' }),
  ]);
  await before.gone(`${maps('namespace')}/m0`);
  await first.stop('SIGKILL');

  const idle = await start({
    dataDir: join(cwd, '.kindsmith/data'),
    storageBackend: 'lmdb',
    controllers: 'none',
  });
  expect((await idle.get('/api/v1/configmaps')).items.length).toBeGreaterThan(COUNT + 1);
  await idle.close();

  const after = await start({ dataDir: join(cwd, '.kindsmith/data'), storageBackend: 'lmdb' });
  await after.gone('/api/v1/namespaces/namespace');
  await eventually(async () => {
    const left = await Promise.all(names.map(async (name) => (await after.get(maps(name))).items));
    expect(left.map((items) => items.length)).toEqual([0, 0, 0, COUNT]);
    expect(left[3].filter(({ metadata }) => metadata.ownerReferences)).toEqual([]);
  });
}, 60_000);
