import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';
import { testProject } from '../../support/project.js';
import { testServe } from '../../support/serve.js';

const SERVICES = '/api/v1/namespaces/default/services';
const numbers = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const sorted = (values) => values.toSorted((a, b) => a - b);
const hostPart = ({ spec }) => Number(spec.clusterIP.split('.')[3]);

function servicesOf(client) {
  const create = (name, spec, query = '') =>
    client.post(SERVICES + query, { metadata: { name }, spec: { ports: [{ port: 80 }], ...spec } });
  return {
    client,
    create,
    race: (prefix, count, spec) => Promise.all(numbers(1, count).map((i) => create(`${prefix}${i}`, spec))),
    patch: (name, spec) =>
      client.request(
        'PATCH',
        `${SERVICES}/${name}`,
        { spec },
        { 'content-type': 'application/merge-patch+json' },
      ),
    remove: (name) => client.request('DELETE', `${SERVICES}/${name}`),
    list: async () => (await client.get(SERVICES)).body.items,
  };
}

async function start(options) {
  const server = await startServer({ kubernetes: true, storageBackend: 'memory', securePort: 0, ...options });
  const client = connectClient(server.kubeconfig);
  onTestFinished(() => server.close().finally(client.close));
  return servicesOf(client);
}

test('racing requests fill a range exactly, and the rest are told that it is full', async () => {
  const { race, list, remove, create } = await start({ serviceClusterIpRange: '10.1.0.0/26' });
  const refused = (await race('s', 70)).filter(({ status }) => status !== 201);
  expect(refused.map(({ body }) => body.message)).toEqual(
    Array(9).fill('Internal error occurred: failed to allocate a serviceIP: range is full'),
  );
  const all = await list();
  expect(sorted(all.map(hostPart))).toEqual(numbers(1, 62));
  await remove(all[5].metadata.name);
  expect((await create('late')).body.spec.clusterIP).toBe(all[5].spec.clusterIP);
});

test('the lowest addresses and ports are given out last', async () => {
  const { race } = await start({ serviceClusterIpRange: '10.1.0.0/27', serviceNodePortRange: '100-129' });
  const made = (await race('s', 14, { type: 'NodePort' })).map(({ body }) => body);
  expect(sorted(made.map(hostPart))).toEqual(numbers(17, 30));
  expect(sorted(made.map(({ spec }) => spec.ports[0].nodePort))).toEqual(numbers(116, 129));
});

test('one of many requests for an address gets it', async () => {
  const { race } = await start();
  const replies = await race('s', 10, { clusterIP: '10.0.0.9' });
  expect(replies.filter(({ body }) => /already allocated/.test(body.message))).toHaveLength(9);
  expect(replies.filter(({ status }) => status === 201)).toHaveLength(1);
});

test('dry runs and refused requests hold nothing, and a change of type releases ports', async () => {
  const { create, patch } = await start({ serviceNodePortRange: '100+1' });
  const both = { type: 'LoadBalancer', externalTrafficPolicy: 'Local' };
  expect((await create('a', both, '?dryRun=All')).status).toBe(201);
  expect((await create('a', { ...both, sessionAffinity: 'x' })).status).toBe(422);
  const { spec } = (await create('a', both)).body;
  expect(sorted([spec.ports[0].nodePort, spec.healthCheckNodePort])).toEqual([100, 101]);
  expect((await create('b', { type: 'NodePort' })).body.message).toMatch(/nodePort: range is full/);
  await patch('a', { type: 'ClusterIP' });
  expect((await create('b', both)).status).toBe(201);
});

test('a Service gains and gives up a second family', async () => {
  const { client, create, patch, list } = await start({ serviceClusterIpRange: 'fd00::/64,10.1.0.0/24' });
  expect((await list())[0].spec.clusterIPs).toEqual(['fd00::1']);
  expect((await client.get('/apis/networking.k8s.io/v1/servicecidrs/kubernetes')).body).toMatchObject({
    spec: { cidrs: ['fd00::/64', '10.1.0.0/24'] },
    status: { conditions: [{ type: 'Ready', status: 'True' }] },
  });
  await create('a', { clusterIP: 'FD00::9' });
  expect((await create('b', { clusterIP: 'fd00:0::9' })).status).toBe(422);
  const { spec } = (await patch('a', { ipFamilyPolicy: 'RequireDualStack' })).body;
  expect(spec.ipFamilies).toEqual(['IPv6', 'IPv4']);
  expect((await create('b', { clusterIP: spec.clusterIPs[1] })).status).toBe(422);
  await patch('a', { ipFamilyPolicy: 'SingleStack' });
  expect((await create('b', { clusterIP: spec.clusterIPs[1] })).status).toBe(201);
});

test('no other Service gets the first address, even while the kubernetes Service is gone', async () => {
  const { create, race, remove } = await start({ serviceClusterIpRange: '10.1.0.0/29' });
  await remove('kubernetes');
  expect((await create('a', { clusterIP: '10.1.0.1' })).status).toBe(422);
  const made = (await race('s', 6)).filter(({ status }) => status === 201);
  expect(sorted(made.map(({ body }) => hostPart(body)))).toEqual(numbers(2, 6));
});

test('a kill amid writes neither shares nor leaks an address', async () => {
  const { root } = testProject();
  const args = ['--kubernetes', '--service-cluster-ip-range', '10.1.0.0/26'];
  const first = await testServe(root, { args });
  const { create, remove } = servicesOf(first.client);
  const kept = (await create('kept')).body;
  const churn = numbers(1, 40).map((i) => create(`a${i}`).then(() => i % 2 && remove(`a${i}`)));
  const ended = Promise.allSettled(churn);
  await churn[0];
  await first.stop('SIGKILL');
  await ended;

  const { race, list } = servicesOf((await testServe(root, { args })).client);
  await race('b', 62);
  const all = await list();
  expect(all).toContainEqual(expect.objectContaining({ spec: kept.spec }));
  expect(sorted(all.map(hostPart))).toEqual(numbers(1, 62));
});

test.each([
  ['serviceClusterIpRange', '10.0.0.0/30'],
  ['serviceClusterIpRange', '10.0.0.0/16,10.1.0.0/16'],
  ['serviceClusterIpRange', '10.0.0.0/16,x'],
  ['serviceNodePortRange', '2-1'],
  ['serviceNodePortRange', '65535+1'],
])('%s refuses %s', async (option, text) => {
  await expect(start({ [option]: text })).rejects.toThrow(/--service-.*-range must be/);
});
