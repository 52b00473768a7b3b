import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { Faults } from '../../../plugins/faults/faults.js';
import { RequestLog } from '../../../plugins/faults/request-log.js';
import { preflight } from '../../../server/preflight.js';
import { runServer } from '../../../server/server.js';
import { connectClient, readKubeconfig } from '../../support/client.js';
import { needs } from '../../support/needs.js';
import { testServe } from '../../support/serve.js';

const maps = '/api/v1/namespaces/default/configmaps';
const named = (name) => ({ metadata: { name } });
const options = { securePort: 0, storageBackend: 'memory' };
const LOG_LIMIT = 8;
const HOUR = 3_600_000;
const faults = new Faults();
const requests = new RequestLog(LOG_LIMIT);
let server, client, ownClient;

beforeAll(async () => {
  const plugin = { name: 'own', postStart: (context) => void (ownClient = context.client) };
  server = await runServer(await preflight({ ...options, plugins: [plugin] }), { faults, requests });
  client = connectClient(server.kubeconfig);
  await client.post(maps, named('a'));
});
afterAll(() => server.close().finally(client.close));
beforeEach(() => {
  faults.clear();
  requests.clear();
});

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kindsmith-faults-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const codeOf = async (...args) => (await client.request(...args)).status;
const firing = (handle) => vi.waitFor(() => expect(handle.fired).toBe(1), { interval: 5 });
const watch = async (query = '') => (await client.open('GET', `${maps}?watch=true${query}`)).stream;
const eventsOf = async (stream) => (await text(stream)).split('\n').filter(Boolean).map(JSON.parse);
const expired = {
  type: 'ERROR',
  object: {
    kind: 'Status',
    apiVersion: 'v1',
    metadata: {},
    status: 'Failure',
    message: expect.stringMatching(/^too old resource version: \d+ \(\d+\)$/),
    reason: 'Expired',
    code: 410,
  },
};

test('an error is a Status, stops the write, and fires as often as asked', async () => {
  const fault = faults.inject({ type: 'error', verb: 'create', code: 429, retryAfterSeconds: 3, times: 2 });
  expect(await client.post(maps, named('b'))).toMatchObject({
    status: 429,
    headers: { 'retry-after': '3' },
    body: { kind: 'Status', reason: 'TooManyRequests', details: { retryAfterSeconds: 3 } },
  });
  expect(await codeOf('POST', maps, named('b'))).toBe(429);
  expect(await codeOf('POST', maps, named('b'))).toBe(201);
  expect(fault.fired).toBe(2);
});

test('an error after the write loses only the answer', async () => {
  faults.inject({ type: 'error', code: 502, afterWrite: true });
  expect((await client.post(maps, named('lost'))).body).toMatchObject({ kind: 'Status', code: 502 });
  expect(await codeOf('GET', `${maps}/lost`)).toBe(200);
  expect(await codeOf('DELETE', `${maps}/lost`)).toBe(502);
  expect(await codeOf('GET', `${maps}/lost`)).toBe(404);
});

test('a conflict cannot be told from a real one', async () => {
  const real = await client.request('PUT', `${maps}/a`, { metadata: { name: 'a', resourceVersion: '1' } });
  faults.inject({ type: 'conflict', resource: 'configmaps' });
  expect(real.status).toBe(409);
  expect((await client.request('PUT', `${maps}/a`, named('a'))).body).toEqual(real.body);
});

test('every key of a match must hold', async () => {
  const match = { verb: ['get'], group: '', resource: 'configmaps', namespace: 'default', name: 'a' };
  const misses = [
    { verb: 'list' },
    { resource: 'secrets' },
    { namespace: 'x' },
    { name: 'x' },
    { user: 'x' },
  ];
  for (const miss of misses) faults.inject({ type: 'error', ...match, ...miss });
  faults.inject({ type: 'error', subresource: 'status' });
  faults.inject({ type: 'error', group: 'rbac.authorization.k8s.io' });
  const hit = faults.inject({ type: 'error', code: 418, ...match, subresource: '', user: 'admin' });
  expect(await codeOf('GET', `${maps}/a`)).toBe(418);
  hit.remove();
  expect(await codeOf('GET', `${maps}/a`)).toBe(200);
});

