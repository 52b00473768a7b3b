import { json } from 'node:stream/consumers';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { MERGE_PATCH, openHttp1, serveWidgets, widget, widgetsIn } from '../support/widgets.js';
import { withSpec } from './model/crds.js';

const LIMIT = 3 * 1024 * 1024;
const WIDGETS = widgetsIn('default');
const YAML = { 'content-type': 'application/yaml' };
const JSON_PATCH = { 'content-type': 'application/json-patch+json' };

let server, client;
beforeAll(async () => {
  server = await serveWidgets(withSpec({ type: 'object', 'x-kubernetes-preserve-unknown-fields': true }));
  client = server.client;
  await client.post(WIDGETS, widget('a', {}));
  return server.stop;
});
afterEach(() => expect(server.output.stderr).toBe(''));

const nested = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
const withText = (spec) => JSON.stringify(widget('b', '?')).replace('"?"', spec);
const tryCreate = (body, headers) => client.post(`${WIDGETS}?dryRun=All`, body, headers);

describe.each([
  ['HTTP/2', (...args) => client.open(...args)],
  ['HTTP/1.1', (...args) => openHttp1(server, ...args)],
])('over %s', (_, open) => {
  test.each(['with', 'without'])('a body %s a Content-Length may take 3 MiB and no more', async (length) => {
    async function send(size) {
      const headers = length === 'with' ? { 'content-length': size } : {};
      const { status, stream } = await open(
        'POST',
        `${WIDGETS}?dryRun=All`,
        withText('{}').padEnd(size),
        headers,
      );
      return [status, (await json(stream)).reason];
    }
    expect(await send(LIMIT + 1)).toEqual([413, 'RequestEntityTooLarge']);
    expect(await send(LIMIT)).toEqual([201, undefined]);
  });

  test.each([
    [400, `${WIDGETS}/%`],
    [400, `${WIDGETS}/%ff`],
    [400, `${WIDGETS}/%2e%2e`],
    [400, widgetsIn('%2e%2e')],
    [400, `${WIDGETS}?continue=WzFd`],
    [404, `${WIDGETS}/%00`],
    [404, `${WIDGETS}/${'x'.repeat(5000)}`],
    [404, `${WIDGETS}/a/b/c`],
    [404, widgetsIn('')],
    [404, '//api'],
    [404, '/api/v1/watch'],
    [404, '/api/v1/__proto__'],
    [404, '/apis/constructor/v1/widgets'],
  ])('odd path %# gets a Status of %i', async (code, path) => {
    expect(await json((await open('GET', path)).stream)).toMatchObject({ kind: 'Status', code });
  });
});

test('an object cannot be patched past 3 MiB', async () => {
  const half = 'x'.repeat(LIMIT / 2);
  expect((await client.post(WIDGETS, widget('half', { one: half }))).status).toBe(201);
  const { status } = await client.request('PATCH', `${WIDGETS}/half`, { spec: { two: half } }, MERGE_PATCH);
  expect(status).toBe(413);
});

test.each([
  ['JSON', {}],
  ['YAML', YAML],
])('%s may nest 500 deep and no more', async (_, headers) => {
  expect((await tryCreate(withText(nested(499)), headers)).status).toBe(201);
  for (const depth of [500, 100_000]) {
    const { body } = await tryCreate(withText(nested(depth)), headers);
    expect(body).toMatchObject({ code: 400, message: expect.stringContaining('max depth') });
  }
});

test('a patch cannot build what a body could not hold', async () => {
  const deepen = [1, 301].map((at) => ({
    op: 'add',
    path: `/spec${'/a'.repeat(at)}`,
    value: JSON.parse(nested(300)),
  }));
  const double = [
    { op: 'add', path: '/spec/s', value: ['x'.repeat(1000)] },
    ...Array(40).fill({ op: 'copy', from: '/spec/s', path: '/spec/s/-' }),
  ];
  const patch = async (body) => (await client.request('PATCH', `${WIDGETS}/a`, body, JSON_PATCH)).status;
  expect([await patch(deepen), await patch(double)]).toEqual([400, 422]);
});

test('YAML whose aliases multiply is refused', async () => {
  const levels = Array.from({ length: 30 }, (_, n) => `l${n + 1}: &l${n + 1} [*l${n}, *l${n}, *l${n}]`);
  const { body } = await tryCreate(withText(`{l0: &l0 x, ${levels.join(', ')}}`), YAML);
  expect(body).toMatchObject({ code: 400, message: expect.stringContaining('alias') });
});

describe('a request without credentials', () => {
  const anonymous = async (method, path) =>
    (await client.request(method, path, undefined, { authorization: undefined })).status;

  test('may read health and version, and no other path', async () => {
    const { paths } = (await client.get('/')).body;
    const allowed = [];
    for (const path of [...paths, '/', '/absent', WIDGETS, `${WIDGETS}?watch`, `/healthz/..${WIDGETS}`]) {
      const status = await anonymous('GET', path);
      if (status !== 403) allowed.push(`${status} ${path}`);
    }
    expect(allowed).toEqual(['200 /healthz', '200 /livez', '200 /readyz', '200 /version']);
  });

  test.each(['POST', 'PUT', 'PATCH', 'DELETE'])('may not %s', async (method) => {
    for (const path of ['/healthz', WIDGETS, `${WIDGETS}/a`]) expect(await anonymous(method, path)).toBe(403);
  });
});

test('a wrong token gets nothing, not even health', async () => {
  expect((await client.get('/healthz', { authorization: 'Bearer wrong' })).status).toBe(401);
});
