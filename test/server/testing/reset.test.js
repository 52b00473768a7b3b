import { expect, onTestFinished } from 'vitest';
import { configMaps, namespaces, services } from '../../../generated/core/v1/client.js';
import { startServer } from '../../../server/testing/index.js';
import { testWithServer } from '../../../server/testing/vitest.js';
import { call, crdOf, CRDS, gadget, GADGETS } from './gadgets.js';

const errors = [];
const logger = { info() {}, error: (...entry) => errors.push(entry) };
const test = testWithServer({ kubernetes: true, crds: crdOf(), logger });
const finalizers = ['example.com/hold'];

test.afterEach(() => expect(errors.splice(0)).toEqual([]));

/** What the first test touches, without resource versions, once housekeeping is done. */
async function everything(server) {
  await server.snapshot();
  const paths = [
    CRDS,
    GADGETS,
    '/api/v1/configmaps',
    '/apis/apiregistration.k8s.io/v1/apiservices',
    '/apis/admissionregistration.k8s.io/v1/validatingwebhookconfigurations',
    '/apis/rbac.authorization.k8s.io/v1/clusterroles',
  ];
  const objects = (await Promise.all(paths.map((path) => call(server, 'GET', path)))).flatMap(
    ({ items }) => items,
  );
  for (const { metadata } of objects) delete metadata.resourceVersion;
  return objects;
}

test('reset is not held up by finalizers, CRDs or webhooks', async ({ server }) => {
  await call(server, 'POST', GADGETS, gadget({ name: 'held', finalizers }));
  await call(server, 'DELETE', '/apis/rbac.authorization.k8s.io/v1/clusterroles/system:heapster');
  const [snapshot, before] = [await server.snapshot(), await everything(server)];

  await call(server, 'DELETE', `${CRDS}/gadgets.example.com`);
  await call(server, 'POST', CRDS, crdOf('Bolt'));
  await configMaps(server.client).create({ metadata: { name: 'late', finalizers } });
  await call(server, 'POST', '/apis/admissionregistration.k8s.io/v1/validatingwebhookconfigurations', {
    metadata: { name: 'refuse' },
    webhooks: [
      {
        name: 'refuse.example.com',
        clientConfig: { url: server.url },
        rules: [{ operations: ['*'], apiGroups: [''], apiVersions: ['*'], resources: ['configmaps'] }],
        sideEffects: 'None',
        admissionReviewVersions: ['v1'],
      },
    ],
  });
  await expect(configMaps(server.client).delete('late')).rejects.toThrow('failed calling webhook');

  await server.reset(snapshot);
  expect(await everything(server)).toEqual(before);
  await call(server, 'POST', GADGETS, gadget({ name: 'new' }));
  const { metadata } = await configMaps(server.client).create({ metadata: { name: 'late' } });
  expect(Number(metadata.resourceVersion)).toBeGreaterThan(Number(snapshot.resourceVersion));
});

test('housekeeping that is under way does nothing to what comes back', async ({ server }) => {
  const maps = configMaps(server.client, 'team');
  await namespaces(server.client).create({ metadata: { name: 'team' } });
  const { uid } = (await maps.create({ metadata: { name: 'owner' } })).metadata;
  const ownerReferences = [{ apiVersion: 'v1', kind: 'ConfigMap', name: 'owner', uid }];
  for (let index = 0; index < 20; index++)
    await maps.create({ metadata: { name: `m${index}`, ownerReferences } });
  const snapshot = await server.snapshot();
  for (const remove of [() => maps.delete('owner'), () => namespaces(server.client).delete('team')]) {
    await remove();
    await server.reset(snapshot);
    await server.snapshot();
    expect((await maps.list()).items).toHaveLength(21);
  }
});

test('claims go back to their holders', async ({ server }) => {
  const api = services(server.client);
  const spec = (nodePort) => ({ type: 'NodePort', ports: [{ port: 80, nodePort }] });
  await api.create({ metadata: { name: 'a' }, spec: spec(30001) });
  await api.create({ metadata: { name: 'b' }, spec: spec(30002) });
  const snapshot = await server.snapshot();
  for (const [name, port] of [
    ['a', 30003],
    ['b', 30001],
    ['a', 30002],
  ])
    await api.patch(name, { spec: spec(port) });
  await server.reset(snapshot);
  expect((await api.get('a')).spec.ports[0].nodePort).toBe(30001);
  await expect(api.create({ metadata: { name: 'c' }, spec: spec(30002) })).rejects.toThrow(
    'already allocated',
  );
});

test('open informers converge, and faults and requests are cleared', async ({ server }) => {
  const maps = configMaps(server.client);
  for (const name of ['changed', 'deleted']) await maps.create({ metadata: { name }, data: { v: '1' } });
  const user = await server.user('reader', { roles: ['view'] });
  const snapshot = await server.snapshot();
  const informer = configMaps(user.client).inform({});
  const seen = () =>
    informer
      .list()
      .map(({ metadata, data }) => `${metadata.name}=${data.v}`)
      .sort();
  await maps.patch('changed', { data: { v: '2' } });
  await maps.delete('deleted');
  await maps.create({ metadata: { name: 'added' }, data: { v: '2' } });
  await expect.poll(seen).toEqual(['added=2', 'changed=2']);
  server.faults.inject({ type: 'error', verb: 'create' });

  await server.reset(snapshot);
  expect(server.requests.list().filter(({ verb }) => verb !== 'watch')).toEqual([]);
  await maps.create({ metadata: { name: 'later' }, data: { v: '3' } });
  await expect.poll(seen).toEqual(['changed=1', 'deleted=1', 'later=3']);
  await informer.stop();

  await server.reset();
  expect((await maps.list()).items).toEqual([]);
  await expect(server.reset({ ...snapshot })).rejects.toThrow("this server's snapshot()");
});

test('a write that began before a reset is not stored after it', async () => {
  let arrive, release;
  const arrived = new Promise((resolve) => (arrive = resolve));
  const validate = ({ name }) =>
    name === 'slow' ? new Promise((resolve) => arrive((release = resolve))) : undefined;
  const server = await startServer({ plugins: [{ name: 'slow', admission: { validate } }] });
  onTestFinished(server.close);
  const write = configMaps(server.client).create({ metadata: { name: 'slow' } });
  await arrived;
  await server.reset();
  release();
  await expect(write).rejects.toMatchObject({ code: 503 });
  expect(await configMaps(server.client).find('slow')).toBeUndefined();
});
