import { once } from 'node:events';
import { request } from 'node:https';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import * as zlib from 'node:zlib';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { StatusError } from '../../../runtime/errors/status-error.js';
import { echo, startProxied } from '../../support/proxied.js';

let server, client, site, root;
beforeAll(async () => {
  ({ client, site } = server = await startProxied());
  root = `${server.path}/proxy`;
});
beforeEach(() => void (site.handle = echo));
afterAll(async () => {
  await server.close();
  expect(server.errors).toEqual([]);
});

function upgrade({ url, ca, token, path }) {
  const headers = { authorization: `Bearer ${token}`, connection: 'Upgrade', upgrade: 'echo' };
  return once(request(`${url}${path}/proxy`, { ca, agent: false, headers }).end(), 'upgrade');
}

function echoBytes(_, socket) {
  socket.on('error', () => {}).write('HTTP/1.1 101 OK\r\nconnection: Upgrade\r\nupgrade: echo\r\n\r\n');
  socket.pipe(socket);
}

test.each(['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'])(
  'passes %s with its body and query',
  async (method) => {
    const { body } = await client.request(method, `${root}/a%20b;c/?z=1&a=%20&path=/no`, 'not json');
    expect(body).toMatchObject({ method, url: '/a%20b;c/?z=1&a=%20&path=/no', body: 'not json' });
  },
);

test("keeps the caller's credentials from the site, and says where the request came from", async () => {
  const { body } = await client.get(`${root}/a`, {
    'impersonate-user': 'alice',
    'impersonate-group': 'system:masters',
    'proxy-authorization': 'Basic a',
    'x-remote-user': 'bob',
    'x-forwarded-uri': '/elsewhere',
    'sec-websocket-protocol': 'base64url.bearer.authorization.k8s.io.bob, chat',
    cookie: '__Secure-docs-1=pass; session=1',
  });
  expect(body.headers).toEqual({
    connection: 'close',
    cookie: 'session=1',
    host: new URL(server.url).host,
    'sec-websocket-protocol': 'chat',
    'x-forwarded-for': expect.stringContaining('127.0.0.1'),
    'x-forwarded-uri': `${root}/a`,
  });
});

test('adds the final slash by a redirect, for reads alone', async () => {
  expect(await client.get(`${root}?a=1`)).toMatchObject({
    status: 301,
    headers: { location: `${root}/?a=1` },
  });
  expect((await client.post(root, 'x')).body.url).toBe('/');
});

test.each(['/../../x', '/a/%2e%2e/%2E%2E%2fx', '//x'])('resolves %s within the site', async (path) => {
  expect((await client.get(root + path)).body.url).toBe('/x');
});

test("checks a site's certificate unless the hook says otherwise", async () => {
  const { status, body } = await client.get(`${root.replace('/a/', '/https:a:443/')}/`);
  expect([status, body.message]).toEqual([
    503,
    expect.stringMatching(/^error trying to reach .*certificate/),
  ]);
});

test.each([
  ['/b/?c#d', 'ROOT/b/?c#d'],
  ['/../b', 'ROOT/b'],
  ['http://127.0.0.1:8080/b', 'ROOT/b'],
  ['ROOT/b', 'ROOT/b'],
  ['b', 'b'],
  ['//other.example/b', '//other.example/b'],
])('gives the Location %s as %s', async (given, expected) => {
  const mounted = root.replace('/a/', '/a:8080/');
  site.handle = (_, response) =>
    response
      .writeHead(302, { location: given.replace('ROOT', mounted), 'access-control-allow-origin': '*' })
      .end();
  const { status, headers } = await client.get(`${mounted}/`);
  expect([status, headers.location]).toEqual([302, expected.replace('ROOT', mounted)]);
  expect(headers).not.toHaveProperty('access-control-allow-origin');
});

test.each([
  ['plain', '', Buffer.from, Buffer.from],
  ['gzipped', 'gzip', zlib.gzipSync, zlib.gunzipSync],
  ['deflated', 'deflate', zlib.deflateSync, zlib.inflateSync],
  ['raw deflated', 'deflate', zlib.deflateRawSync, zlib.inflateSync],
])('rewrites the links of a %s page', async (_, encoding, encode, decode) => {
  site.handle = (_, response) => {
    response.setHeader('content-type', 'text/html; charset=utf-8');
    if (encoding) response.setHeader('content-encoding', encoding);
    response.end(encode('<a href="/é">é</a>'));
  };
  const { stream } = await client.open('GET', `${root}/`);
  expect(String(decode(await buffer(stream)))).toBe(`<a href="${root}/é">é</a>`);
});

test('reads a site no faster than the client does, and hangs up when the client leaves', async () => {
  let [sent, closed] = [0];
  site.handle = (_, response) => {
    closed = once(response, 'close');
    const chunk = Buffer.alloc(1 << 20);
    const more = () => void (sent++ < 256 && response.write(chunk));
    response.on('drain', more);
    more();
  };
  const { stream } = await client.open('GET', `${root}/`);
  for (let seen; seen !== sent; await sleep(100)) seen = sent;
  expect(sent).toBeLessThan(64);
  stream.destroy();
  await closed;
});

test('carries an upgraded connection both ways', async () => {
  site.upgrade = echoBytes;
  const [, socket] = await upgrade(server);
  socket.write('hello');
  expect(String((await once(socket, 'data'))[0])).toBe('hello');
  socket.destroy();
});

test('ends a tunnel, and a wait for an answer, that stay idle', async () => {
  const hasty = await startProxied({ streamingConnectionIdleTimeout: '300ms' });
  onTestFinished(hasty.close);
  Object.assign(hasty.site, { upgrade: echoBytes, handle() {} });
  const waiting = hasty.client.get(`${hasty.path}/proxy/`);
  const [, socket] = await upgrade(hasty);
  expect(await text(socket)).toBe('');
  expect((await waiting).status).toBe(503);
});

test('shows admission the path that will be asked for, and holds no seat while it waits', async () => {
  function validate({ operation, object }) {
    if (operation === 'CONNECT' && object.path === '/secret') throw new StatusError('Forbidden', 'no');
  }
  const narrow = await startProxied({
    plugins: [{ name: 'secrets', admission: { validate } }],
    authorizationMode: ['AlwaysAllow'],
    enablePriorityAndFairness: false,
    maxRequestsInflight: 1,
  });
  onTestFinished(narrow.close);
  const get = (path) => narrow.client.get(narrow.path + path, { 'impersonate-user': 'alice' });
  expect((await get('/proxy/a/../secret')).status).toBe(403);
  expect(narrow.dialled).toEqual([]);

  const reached = new Promise((resolve) => (narrow.site.handle = (_, response) => resolve(response)));
  const waiting = get('/proxy/');
  const response = await reached;
  expect((await get('')).status).toBe(200);
  response.end();
  expect((await waiting).status).toBe(200);
});
