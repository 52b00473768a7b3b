import { afterEach, expect, test, vi } from 'vitest';
import { openKeychain } from '../../../server/credentials/keychain.js';
import { shareKeychain } from '../../../server/credentials/shared-keychain.js';
import { eventually } from '../controllers/cluster.js';
import { cluster } from './cluster.js';

const [A, B] = [{ advertiseAddress: '192.0.2.1' }, { advertiseAddress: '192.0.2.2' }];
const LEASES = '/apis/coordination.k8s.io/v1/namespaces/kube-system/leases';
const IDENTITIES = `${LEASES}?labelSelector=apiserver.kubernetes.io/identity`;
const CRDS = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';
const DEFAULT = '/api/v1/namespaces/default';

const named = (name, fields) => ({ metadata: { name }, ...fields });
const crd = (plural, group, kind) =>
  named(`${plural}.${group}`, {
    spec: {
      group,
      scope: 'Cluster',
      names: { plural, kind },
      versions: [
        { name: 'v1', served: true, storage: true, schema: { openAPIV3Schema: { type: 'object' } } },
      ],
    },
  });

async function listed({ call }) {
  const { subsets = [] } = await call('GET', `${DEFAULT}/endpoints/kubernetes`);
  const slice = await call('GET', '/apis/discovery.k8s.io/v1/namespaces/default/endpointslices/kubernetes');
  const addresses = subsets.flatMap((subset) => subset.addresses.map(({ ip }) => ip));
  expect((slice.endpoints ?? []).flatMap((endpoint) => endpoint.addresses)).toEqual(addresses);
  return addresses;
}

/** Holds back a replica's writes under a prefix. `reached` resolves at the first. */
function hold({ link }, prefix) {
  let arrive, release;
  const reached = new Promise((resolve) => (arrive = resolve));
  const released = new Promise((resolve) => (release = resolve));
  link.beforeWrite = (key) => key.startsWith(prefix) && (arrive(), released);
  return { reached, release };
}

const fakeClock = () =>
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance', 'Date'],
  });
afterEach(() => vi.useRealTimers());

test('replicas that start at once elect one leader, list themselves, and hand over when they stop', async () => {
  const { start } = cluster();
  const both = await Promise.all([start(A), start(B)]);
  expect(both.filter(({ leads }) => leads())).toHaveLength(1);
  const [leader, other] = both[0].leads() ? both : both.toReversed();
  await eventually(async () => expect(await listed(other)).toEqual(['192.0.2.1', '192.0.2.2']));
  const { items } = await other.call('GET', IDENTITIES);
  expect(items.map(({ metadata }) => metadata.name)).toEqual(
    Array(2).fill(expect.stringMatching(/^apiserver-[a-z2-7]{26}$/)),
  );

  await leader.leave();
  expect(await listed(other)).toHaveLength(1);
  expect(leader.leads()).toBe(true);
  await leader.stop();
  await eventually(() => expect(other.leads()).toBe(true));
  expect((await other.call('GET', IDENTITIES)).items).toHaveLength(1);
  await other.call('POST', '/api/v1/namespaces', named('later'));
  await eventually(() => other.call('GET', '/api/v1/namespaces/later/serviceaccounts/default'));
});

test('a leader that is cut off stops before another leads, and is unlisted and collected', async () => {
  fakeClock();
  const { start } = cluster();
  const [a, b] = [await start(A), await start(B)];
  const { release } = hold(a, '/');
  await vi.advanceTimersByTimeAsync(11_000);
  expect([a.leads(), b.leads()]).toEqual([false, false]);
  await vi.advanceTimersByTimeAsync(10_000);
  expect([a.leads(), b.leads()]).toEqual([false, true]);
  expect(await listed(b)).toEqual(['192.0.2.2']);
  vi.setSystemTime(Date.now() + 3_600_000);
  await vi.advanceTimersByTimeAsync(10_000);
  expect((await b.call('GET', IDENTITIES)).items).toHaveLength(1);

  release();
  await vi.advanceTimersByTimeAsync(5000);
  expect([a.leads(), b.leads()]).toEqual([false, true]);
  expect(await listed(b)).toHaveLength(2);
});

