import { once } from 'node:events';
import { request } from 'node:https';
import { json, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readKubeconfig } from '../../support/client.js';
import { eventually, extension, startAggregator } from './extension.js';

let aggregator, admin;
beforeAll(async () => ({ admin } = aggregator = await startAggregator()));
afterAll(async () => {
  await aggregator.close();
  expect(aggregator.errors).toEqual([]);
});

async function available(name, handle) {
  const found = await extension(aggregator, name, { handle });
  await found.becomes('Passed');
  return found;
}

function overHttp1(path, headers, method = 'GET') {
  const { url, ca, token } = readKubeconfig(aggregator.server.kubeconfig);
  return request(url + path, {
    ca,
    method,
    agent: false,
    headers: { authorization: `Bearer ${token}`, ...headers },
  });
}
const UPGRADE = { connection: 'Upgrade', upgrade: 'echo' };

async function echo(request, response) {
  const client = request.socket.getPeerCertificate().subject.CN;
  const body = JSON.stringify({ client, headers: request.headersDistinct, body: await text(request) });
  response.writeHead(200, { 'content-type': 'application/json' }).end(body);
}

test('names the caller under its own certificate, and drops what a client says of itself', async () => {
  const { reports } = await available('identity', echo);
  const { body } = await admin.get(reports, {
    'x-remote-user': 'bob',
    'x-remote-group': 'bobs',
    'x-remote-extra-scope': 'bob',
    x_remote_user: 'bob',
    cookie: 'pass=bob',
    'sec-websocket-protocol': 'base64url.bearer.authorization.k8s.io.bob, chat',
  });
  expect(body.client).toBe('front-proxy-client');
  expect(body.headers['x-remote-group']).toContain('system:masters');
  expect(body.headers['sec-websocket-protocol']).toEqual(['chat']);
  expect(JSON.stringify(body.headers)).not.toMatch(/bob|authorization/);

  const own = await aggregator.server.client.send({
    method: 'GET',
    path: reports,
    headers: { connection: 'x-remote-user' },
  });
  expect((await json(own.body)).headers['x-remote-user']).toEqual(['system:apiserver']);
});

test('passes on nothing that is not authorized, upgrades included', async () => {
  const seen = [];
  const { reports } = await available('guarded', (request, response) =>
    response.end(`${seen.push(request.url)}`),
  );
  expect((await admin.get(reports, { authorization: undefined })).status).toBe(403);
  const [response] = await once(
    overHttp1(reports, { ...UPGRADE, authorization: 'Bearer wrong' }).end(),
    'response',
  );
  expect((await json(response)).code).toBe(401);
  expect((await admin.get(`${reports}/../secrets`)).status).toBe(404);
  expect(seen).toEqual([]);
});

test('frames the body of a DELETE that states no length', async () => {
  const { reports } = await available('framed', echo);
  expect((await admin.request('DELETE', `${reports}/a`, 'options')).body.body).toBe('options');
});

test('refuses a redirect', async () => {
  const { reports } = await available('moved', (_, response) =>
    response.writeHead(302, { location: '/elsewhere' }).end(),
  );
  const { status, headers } = await admin.get(reports);
  expect([status, headers.location]).toEqual([502, undefined]);
});

test('streams a watch, and hangs up when its client does', async () => {
  let source;
  const { reports } = await available('watched', (_, response) => (source = response).flushHeaders());
  const { stream } = await admin.open('GET', `${reports}?watch=1`);
  source.write('event\n');
  expect(String(await once(stream, 'data'))).toBe('event\n');
  stream.close(8);
  await once(source, 'close');
});

test('ends a watch when its APIService is deleted', async () => {
  const { reports, url } = await available('ended', (_, response) => response.write('event\n'));
  const { stream } = await admin.open('GET', `${reports}?watch=1`);
  await admin.request('DELETE', url);
  expect(await text(stream)).toBe('event\n');
});

test('breaks an answer that the other server cuts short', async () => {
  let source;
  const { reports } = await available('cut', (_, response) => (source = response).write('half'));
  const { stream } = await admin.open('GET', reports);
  source.destroy();
  await expect(text(stream)).rejects.toThrow();
});

test('reads no faster than its client', async () => {
  const [chunk, total] = [Buffer.alloc(1 << 20), 64];
  let sent = 0;
  const { reports } = await available('large', async (_, response) => {
    for (; sent < total; sent++) if (!response.write(chunk)) await once(response, 'drain');
    response.end();
  });
  const { stream } = await admin.open('GET', reports);
  for (let last = -1; last !== sent; await sleep(100)) last = sent;
  expect(sent).toBeLessThan(total);
  let received = 0;
  for await (const { length } of stream) received += length;
  expect(received).toBe(total * chunk.length);
});

test('tunnels an upgraded connection both ways', async () => {
  const { reports, backend } = await available('tunnel');
  backend.on('upgrade', (request, socket) => {
    socket.write(
      `HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: echo\r\nX-Groups: ${request.headers['x-remote-group']}\r\n\r\nhello `,
    );
    socket.pipe(socket);
  });
  const [response, socket, head] = await once(
    overHttp1(`${reports}/a/exec`, UPGRADE, 'POST').end(),
    'upgrade',
  );
  expect(response.headers).toMatchObject({
    upgrade: 'echo',
    'x-groups': expect.stringContaining('system:masters'),
  });
  let received = String(head);
  socket.on('data', (data) => (received += data)).write('again');
  await eventually(() => expect(received).toBe('hello again'));
  await once(socket.end(), 'close');
});

test('answers an upgrade that nobody takes as an ordinary request, unless it has a body', async () => {
  const [plain] = await once(overHttp1('/version', UPGRADE).end(), 'response');
  expect((await json(plain)).major).toBe('1');
  const [refused] = await once(overHttp1('/version', UPGRADE, 'POST').end('body'), 'response');
  expect(refused.resume().statusCode).toBe(400);
});
