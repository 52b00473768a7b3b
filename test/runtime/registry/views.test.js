import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { exportCrds } from '../../../generator/export/export.js';
import { generate } from '../../../generator/generate.js';
import { readProject } from '../../../generator/read/project.js';
import { makeProject, testProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';
import { serve } from '../../support/serve.js';

const text = { type: 'string' };
const fields = (properties) => ({ properties: { spec: object(properties) } });
const HOST = 'widgets.shop.example.com';

function schemas(ofView = {}, ofHost = {}) {
  const widget = crd('Widget', { v1: fields({ colour: text, note: text }) });
  const ware = crd('Ware', {
    v1: fields({ hue: text, note: text }),
    v2: fields({ colour: text, note: text }),
  });
  Object.assign(widget.spec, ofHost);
  Object.assign(ware.spec, { group: 'stock.example.com', 'x-kindsmith-stored-in': HOST }, ofView);
  ware.metadata.name = `wares.${ware.spec.group}`;
  return {
    'schemas/widget.json': JSON.stringify(widget),
    'schemas/ware.json': JSON.stringify(ware, null, 2),
  };
}

const hooks = {
  'schemas/widget.hooks.ts': `export function defaults({ spec }) { spec.note ??= 'none'; }`,
  'schemas/ware.hooks.ts': `import { field } from 'kindsmith/hooks';
export const convert = {
  v1: {
    toStored({ spec }, result) { result.spec = { ...result.spec, colour: spec?.hue }; },
    fromStored({ spec }, result) { result.spec = { ...result.spec, hue: spec?.colour }; },
  },
};
export const validate = ({ spec }) => (spec.hue === 'grey' ? [field.forbidden('spec.hue', 'too dull')] : []);`,
};

const WIDGETS = '/apis/shop.example.com/v1/namespaces/default/widgets';
const wares = (version) => `/apis/stock.example.com/${version}/namespaces/default/wares`;
const widget = (name, spec) => ({
  apiVersion: 'shop.example.com/v1',
  kind: 'Widget',
  metadata: { name },
  spec,
});
const ware = (version, name, spec) => ({
  apiVersion: `stock.example.com/${version}`,
  kind: 'Ware',
  metadata: { name },
  spec,
});

let project;
let server;
beforeAll(async () => {
  project = makeProject({ ...schemas(), ...hooks });
  expect((await generate(project.root, { check: false })).diagnostics).toEqual([]);
  server = await serve(project.root);
});
afterAll(() => server?.stop().finally(project.remove));

test('a view and its host show the same object, each under its own names', async () => {
  const { metadata } = (await server.client.post(wares('v1'), ware('v1', 'a', { hue: 'red' }))).body;
  const spec = { colour: 'red', note: 'none' };
  expect((await server.client.get(`${WIDGETS}/a`)).body).toEqual({ ...widget('a', spec), metadata });
  expect((await server.client.get(`${wares('v2')}/a`)).body).toEqual({ ...ware('v2', 'a', spec), metadata });
  expect((await server.client.post(WIDGETS, widget('a', {}))).status).toBe(409);
});

test("a view's hooks see its own type, and bind only writes through it", async () => {
  const { body } = await server.client.post(wares('v2'), ware('v2', 'b', { colour: 'grey' }));
  expect(body.details).toMatchObject({ kind: 'Ware', causes: [{ field: 'spec.hue' }] });
  expect((await server.client.post(WIDGETS, widget('b', { colour: 'grey' }))).status).toBe(201);
});

test('managers own the same fields through a view and its host', async () => {
  const apply = (path, manager, body) =>
    server.client.request('PATCH', `${path}/c?fieldManager=${manager}`, body, {
      'content-type': 'application/apply-patch+yaml',
    });
  await apply(wares('v1'), 'one', ware('v1', 'c', { hue: 'red' }));
  const { status, body } = await apply(WIDGETS, 'two', widget('c', { colour: 'blue' }));
  expect([status, body.details.causes[0].field]).toEqual([409, '.spec.hue']);
});

test('a watch of a view sees writes to its host', async () => {
  const { stream } = await server.client.open(
    'GET',
    `${wares('v1')}?watch=true&fieldSelector=metadata.name%3Dd`,
  );
  await server.client.post(WIDGETS, widget('d', { colour: 'green' }));
  const { value } = await createInterface(stream)[Symbol.asyncIterator]().next();
  stream.destroy();
  expect(JSON.parse(value).object).toMatchObject(ware('v1', 'd', { hue: 'green' }));
});

test('a change to one of the two regenerates what the other has of it', async () => {
  const { root, read, write } = testProject(schemas({ 'x-kindsmith-stored-in': undefined }));
  await generate(root, { check: false });
  write(schemas());
  await generate(root, { check: false });
  expect(read('generated/shop.example.com/v1/widget/versions.ts')).toContain('views: [stockExampleComView]');
  write(schemas({}, { 'x-kindsmith-ttl': '1m' }));
  await generate(root, { check: false });
  expect(read('generated/stock.example.com/v2/ware/storage.ts')).toContain('ttl: 60');
});

test('a kind that has a view cannot have claims', async () => {
  const { root } = testProject({
    ...schemas(),
    'schemas/widget.hooks.ts': 'export const claims = () => [];',
  });
  const { diagnostics } = await generate(root, { check: true });
  expect(diagnostics).toMatchObject([{ message: 'Widget shares its store, and so cannot have claims' }]);
});

test('export leaves a view out', async () => {
  const { crds, diagnostics } = await exportCrds(testProject(schemas()).root);
  expect([...crds.keys()]).toEqual([HOST]);
  expect(diagnostics[0].message).toContain('Ware is left out');
});

test.each([
  ['there is no kind "widgets"', { 'x-kindsmith-stored-in': 'widgets' }],
  ['has no store of its own', { 'x-kindsmith-stored-in': 'wares.stock.example.com' }],
  ['has no store of its own', {}, { 'x-kindsmith-virtual': true }],
  ['already shows these objects in this group', { group: 'shop.example.com' }],
  ['spec.scope: differs', { scope: 'Cluster' }],
  ['cannot be virtual', { 'x-kindsmith-virtual': true }],
  ['has the time to live of', { 'x-kindsmith-ttl': '1h' }],
])('a view is refused with its file and line: %s', (message, ofView, ofHost) => {
  const { diagnostics } = readProject(testProject(schemas(ofView, ofHost)).root);
  expect(diagnostics).toMatchObject([
    { file: 'schemas/ware.json', message: expect.stringContaining(message) },
  ]);
  expect(diagnostics[0].line).toBeGreaterThan(1);
});
