import { once } from 'node:events';
import { mkdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:https';
import { text } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openKeychain } from '../../server/credentials/keychain.js';
import { loadOwnCertificate } from '../../server/credentials/own-certificate.js';
import { startServer } from '../../server/server.js';
import { connectClient, readKubeconfig } from '../support/client.js';
import { testProject } from '../support/project.js';

const configMaps = '/api/v1/namespaces/default/configmaps';
const named = (name, data) => ({ metadata: { name }, data });
const TIMED_OUT = 'Timeout: request did not complete within the allotted timeout';

/** A server whose writes with `data.hold` wait in admission until `release` is called. */
async function start({ plugins = [], ...options } = {}) {
  const held = [];
  const validate = ({ object }) => object?.data?.hold && new Promise((resolve) => held.push(resolve));
  const logger = { info: vi.fn(), error: vi.fn() };
  const server = await startServer({
    securePort: 0,
    storageBackend: 'memory',
    logger,
    plugins: [{ name: 'hold', admission: { validate } }, ...plugins],
    ...options,
  });
  const client = connectClient(server.kubeconfig);
  onTestFinished(() => server.close().finally(client.close));
  const release = () => held.splice(0).forEach((resolve) => resolve());
  const holding = (count = 1) => vi.waitFor(() => expect(held).toHaveLength(count), { interval: 5 });
  return { server, client, logger, release, holding };
}

test('a shutdown fails /readyz, serves on, drains requests, ends watches and then runs hooks', async () => {
  const order = [];
  const plugin = {
    name: 'last',
    async preShutdown({ client }) {
      const { status, body } = await client.send({ method: 'GET', path: `${configMaps}?watch=true` });
      order.push(`hook ${status}`);
      body.destroy?.();
    },
  };
  const { server, client, release, holding } = await start({
    plugins: [plugin],
    shutdownDelayDuration: '1ms',
  });
  expect((await client.get('/readyz?verbose')).body).toContain('[+]preshutdownhook/last ok');
  const watch = await client.open('GET', `${configMaps}?watch=true`);
  const events = text(watch.stream).finally(() => order.push('watch'));
  // Options refuse this hook, which is for built-in plugins.
  plugin.shutdownBegins = () => new Promise((resolve) => (plugin.proceed = resolve));
  const closed = server.close();

  expect((await client.get('/readyz')).body).toContain('[-]shutdown failed');
  expect((await client.get('/readyz/shutdown')).body).toBe(
    'internal server error: process is shutting down\n',
  );
  expect((await client.get('/readyz?exclude=shutdown')).status).toBe(200);
  expect((await client.get('/livez')).status).toBe(200);
  const slow = client.post(configMaps, named('slow', { hold: 'yes' }));
  await holding();
  plugin.proceed();
  const { port } = new URL(server.url);
  await vi.waitFor(async () => {
    const socket = connect({ host: '127.0.0.1', port, ca: readKubeconfig(server.kubeconfig).ca });
    await expect(once(socket, 'connect').finally(() => socket.destroy())).rejects.toThrow('ECONNREFUSED');
  });
  expect(order).toEqual([]);

  release();
  expect((await slow).status).toBe(201);
  await Promise.all([closed, events]);
  expect(order).toEqual(['watch', 'hook 200']);
});

test('a request that never ends holds a shutdown only until --request-timeout', async () => {
  const { server, client, holding } = await start({ requestTimeout: '500ms' });
  const stuck = client.post(`${configMaps}?timeout=1h`, named('stuck', { hold: 'yes' }));
  await holding();
  await server.close();
  expect((await stuck).status).toBe(504);
});