test('a delay holds a request until it is over or removed, and then other faults apply', async () => {
  faults.inject({ type: 'delay', milliseconds: 1, times: 1 });
  expect(await codeOf('GET', maps)).toBe(200);
  const delay = faults.inject({ type: 'delay', milliseconds: HOUR });
  const held = codeOf('GET', maps);
  await firing(delay);
  expect(requests.list().at(-1)).not.toHaveProperty('code');
  faults.inject({ type: 'error', code: 503 });
  delay.remove();
  expect(await held).toBe(503);
});

test('a write that is delayed past its timeout is not made', async () => {
  faults.inject({ type: 'delay', verb: 'create', milliseconds: HOUR });
  expect(await codeOf('POST', `${maps}?timeout=20ms`, named('late'))).toBe(504);
  faults.clear();
  expect(await codeOf('GET', `${maps}/late`)).toBe(404);
  expect(requests.list()[0].code).toBe(504);
});

test.each([
  ['dropWatch', []],
  ['expireWatch', [expired]],
])('%s ends open watches and new ones', async (type, ending) => {
  const { resourceVersion } = (await client.get(maps)).body.metadata;
  const open = await watch(`&resourceVersion=${resourceVersion}&allowWatchBookmarks=true`);
  const fault = faults.inject({ type, resource: 'configmaps', times: 2 });
  expect(await eventsOf(open)).toEqual(ending);
  expect(await eventsOf(await watch())).toEqual(ending);
  const spared = await watch();
  expect(String(await once(spared, 'data'))).toContain('ADDED');
  expect(fault.fired).toBe(2);
  faults.inject({ type });
  await text(spared);
});

test.each([
  ['dropWatch', []],
  ['expireWatch', [expired]],
])('%s ends a watch over WebSocket', async (type, ending) => {
  const { url, token, ...tls } = readKubeconfig(server.kubeconfig);
  const socket = new WebSocket(`${url}${maps}?watch=true&labelSelector=none`, {
    ...tls,
    origin: url,
    headers: { authorization: `Bearer ${token}` },
  });
  const events = [];
  await once(
    socket.on('message', (data) => events.push(JSON.parse(data))),
    'open',
  );
  expect(requests.list()).toMatchObject([{ verb: 'watch', code: 101 }]);
  faults.inject({ type });
  await once(socket, 'close');
  expect(events).toEqual(ending);
});

test("the server's own requests are neither hit nor logged, but a test's in-process ones are", async () => {
  faults.inject({ type: 'error' });
  expect((await ownClient.send({ method: 'GET', path: maps })).status).toBe(200);
  expect((await server.client.send({ method: 'GET', path: maps })).status).toBe(500);
  expect(requests.list()).toMatchObject([{ verb: 'list', user: 'admin', code: 500 }]);
});

test.each([
  [null, 'it must be an object'],
  [{}, '"type" must be one of'],
  [{ type: 'constructor' }, 'unknown type "constructor"'],
  [{ type: 'error', time: 1 }, 'unknown key "time". Did you mean "times"?'],
  [{ type: 'conflict', code: 500 }, 'unknown key "code"'],
  [{ type: 'error', verb: 'post' }, 'unknown verb "post"'],
  [{ type: 'error', verb: [] }, 'a list of at least one'],
  [{ type: 'error', code: 200 }, 'from 400 to 599'],
  [{ type: 'error', times: 0 }, '"times" must be a whole number from 1'],
  [{ type: 'delay' }, 'needs "milliseconds"'],
  [{ type: 'error', resource: 'ConfigMap' }, 'Write the plural alone, "configmaps"'],
  [{ type: 'error', resource: 'secrest' }, 'Did you mean "secrets"?'],
  [{ type: 'error', group: 'nowhere' }, 'unknown group "nowhere"'],
  [{ type: 'error', resource: 'configmaps', subresource: 'status' }, 'unknown subresource "status"'],
  [{ type: 'dropWatch', verb: 'list' }, 'never fire on list'],
  [{ type: 'error', verb: 'get', afterWrite: true }, 'never fire on get'],
  [{ type: 'error', resource: 'clusterroles', namespace: 'x' }, 'have no namespace'],
  [{ type: 'dropWatch', resource: 'tokenreviews' }, 'watch is not served for tokenreviews'],
  [{ type: 'error', verb: 'create', name: 'a' }, 'leave "name" out'],
])('%j is refused', (fault, message) => {
  expect(() => faults.inject(fault)).toThrow(message);
});

