import { once } from 'node:events';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { StatusError } from '../../runtime/errors/status-error.js';
import { jsonLogger } from '../../runtime/logger.js';
import { Metrics } from '../../runtime/metrics/metrics.js';
import { startServer } from '../../server/server.js';
import { connectClient } from '../support/client.js';

const configMaps = '/api/v1/namespaces/default/configmaps';
const lines = [];
const picky = {
  name: 'picky',
  admission: {
    validate({ name }) {
      if (name === 'refused') throw new StatusError('Forbidden', 'no');
    },
  },
};
let server, client;

beforeAll(async () => {
  const logger = jsonLogger((line) => lines.push(line));
  server = await startServer({ securePort: 0, storageBackend: 'memory', plugins: [picky], logger });
  client = connectClient(server.kubeconfig);
});
afterAll(() => server.close().finally(client.close));

/** Gives a function that adds up the samples of a name that have these labels. */
async function scrape() {
  const samples = (await client.get('/metrics')).body.split('\n');
  return (name, labels = {}) =>
    samples
      .filter((line) => line.split(/[{ ]/)[0] === name)
      .filter((line) =>
        Object.entries(labels).every(([key, value]) => new RegExp(`[{,]${key}="${value}"`).test(line)),
      )
      .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}

const as = (group) => ({ 'impersonate-user': 'someone', 'impersonate-group': group });
const setVerbosity = (text, headers) => client.request('PUT', '/debug/flags/v', Buffer.from(text), headers);

test('a write is counted by requests, admission, storage and flow control', async () => {
  for (const name of ['a', 'a', 'refused'])
    await client.post('/api/v1/namespaces/default/secrets', { metadata: { name } });
  await client.post('/api/v1/namespaces/default/secrets?dryRun=All', { metadata: { name: 'b' } });
  const value = await scrape();
  const posts = { resource: 'secrets', verb: 'POST', scope: 'resource', dry_run: '' };
  for (const code of [201, 409, 403]) expect(value('apiserver_request_total', { ...posts, code })).toBe(1);
  expect(value('apiserver_request_total', { ...posts, dry_run: 'All' })).toBe(1);
  expect(value('apiserver_request_duration_seconds_bucket', { ...posts, le: 60 })).toBe(3);
  expect(value('etcd_requests_total', { operation: 'create', resource: 'secrets', group: '' })).toBe(2);
  expect(value('apiserver_resource_objects', { resource: 'secrets' })).toBe(1);
  const plugins = 'apiserver_admission_controller_admission_duration_seconds_count';
  expect(value(plugins, { name: 'picky', rejected: true })).toBe(1);
  expect(value(plugins, { name: 'picky', rejected: false })).toBeGreaterThan(2);
  expect(value('apiserver_flowcontrol_dispatched_requests_total', { priority_level: 'exempt' })).toBe(5);
  expect(value('apiserver_flowcontrol_current_executing_requests')).toBe(1);
});

test('a watch shows while it is open, with its events', async () => {
  await client.post(configMaps, { metadata: { name: 'watched' } });
  const { stream } = await client.open('GET', `${configMaps}?watch&fieldSelector=metadata.name=watched`);
  await once(stream, 'data');
  const watches = { verb: 'WATCH', resource: 'configmaps', scope: 'namespace' };
  const value = await scrape();
  expect(value('apiserver_longrunning_requests', watches)).toBe(1);
  expect(value('apiserver_watch_events_total', { resource: 'configmaps' })).toBe(1);
  stream.close();
  await vi.waitFor(async () => expect((await scrape())('apiserver_request_total', watches)).toBe(1));
  expect((await scrape())('apiserver_longrunning_requests', watches)).toBe(0);
});

test('nothing that a client makes up becomes a label', async () => {
  const paths = [
    '/zzz',
    '/apis/zzz/v1/pods',
    '/api/zzz/pods',
    '/api/v1/zzz',
    '/healthz/zzz',
    `${configMaps}/a/zzz`,
    `${configMaps}?dryRun=zzz`,
  ];
  for (const path of paths) for (const method of ['GET', 'ZZZ']) await client.request(method, path);
  expect((await client.get('/metrics')).body).not.toMatch(/zzz/i);
  expect((await scrape())('apiserver_request_total', { verb: 'other' })).toBe(paths.length);
});

test('a family that is full adds no more series', () => {
  const family = new Metrics().counter('things', 'Things.', ['name']);
  for (let index = 0; index < 10_005; index++) family.at(String(index)).value++;
  expect([family.series.size, family.at('7').value, family.at('other').value]).toEqual([10_001, 1, 5]);
});

test('monitoring may read metrics but not set the verbosity, and others may do neither', async () => {
  expect((await client.get('/metrics', as('system:monitoring'))).status).toBe(200);
  expect((await client.get('/metrics', as('others'))).status).toBe(403);
  expect((await client.get('/metrics', { authorization: 'Bearer wrong' })).status).toBe(401);
  expect((await setVerbosity('3', as('system:monitoring'))).status).toBe(403);
  const value = await scrape();
  expect(value('authentication_attempts', { result: 'failure' })).toBe(1);
  expect(value('authorization_attempts_total', { result: 'no-opinion' })).toBe(2);
});

test('a wrong verbosity is refused', async () => {
  expect(await setVerbosity('x')).toMatchObject({
    status: 400,
    body: 'strconv.ParseUint: parsing "x": invalid syntax\n',
  });
  expect((await setVerbosity('99999999999')).body).toContain('value out of range');
  expect(await client.get('/debug/flags/v')).toMatchObject({
    status: 406,
    body: 'unsupported http method\n',
  });
});

test('requests are logged from verbosity 3, without secrets', async () => {
  expect(lines.join()).not.toContain('"HTTP"');
  expect((await setVerbosity('3')).body).toBe('successfully set klog.logging.verbosity to 3\n');
  await client.get(`${configMaps}?limit=1&password=hunter2`, { 'user-agent': '","msg":"forged' });
  await setVerbosity('0');
  expect(lines.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({
      msg: 'HTTP',
      verb: 'LIST',
      URI: `${configMaps}?limit=1&...`,
      userAgent: '","msg":"forged',
      resp: 200,
    }),
  );
  expect(lines.join()).not.toContain(server.token);
});

test('a reload keeps the totals', async () => {
  await server.reload({ groups: [], plugins: [] });
  expect((await scrape())('apiserver_request_total', { resource: 'secrets', code: 409 })).toBe(1);
});
