import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { kindsmith } from '../../support/commands.js';
import { generateIn } from '../../support/generate.js';
import { makeProject, testProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';
import { serve } from '../../support/serve.js';
import { typecheck } from '../../support/typecheck.js';

const text = { type: 'string' };
const spec = (fields, more) => ({
  properties: { spec: object(fields) },
  root: { required: ['spec'] },
  ...more,
});
const widget = crd('Widget', {
  v1: spec({ colour: text, cents: { type: 'integer' }, note: text }),
  v2: spec(
    {
      paint: object({ color: { ...text, 'x-kindsmith-stored-as': '.spec.colour' } }),
      cents: { type: 'integer' },
      note: text,
    },
    { selectableFields: [{ jsonPath: '.spec.paint.color' }] },
  ),
  v3: spec({ hue: { ...text, 'x-kindsmith-stored-as': 'colour' }, price: text, note: text }),
});

const hooks = `import type { Conversion } from 'kindsmith/hooks';
import type { Widget } from '../generated/shop.example.com/v1/types.js';
import type { Widget as WidgetV3 } from '../generated/shop.example.com/v3/types.js';

const v3: Conversion<WidgetV3, Widget> = {
  async toStored({ spec }, result) {
    if (spec.price) result.spec.cents = Math.round(Number(spec.price) * 100);
    result.metadata.name = 'ignored';
  },
  fromStored({ spec }, result) {
    if (spec.cents !== undefined) result.spec.price = (spec.cents / 100).toFixed(2);
  },
};
export const convert = { v3 };
`;
const files = { 'schemas/widget.json': JSON.stringify(widget), 'schemas/widget.hooks.ts': hooks };

const SPECS = {
  v1: { colour: 'red', cents: 250 },
  v2: { paint: { color: 'red' }, cents: 250 },
  v3: { hue: 'red', price: '2.50' },
};

let project;
let server;
beforeAll(async () => {
  project = makeProject(files);
  expect(await generateIn(project)).toEqual([]);
  server = await serve(project.root);
});
afterAll(() => server?.stop().finally(project.remove));

let count = 0;
async function namespace() {
  const name = `n${count++}`;
  await server.client.post('/api/v1/namespaces', { metadata: { name } });
  const path = (version) => `/apis/shop.example.com/${version}/namespaces/${name}/widgets`;
  const make = (version, name, spec) => ({
    apiVersion: `shop.example.com/${version}`,
    kind: 'Widget',
    metadata: { name },
    spec,
  });
  return {
    path,
    create: (version, name, spec = SPECS[version]) =>
      server.client.post(path(version), make(version, name, spec)),
    apply: (version, manager, spec) =>
      server.client.request('PATCH', `${path(version)}/a?fieldManager=${manager}`, make(version, 'a', spec), {
        'content-type': 'application/apply-patch+yaml',
      }),
  };
}

test.each(Object.keys(SPECS))(
  'an object written in %s reads right in every version, and writing it back changes nothing',
  async (written) => {
    const { path, create } = await namespace();
    const { metadata } = (await create(written, 'a')).body;
    for (const [version, spec] of Object.entries(SPECS)) {
      const { body } = await server.client.get(`${path(version)}/a`);
      expect(body).toEqual({ apiVersion: `shop.example.com/${version}`, kind: 'Widget', metadata, spec });
      expect((await server.client.request('PUT', `${path(version)}/a`, body)).body).toEqual(body);
    }
  },
);

test('a list can be selected in one version, and paged on in another', async () => {
  const { path, create } = await namespace();
  await create('v1', 'a');
  await create('v3', 'b');
  await create('v3', 'c', { hue: 'blue' });
  const selected = await server.client.get(`${path('v2')}?fieldSelector=spec.paint.color=blue`);
  expect(selected.body.items).toMatchObject([{ metadata: { name: 'c' } }]);
  const first = (await server.client.get(`${path('v2')}?limit=1`)).body;
  const second = (await server.client.get(`${path('v3')}?limit=1&continue=${first.metadata.continue}`)).body;
  expect([...first.items, ...second.items].map(({ spec }) => spec)).toEqual([SPECS.v2, SPECS.v3]);
});

test('a watch gives its own version', async () => {
  const { path, create } = await namespace();
  const { stream } = await server.client.open('GET', `${path('v3')}?watch=true`);
  const lines = createInterface({ input: stream })[Symbol.asyncIterator]();
  await create('v2', 'a');
  expect(JSON.parse((await lines.next()).value).object.spec).toEqual(SPECS.v3);
  stream.close();
});

test('managers conflict over a field that each knows by another name, and give it up by their own', async () => {
  const { apply } = await namespace();
  await apply('v3', 'ann', SPECS.v3);
  expect((await apply('v2', 'bob', { paint: { color: 'blue' } })).body.details.causes).toMatchObject([
    { field: '.spec.hue' },
  ]);
  expect((await apply('v1', 'bob', { cents: 1 })).body.details.causes).toMatchObject([
    { field: '.spec.price' },
  ]);
  await apply('v1', 'bob', { note: 'mine' });
  expect((await apply('v2', 'ann', { cents: 250 })).body.spec).toEqual({ cents: 250, note: 'mine' });
});

test('the convert hook is typed by both versions', async () => {
  expect(await typecheck(project)).toBe('');
  const wrong = testProject({ ...files, 'schemas/widget.hooks.ts': hooks.replace('{ v3 }', '{ v2: v3 }') });
  await generateIn(wrong);
  expect(await typecheck(wrong)).toContain('v1/widget/versions.ts');
});

test.each([
  ['{ v4: v3 }', 'Widget has no version v4 to convert'],
  ['{ v1: v3 }', 'Widget has no version v1 to convert'],
  ['() => v3', 'convert is a function'],
])('convert = %s fails generation', async (value, message) => {
  const wrong = testProject({ ...files, 'schemas/widget.hooks.ts': hooks.replace('{ v3 }', value) });
  expect((await kindsmith(wrong.root, 'generate')).stderr).toContain(
    `schemas/widget.hooks.ts:14: error: ${message}`,
  );
});

test('a value of the wrong type from a convert hook fails the write', async () => {
  const { path, create } = await namespace();
  expect((await create('v3', 'a', { price: 'dear' })).status).toBe(500);
  expect((await server.client.get(`${path('v1')}/a`)).status).toBe(404);
  await expect.poll(() => server.output.stderr).toContain('the convert hook of v3 gave spec.cents');
});