test('at the limit, a spent fault makes room and an active one does not', async () => {
  for (let count = 0; count < 1000; count++) faults.inject({ type: 'error', times: 1 });
  expect(() => faults.inject({ type: 'conflict' })).toThrow('at most 1000 faults');
  await client.get(maps);
  faults.inject({ type: 'conflict' });
  expect(faults.list()).toHaveLength(1000);
});

test('the log is in order of arrival, with open watches and refusals, and keeps the latest', async () => {
  const open = await watch();
  await client.get(`${maps}/a`, { 'user-agent': 'probe' });
  await client.get(maps, { 'impersonate-user': 'eve' });
  await client.get('/version', { authorization: 'Bearer wrong' });
  expect((await client.get('/testing/requests')).body.items).toMatchObject([
    { verb: 'watch', code: 200 },
    { verb: 'get', resource: 'configmaps', namespace: 'default', name: 'a', userAgent: 'probe', code: 200 },
    { verb: 'list', user: 'eve', code: 403 },
    { path: '/version', user: '', code: 401 },
  ]);
  open.destroy();
  for (let count = 0; count < LOG_LIMIT; count++) await client.get(`${maps}/${count}`);
  expect(requests.list().map(({ name }) => name)).toEqual([...'01234567']);
  await client.request('DELETE', '/testing/requests');
  expect(requests.list()).toEqual([]);
});

describe('over HTTP', () => {
  const fault = { type: 'error', verb: 'list', resource: 'configmaps' };

  test('faults are added, listed and removed', async () => {
    const { status, body } = await client.post('/testing/faults', fault);
    expect([status, await codeOf('GET', maps)]).toEqual([201, 500]);
    expect((await client.get('/testing/faults')).body.items).toEqual([{ id: body.id, fault, fired: 1 }]);
    expect(await codeOf('DELETE', `/testing/faults/${body.id}`)).toBe(200);
    expect(await codeOf('GET', `/testing/faults/${body.id}`)).toBe(404);
    expect(await codeOf('GET', maps)).toBe(200);
  });

  test('bad requests and callers without the right are refused', async () => {
    expect(await codeOf('POST', '/testing/faults', '{')).toBe(400);
    const { body } = await client.post('/testing/faults', '{"type":"error","__proto__":{}}');
    expect(body).toMatchObject({ code: 400, message: expect.stringContaining('unknown key "__proto__"') });
    expect(await codeOf('PUT', '/testing/faults', fault)).toBe(405);
    expect(await codeOf('POST', '/testing/faults', fault, { 'impersonate-user': 'eve' })).toBe(403);
    expect(faults.list()).toEqual([]);
  });

  test('serve answers 404', async () => {
    const { client: admin } = await testServe(scratchFolder());
    expect((await admin.post('/testing/faults', fault)).status).toBe(404);
    expect((await admin.get('/testing/requests')).status).toBe(404);
  });

  describe('with kubectl', () => {
    beforeEach(needs('kubectl'));

    test('--raw adds and removes a fault', async () => {
      const folder = scratchFolder();
      writeFileSync(join(folder, 'kubeconfig'), server.kubeconfig);
      writeFileSync(join(folder, 'fault.json'), JSON.stringify(fault));
      const kubectl = (...args) =>
        promisify(execFile)('kubectl', ['--kubeconfig', 'kubeconfig', ...args], { cwd: folder });
      const { stdout } = await kubectl('create', '--raw', '/testing/faults', '-f', 'fault.json');
      expect(JSON.parse(stdout)).toMatchObject({ fault, fired: 0 });
      await kubectl('delete', '--raw', '/testing/faults');
      expect(faults.list()).toEqual([]);
    });
  });
});
