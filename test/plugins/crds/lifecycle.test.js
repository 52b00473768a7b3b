import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import shop from '../../../generated/shop.example.com/v1/register.js';
import { CRDS, urlOf } from '../../conformance/lib/definitions.mjs';
import { crd, use } from '../../conformance/lib/kinds.mjs';
import { repository, testProject } from '../../support/project.js';
import { start } from './servers.js';

const widgets = parse(readFileSync(join(repository, 'schemas/shop.example.com/widget.yaml'), 'utf8'));
const { path, make } = use(widgets, 'default');
const spec = { spec: { cents: 1 } };
const onDisk = () => ({ dataDir: testProject().path('data') });
const namesIn = async (server) => (await server.get(path)).body.items.map(({ metadata }) => metadata.name);

test('a kind is served from the first request after a restart, and is in /docs', async () => {
  const options = onDisk();
  const first = await start(options);
  await first.install(widgets);
  const { body } = await first.post(path, make('a', spec));
  const before = (await first.get(urlOf(widgets))).body;
  await first.close();
  const second = await start(options);
  expect((await second.get(`${path}/a`)).body).toEqual(body);
  expect((await second.get('/docs/')).body).toContain('Widget');
  expect((await second.get(urlOf(widgets))).body).toEqual(before);
});

test('objects pass unchanged from a CRD to the generated kind, and outlive that CRD', async () => {
  const options = onDisk();
  const first = await start(options);
  const lax = structuredClone(widgets);
  delete lax.spec.versions[0].schema.openAPIV3Schema.properties.spec.properties.cents.minimum;
  await first.install(lax);
  const { body } = await first.post(path, make('a', { spec: { cents: -1 } }));
  await first.close();

  const second = await start({ ...options, groups: [shop] });
  expect((await second.get(`${path}/a`)).body).toEqual(body);
  await expect.poll(() => second.condition(widgets, 'Established')).toMatchObject({ status: 'False' });
  await second.remove(urlOf(widgets));
  await second.gone(urlOf(widgets));
  expect((await second.patch(`${path}/a`, { spec: { colour: 'green' } })).status).toBe(200);
  expect((await second.patch(`${path}/a`, { spec: { cents: -2 } })).status).toBe(422);
});

test('objects pass unchanged from a generated kind to its CRD', async () => {
  const options = onDisk();
  const first = await start({ ...options, groups: [shop] });
  const { body } = await first.post(path, make('a', spec));
  await first.close();
  const second = await start(options);
  await second.install(widgets);
  expect((await second.get(`${path}/a`)).body).toEqual(body);
});

test.each([
  ['PluralConflict', 'Gadget', { plural: 'widgets' }],
  ['KindConflict', 'Widget', { plural: 'gadgets', singular: 'gadget', listKind: 'Gadgets' }],
  ['ShortNamesConflict', 'Gadget', { shortNames: ['wd'] }],
])('a CRD that would shadow a generated kind gets a %s', async (reason, kind, names) => {
  const server = await start({ storageBackend: 'memory', groups: [shop] });
  const rival = crd('shop.example.com', kind, {}, { names });
  await server.post(CRDS, rival);
  await expect
    .poll(() => server.condition(rival, 'NamesAccepted'))
    .toMatchObject({ status: 'False', reason, message: expect.stringContaining('generated kind') });
  const { resources } = (await server.get('/apis/shop.example.com/v1')).body;
  expect(resources.map((each) => each.kind)).toEqual(['Widget', 'Widget']);
});

test('a deletion goes on after a restart, and waits for finalizers', async () => {
  const options = onDisk();
  const validate = ({ operation, kind }) =>
    operation === 'DELETE' && kind.kind === 'Widget' ? new Promise(() => {}) : undefined;
  const first = await start({ ...options, plugins: [{ name: 'stall', admission: { validate } }] });
  await first.install(widgets);
  await first.post(path, make('held', spec, { finalizers: ['example.com/hold'] }));
  await first.post(path, make('plain', spec));
  await first.remove(urlOf(widgets));
  await first.close();

  const second = await start(options);
  expect((await second.post(path, make('late', spec))).status).toBe(403);
  await expect.poll(() => namesIn(second)).toEqual(['held']);
  await second.patch(`${path}/held`, { metadata: { finalizers: null } });
  await second.gone(urlOf(widgets));
});

test('objects are deleted even where no version is served', async () => {
  const server = await start();
  await server.install(widgets);
  await Promise.all(Array.from({ length: 210 }, (_, index) => server.post(path, make(`w${index}`, spec))));
  await server.patch(urlOf(widgets), {
    spec: { versions: [{ ...widgets.spec.versions[0], served: false }] },
  });
  await server.gone(path);
  await server.remove(urlOf(widgets));
  await server.gone(urlOf(widgets));
  await server.install(widgets);
  expect(await namesIn(server)).toEqual([]);
});

test.each([
  ['create', (server) => server.post(path, make('late', spec))],
  [
    'apply',
    (server) =>
      server.request('PATCH', `${path}/late?fieldManager=a`, make('late', spec), {
        'content-type': 'application/apply-patch+yaml',
      }),
  ],
])('a %s that a deletion overtakes leaves no orphan', async (_, write) => {
  let release;
  const validate = ({ name }) =>
    name === 'late' ? new Promise((resolve) => (release = resolve)) : undefined;
  const server = await start({
    storageBackend: 'memory',
    plugins: [{ name: 'slow', admission: { validate } }],
  });
  await server.install(widgets);
  const late = write(server);
  await expect.poll(() => release).toBeDefined();
  await server.remove(urlOf(widgets));
  await expect
    .poll(async () => (await server.post(`${path}?dryRun=All`, make('a', spec))).status)
    .toBeGreaterThan(400);
  release();
  expect((await late).status).toBe(403);
  await server.gone(urlOf(widgets));
  await server.install(widgets);
  expect(await namesIn(server)).toEqual([]);
});

test("kindsmith's own keys mean nothing in a CRD, and a $ref is refused", async () => {
  const server = await start();
  const list = (items) => crd('a.test', 'Thing', { list: { type: 'array', items } });
  const { body, headers } = await server.post(
    CRDS,
    list({ type: 'string', format: 'odd', 'x-kindsmith-canonical': ['trimmed'] }),
  );
  expect(body.spec.versions[0].schema.openAPIV3Schema.properties.list.items).toEqual({
    type: 'string',
    format: 'odd',
  });
  expect(headers.warning).toBe('299 - "unrecognized format \\"odd\\""');
  const refused = await server.post(CRDS, list({ $ref: 'io.k8s.apimachinery.pkg.apis.meta.v1.Time' }));
  expect(refused.body.message).toContain('$ref is not supported');
});