test('a request that has timed out stores nothing and frees its seat', async () => {
  const limits = { enablePriorityAndFairness: false, maxMutatingRequestsInflight: 2 };
  const { server, client, logger, release, holding } = await start(limits);
  await client.post(configMaps, named('old'));
  const answers = await Promise.all([
    client.post(`${configMaps}?timeout=200ms`, named('new', { hold: 'yes' })),
    client.request('PUT', `${configMaps}/old?timeout=200ms`, named('old', { hold: 'yes' })),
    holding(2),
  ]);
  for (const { status, body } of answers.slice(0, 2))
    expect([status, body]).toEqual([504, expect.stringContaining(TIMED_OUT)]);
  release();

  const { ca, token } = readKubeconfig(server.kubeconfig);
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const unfinished = request(`${server.url}${configMaps}?timeout=20ms`, { method: 'POST', ca, headers });
  unfinished.write('{');
  const [response] = await once(unfinished, 'response');
  expect([response.statusCode, response.headers.connection]).toEqual([504, 'close']);
  expect(await text(response)).toContain(TIMED_OUT);

  expect((await client.post(configMaps, named('other'))).status).toBe(201);
  const { items } = (await client.get(configMaps)).body;
  expect(items.filter(({ data }) => data?.hold)).toEqual([]);
  expect(logger.error).not.toHaveBeenCalled();

  const faults = await Promise.all(['abc', '5', '5x'].map((bad) => client.get(`/version?timeout=${bad}`)));
  expect(faults.map(({ body }) => body.message.split(' - time: ')[1])).toEqual([
    'invalid duration "abc"',
    'missing unit in duration "5"',
    'unknown unit "x" in duration "5x"',
  ]);
});

test('a watch without a timeout of its own ends by --min-request-timeout', async () => {
  const { client } = await start({ minRequestTimeout: 1 });
  const [open, limited] = await Promise.all(
    ['&timeoutSeconds=600', ''].map((query) => client.open('GET', `${configMaps}?watch=true${query}`)),
  );
  expect(await text(limited.stream)).not.toContain('ERROR');
  await client.post(configMaps, named('late'));
  expect(String((await once(open.stream, 'data'))[0])).toContain('"late"');
});

test('GOAWAY spares exempt clients, and leaves open watches running', async () => {
  const { server, client } = await start({ goawayChance: 0.02, goawayExemptUserAgents: 'fragile/' });
  const watch = await client.open(
    'GET',
    `${configMaps}?watch=true&timeout=1ms&fieldSelector=metadata.name=late`,
    undefined,
    { 'user-agent': 'fragile/1' },
  );
  const { session } = watch.stream;
  const random = vi.spyOn(Math, 'random').mockReturnValue(0.019);
  onTestFinished(() => random.mockRestore());
  await client.get('/version', { 'user-agent': 'fragile/1' });
  await new Promise((resolve) => session.ping(resolve));
  expect(session.closed).toBe(false);

  const [[code], { status }] = await Promise.all([once(session, 'goaway'), client.get('/version')]);
  expect([code, status]).toEqual([0, 200]);
  random.mockRestore();
  const other = connectClient(server.kubeconfig);
  onTestFinished(other.close);
  await other.post(configMaps, named('late'));
  expect(String((await once(watch.stream, 'data'))[0])).toContain('"late"');
});

test('a serving certificate follows a swapped link, and a broken pair changes nothing', async () => {
  const issue = () => loadOwnCertificate(openKeychain(undefined), '127.0.0.1');
  const [first, second] = await Promise.all([issue(), issue()]);
  const project = testProject();
  function swapTo(name, { cert, key }) {
    mkdirSync(project.path(name));
    writeFileSync(project.path(`${name}/cert`), cert);
    writeFileSync(project.path(`${name}/key`), key);
    symlinkSync(name, project.path('next'));
    renameSync(project.path('next'), project.path('live'));
  }
  swapTo('first', first);
  const files = { tlsCertFile: project.path('live/cert'), tlsPrivateKeyFile: project.path('live/key') };
  const { server, logger } = await start(files);
  async function handshake({ ca }) {
    const socket = connect({ host: '127.0.0.1', port: new URL(server.url).port, ca, ALPNProtocols: ['h2'] });
    await once(socket, 'secureConnect').finally(() => socket.destroy());
    return socket.alpnProtocol;
  }

  swapTo('half', { cert: second.cert, key: first.key });
  await vi.waitFor(() => expect(logger.error).toHaveBeenCalled(), 10_000);
  expect(await handshake(first)).toBe('h2');
  swapTo('second', second);
  expect(await vi.waitFor(() => handshake(second), { timeout: 10_000, interval: 200 })).toBe('h2');
  expect(logger.error).toHaveBeenCalledOnce();
});