test('a single server lists itself, holds no Lease, and then writes nothing', async () => {
  fakeClock();
  const { start, store } = cluster();
  const server = await start({ ...A, controllers: 'none' }, store);
  expect(await listed(server)).toEqual(['192.0.2.1']);
  expect((await server.call('GET', LEASES)).items).toEqual([]);
  const [after, keys] = [await store.revision(), []];
  await vi.advanceTimersByTimeAsync(60_000);
  await server.call('POST', `${DEFAULT}/configmaps`, named('last'));
  for await (const { changes } of store.watch('/', { after, until: await store.revision() }))
    keys.push(...changes.map(({ key }) => key));
  expect(keys.filter((key) => /endpoint|lease|^\/replicas/.test(key))).toEqual([]);
});

test.each([{}, { ...A, endpointReconcilerType: 'none' }])('nothing is listed with %o', async (options) => {
  const { call } = await cluster().start(options);
  expect((await call('GET', `${DEFAULT}/endpoints`)).items).toEqual([]);
});

test('a recount waits for a create that another replica has charged', async () => {
  const { start } = cluster();
  const [a, b] = [await start(A), await start(B)];
  const used = async () => (await a.call('GET', `${DEFAULT}/resourcequotas/one`)).status.used.secrets;
  await a.call('POST', `${DEFAULT}/resourcequotas`, named('one', { spec: { hard: { secrets: '1' } } }));
  await eventually(async () => expect(await used()).toBe('0'));
  const { reached, release } = hold(b, '/registry/core/secrets/');
  const slow = b.call('POST', `${DEFAULT}/secrets`, named('slow'));
  await reached;
  // Another quota is counted meanwhile, so the controller has had its chance at the first.
  const beside = '/api/v1/namespaces/kube-public/resourcequotas';
  await a.call('POST', beside, named('beside', { spec: { hard: { secrets: '1' } } }));
  await eventually(async () => expect((await a.call('GET', `${beside}/beside`)).status.used).toBeDefined());
  await expect(a.call('POST', `${DEFAULT}/secrets`, named('fast'))).rejects.toThrow('exceeded quota');
  release();
  await slow;
  await b.call('DELETE', `${DEFAULT}/secrets/slow`);
  await eventually(async () => expect(await used()).toBe('0'));
});

test('a create that the deletion of its CRD overtakes on another replica leaves nothing', async () => {
  const { start, store } = cluster();
  const [a, b] = [await start(A), await start(B)];
  await a.call('POST', CRDS, crd('cats', 'example.com', 'Cat'));
  const { reached, release } = hold(b, '/registry/example.com/');
  const cat = named('late', { apiVersion: 'example.com/v1', kind: 'Cat' });
  const late = b.call('POST', '/apis/example.com/v1/cats', cat);
  await reached;
  await a.call('DELETE', `${CRDS}/cats.example.com`);
  await eventually(async () => expect((await a.call('GET', CRDS)).items).toEqual([]));
  release();
  await expect(late).rejects.toThrow('custom resource definition is terminating');
  expect(await store.count('/registry/example.com/', { revision: await store.revision() })).toBe(0);
});

test('replicas agree on credentials that no flag gave, and no CRD reaches them', async () => {
  const { start, store } = cluster();
  const given = { serviceAccountSigningKeyFile: 'given.key' };
  const keychains = await Promise.all([0, 1].map(() => shareKeychain(store, openKeychain(undefined), given)));
  const [first, second] = keychains.map(({ read }) => ['admin.token', 'ca.crt', 'ca.key'].map(read));
  expect(first).toEqual(Array(3).fill(expect.any(String)));
  expect(second).toEqual(first);
  expect(keychains[0].read('service-account.key')).toBeUndefined();

  const { call } = await start(A);
  await call('POST', CRDS, crd('credentials', 'kindsmith.internal', 'Key'));
  await expect(call('GET', '/apis/kindsmith.internal/v1/credentials')).rejects.toMatchObject({ code: 404 });
  await call('DELETE', `${CRDS}/credentials.kindsmith.internal`);
  await eventually(async () => expect((await call('GET', CRDS)).items).toEqual([]));
  expect(await store.count('/registry/kindsmith.internal/', { revision: await store.revision() })).toBe(3);
});
