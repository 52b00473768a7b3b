import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';
import { eventually, start } from '../controllers/cluster.js';

const SCHEMAS = '/apis/flowcontrol.apiserver.k8s.io/v1/flowschemas';
const LEVELS = '/apis/flowcontrol.apiserver.k8s.io/v1/prioritylevelconfigurations';
const DUMPS = '/debug/api_priority_and_fairness';
const CONFIG_MAPS = '/api/v1/namespaces/default/configmaps';
const AUTO_UPDATE = 'apf.kubernetes.io/autoupdate-spec';
const ALICE = { 'impersonate-user': 'alice' };

/** A server with one seat for each level, in which a new ConfigMap keeps its seat until `letGo`. */
async function crowded(options) {
  let [letGo, entered] = [];
  const released = new Promise((resolve) => (letGo = resolve));
  const seated = new Promise((resolve) => (entered = resolve));
  async function validate({ resource }, { client }) {
    if (resource.plural !== 'configmaps') return;
    const { status, body } = await client.send({ method: 'GET', path: CONFIG_MAPS, headers: ALICE });
    await text(body);
    entered(status);
    await released;
  }
  const cluster = await start({
    authorizationMode: 'AlwaysAllow',
    maxRequestsInflight: 1,
    maxMutatingRequestsInflight: 1,
    plugins: [{ name: 'hold', admission: { validate } }],
    ...options,
  });
  const { client } = cluster;
  const write = () => client.post(CONFIG_MAPS, { metadata: { generateName: 'a-' } }, ALICE);
  return {
    ...cluster,
    write,
    async occupy() {
      const answer = write();
      return { ownStatus: await seated, leave: () => (letGo(), answer) };
    },
    async route(limitResponse) {
      const level = await cluster.create(
        LEVELS,
        'small',
        {},
        { spec: { type: 'Limited', limited: { limitResponse } } },
      );
      const resourceRules = [{ verbs: ['*'], apiGroups: [''], resources: ['*'], namespaces: ['*'] }];
      const rules = [{ subjects: [{ kind: 'User', user: { name: 'alice' } }], resourceRules }];
      await cluster.create(
        SCHEMAS,
        'alice',
        {},
        { spec: { priorityLevelConfiguration: { name: 'small' }, rules } },
      );
      await eventually(async () => {
        const { headers } = await client.get(CONFIG_MAPS, ALICE);
        expect(headers['x-kubernetes-pf-prioritylevel-uid']).toBe(level.metadata.uid);
      });
    },
    shows: (name, expected) =>
      eventually(async () => {
        const { body } = await client.get(`${DUMPS}/dump_priority_levels`);
        const [heading, ...rows] = body.split('\n').map((line) => line.split(/, +/));
        const row = rows.find(([first]) => first === name);
        expect(Object.fromEntries(heading.map((key, at) => [key, row[at]]))).toMatchObject(expected);
      }),
  };
}

const ONE_PLACE = { type: 'Queue', queuing: { queues: 1, handSize: 1, queueLengthLimit: 1 } };

test('a full level that rejects answers 429, but not to watches under way, other levels or the server itself', async () => {
  const { client, route, occupy } = await crowded();
  await route({ type: 'Reject' });
  const watch = await client.open('GET', `${CONFIG_MAPS}?watch=1`, undefined, ALICE);
  const { ownStatus, leave } = await occupy();
  expect([watch.status, ownStatus]).toEqual([200, 200]);
  expect(await client.get(CONFIG_MAPS, ALICE)).toMatchObject({
    status: 429,
    headers: { 'retry-after': '1' },
  });
  expect((await client.get(CONFIG_MAPS, { 'impersonate-user': 'bob' })).status).toBe(200);
  expect((await leave()).status).toBe(201);
  expect((await client.get(CONFIG_MAPS, ALICE)).status).toBe(200);
  watch.stream.close();
});

test('a queued request waits for a seat, even if its level is deleted, and a full queue refuses', async () => {
  const { client, route, occupy, shows, remove } = await crowded();
  await route(ONE_PLACE);
  const { leave } = await occupy();
  const queued = client.get(`${CONFIG_MAPS}/a,%0Ab`, ALICE);
  await shows('small', { WaitingRequests: '1', ExecutingRequests: '1' });
  expect((await client.get(CONFIG_MAPS, ALICE)).status).toBe(429);
  expect((await client.get(`${DUMPS}/dump_queues`)).body).toMatch(/^small, +0, +1, +1,/m);
  expect((await client.get(`${DUMPS}/dump_requests?includeRequestDetails=1`)).body).toMatch(
    /^small, +alice, +0, +0, .* a%2C%0Ab,/m,
  );
  await remove(`${LEVELS}/small`);
  await shows('small', { IsQuiescing: 'true' });
  await leave();
  expect((await queued).status).toBe(404);
  expect((await client.get(`${DUMPS}/dump_priority_levels`)).body).not.toContain('small');
});

test('a request leaves its queue when its client hangs up or its time is up', async () => {
  const { server, client, route, occupy, shows } = await crowded();
  await route(ONE_PLACE);
  const { leave } = await occupy();
  const other = connectClient(server.kubeconfig);
  const abandoned = other.get(CONFIG_MAPS, ALICE).catch(() => {});
  await shows('small', { WaitingRequests: '1' });
  other.close();
  await abandoned;
  await shows('small', { WaitingRequests: '0', CancelledRequests: '1' });
  expect((await client.get(`${CONFIG_MAPS}?timeout=40ms`, ALICE)).status).toBe(429);
  await shows('small', { WaitingRequests: '0', TimedoutRequests: '1' });
  await leave();
});

test('a queued request whose deadline passes gets a 504, and leaves its queue', async () => {
  const { client, route, occupy, shows } = await crowded({ requestTimeout: '1s' });
  await route(ONE_PLACE);
  const { leave } = await occupy();
  expect((await client.get(CONFIG_MAPS, ALICE)).status).toBe(504);
  await shows('small', { WaitingRequests: '0', CancelledRequests: '1' });
  await leave();
  expect((await client.get(CONFIG_MAPS, ALICE)).body.items).toEqual([]);
});

test('the default levels hold when the group is not served', async () => {
  const { client, occupy, shows } = await crowded({ runtimeConfig: 'flowcontrol.apiserver.k8s.io/v1=false' });
  expect((await client.get(SCHEMAS)).status).toBe(404);
  const { leave } = await occupy();
  await shows('global-default', { ExecutingRequests: '1' });
  await leave();
});

test('without fairness, reads and writes have a limit each', async () => {
  const { client, occupy, write } = await crowded({ enablePriorityAndFairness: false });
  const { leave } = await occupy();
  expect(await write()).toMatchObject({ status: 429, headers: { 'retry-after': '1' } });
  expect((await client.get(CONFIG_MAPS, ALICE)).status).toBe(200);
  expect((await client.get(`${DUMPS}/dump_queues`)).status).toBe(404);
  await leave();
  expect((await write()).status).toBe(201);
});

test('a server without seats does not start', async () => {
  const options = {
    storageBackend: 'memory',
    securePort: 0,
    maxRequestsInflight: 0,
    maxMutatingRequestsInflight: 0,
  };
  await expect(startServer(options)).rejects.toThrow('--max-requests-inflight');
});

test('default objects are restored unless they have been taken over, and dumps need a right', async () => {
  const dataDir = mkdtempSync(join(tmpdir(), 'kindsmith-flow-'));
  onTestFinished(() => rmSync(dataDir, { recursive: true, force: true }));
  const first = await start({ storageBackend: 'lmdb', dataDir });
  expect((await first.client.get(`${DUMPS}/dump_requests`, ALICE)).status).toBe(403);
  const said = { probes: 'true', 'system-nodes': 'false', 'kube-scheduler': null };
  for (const [name, value] of Object.entries(said))
    await first.patch(`${SCHEMAS}/${name}`, {
      metadata: { annotations: { [AUTO_UPDATE]: value } },
      spec: { matchingPrecedence: 7 },
    });
  await first.remove(`${SCHEMAS}/service-accounts`);
  await first.create(
    SCHEMAS,
    'former',
    { annotations: { [AUTO_UPDATE]: 'true' } },
    { spec: { priorityLevelConfiguration: { name: 'exempt' } } },
  );
  await first.close();

  const { items } = await (await start({ storageBackend: 'lmdb', dataDir })).get(SCHEMAS);
  const found = Object.fromEntries(
    items.map(({ metadata, spec }) => [
      metadata.name,
      [metadata.annotations[AUTO_UPDATE], spec.matchingPrecedence],
    ]),
  );
  expect(found).toMatchObject({
    probes: ['true', 2],
    'system-nodes': ['false', 7],
    'kube-scheduler': ['false', 7],
    'service-accounts': ['true', 9000],
  });
  expect(found).not.toHaveProperty('former');
});
