import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { run } from '../../support/commands.js';
import { generateIn } from '../../support/generate.js';
import { needs } from '../../support/needs.js';
import { makeProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';
import { serve } from '../../support/serve.js';
import { typecheck } from '../../support/typecheck.js';
import { MERGE_PATCH, readEvents } from '../../support/widgets.js';

const text = { type: 'string' };
const fixed = (node) => ({ ...node, 'x-kindsmith-immutable': true });
const formed = (node, ...forms) => ({ ...node, 'x-kindsmith-canonical': forms });
const set = (items) => ({ type: 'array', items, 'x-kubernetes-list-type': 'set' });
const keyed = (properties) => ({
  type: 'array',
  items: object(properties, { required: ['name'] }),
  'x-kubernetes-list-type': 'map',
  'x-kubernetes-list-map-keys': ['name'],
});

const spec = object({
  colour: fixed(formed({ ...text, enum: ['red', 'green'] }, 'lower-case', 'trimmed')),
  tags: formed(set(formed(text, 'lower-case')), 'sorted', 'unique'),
  parts: formed(keyed({ name: formed(text, 'lower-case'), serial: fixed(text) }), 'sorted'),
  zones: fixed(set(text)),
  'odd.name': { type: 'object', additionalProperties: fixed(text) },
  memory: formed({ $ref: 'kindsmith#/definitions/Quantity' }, 'quantity'),
  cpu: formed(text, 'quantity'),
  tree: { $ref: '#/definitions/Tree' },
  approver: fixed(text),
});
const status = object({
  conditions: { 'x-kindsmith-conditions': true },
  node: fixed(formed(text, 'trimmed')),
});
const widget = {
  ...crd('Widget', {
    v1: {
      properties: { spec, status },
      subresources: { status: {} },
      'x-kindsmith-parts': [{ name: 'approval', fields: ['spec.approver'] }],
    },
  }),
  definitions: {
    Tree: object({
      id: fixed(formed(text, 'trimmed')),
      children: { type: 'object', additionalProperties: { $ref: '#/definitions/Tree' } },
    }),
  },
};
const hooks = `import type { Widget } from '../generated/shop.example.com/v1/types.js';
export function prepareForCreate({ metadata, spec }: Widget) {
  if (metadata.name === 'hooked') spec?.tags?.push('B', 'A');
}`;
const note = crd('Note', { v1: { properties: {} } }, { 'x-kindsmith-ttl': '1s' });

let project;
let server;
beforeAll(async () => {
  project = makeProject({
    'schemas/widget.json': JSON.stringify(widget),
    'schemas/widget.hooks.ts': hooks,
    'schemas/note.json': JSON.stringify(note),
  });
  expect(await generateIn(project)).toEqual([]);
  server = await serve(project.root);
});
afterAll(() => server?.stop().finally(project.remove));

const API = '/apis/shop.example.com/v1/namespaces/default';
const APPLY = { 'content-type': 'application/apply-patch+yaml' };
const body = (name, rest, kind = 'Widget') => ({
  apiVersion: 'shop.example.com/v1',
  kind,
  metadata: { name },
  ...rest,
});
const send = async (...args) => (await server.client.request(...args)).body;

let count = 0;
async function create(spec, name = `w${count++}`) {
  const url = `${API}/widgets/${name}`;
  return {
    name,
    created: await send('POST', `${API}/widgets`, body(name, { spec })),
    patch: (change, part = '') => send('PATCH', `${url}${part}?fieldManager=other`, change, MERGE_PATCH),
    apply: (rest, part = '') => send('PATCH', `${url}${part}?fieldManager=applier`, body(name, rest), APPLY),
  };
}
const causes = ({ details }) => details?.causes.map(({ field, message }) => `${field}: ${message}`) ?? [];

test('the strategy names its steps, and compiles', async () => {
  const strategy = project.read('generated/shop.example.com/v1/widget/strategy.ts');
  for (const step of [
    "immutable(kind, 'spec.parts[*].serial')",
    "immutableWithin(kind, 'spec.tree')",
    "sortList('spec.parts', 'name')",
    "stampConditions(kind, 'status.conditions')",
  ])
    expect(strategy).toContain(step);
  expect(await typecheck(project)).toBe('');
}, 60_000);

describe('immutable fields', () => {
  const tree = (id) => ({ children: { a: { children: { b: { id } } } } });
  test.each([
    [{ colour: 'red' }, { colour: 'green' }, 'spec.colour: Invalid value: "green"'],
    [{}, { colour: 'red' }, 'spec.colour: Invalid value: "red"'],
    [{ colour: 'red' }, { colour: null }, 'spec.colour: Invalid value: null'],
    [{ colour: 'red' }, null, 'spec.colour: Invalid value: null'],
    [
      { parts: [{ name: 'b', serial: '1' }] },
      { parts: [{ name: 'a' }, { name: 'B', serial: '2' }] },
      'spec.parts[1].serial: Invalid value: "2"',
    ],
    [{ 'odd.name': { k: '1' } }, { 'odd.name': { k: '2' } }, 'spec.odd.name[k]: Invalid value: "2"'],
    [{ tree: tree('1') }, { tree: tree('2') }, 'spec.tree.children[a].children[b].id: Invalid value: "2"'],
  ])('%j may not be patched with %j', async (before, spec, cause) => {
    const { patch } = await create(before);
    expect(causes(await patch({ spec }))).toEqual([`${cause}: field is immutable`]);
  });

  test.each([
    [{ zones: ['a', 'b'] }, { zones: ['b', 'a'] }],
    [{ parts: [{ name: 'a', serial: '1' }] }, { parts: [{ name: 'b', serial: '2' }] }],
    [{ 'odd.name': { k: '1' } }, { 'odd.name': { k: null, l: '2' } }],
  ])('%j may be patched with %j', async (before, spec) => {
    const { patch } = await create(before);
    expect((await patch({ spec })).kind).toBe('Widget');
  });

  test('the first status may set one, and no later write to a part changes one', async () => {
    const { patch } = await create({ approver: 'a' });
    expect((await patch({ status: { node: ' n ' } }, '/status')).status).toEqual({ node: 'n' });
    expect(causes(await patch({ status: { node: 'm' } }, '/status'))).toHaveLength(1);
    expect(causes(await patch({ spec: { approver: 'b' } }, '/approval'))).toHaveLength(1);
  });
});

describe('canonical forms', () => {
  const loose = {
    colour: ' RED ',
    tags: ['b', 'A', 'a'],
    parts: [{ name: 'Z' }, { name: 'y' }],
    memory: 0.5,
    cpu: '1000m',
  };
  const tidy = {
    colour: 'red',
    tags: ['a', 'b'],
    parts: [{ name: 'y' }, { name: 'z' }],
    memory: '500m',
    cpu: '1',
  };

  test('a change that they undo is no write, whoever sends it', async () => {
    const { created, patch } = await create(loose);
    expect(created.spec).toEqual(tidy);
    expect(await patch({ spec: loose })).toEqual(created);
  });

  test('applying twice changes nothing, and an item that is given up goes', async () => {
    const { apply } = await create({ colour: 'red' });
    const first = await apply({ spec: loose });
    expect(first.spec).toEqual(tidy);
    expect(await apply({ spec: loose })).toEqual(first);
    expect((await apply({ spec: { tags: ['B'] } })).spec.tags).toEqual(['b']);
  });

  test('what a hook writes is put into form before it is checked', async () => {
    expect((await create({ tags: ['a'] }, 'hooked')).created.spec.tags).toEqual(['a', 'b']);
  });

  test('text that is no quantity is refused', async () => {
    expect(causes((await create({ cpu: 'k' })).created)).toEqual([
      'spec.cpu: Invalid value: "k": must be a quantity, such as 500m or 2Gi',
    ]);
  });
});

describe('conditions', () => {
  const PAST = '2001-01-01T00:00:00Z';
  const ready = (status, more) => ({
    status: { conditions: [{ type: 'Ready', status, reason: 'Seen', message: '', ...more }] },
  });
  const timeOf = ({ status }) => status.conditions[0].lastTransitionTime;

  test.each(['patch', 'apply'])('%s keeps the time until the status changes', async (verb) => {
    const write = (await create({}))[verb];
    expect(timeOf(await write(ready('False', { lastTransitionTime: PAST }), '/status'))).toBe(PAST);
    expect(timeOf(await write(ready('False', { reason: 'Other' }), '/status'))).toBe(PAST);
    const changed = await write(ready('True'), '/status');
    expect(timeOf(changed) >= changed.metadata.creationTimestamp).toBe(true);
    expect(await write(ready('True'), '/status')).toEqual(changed);
  });

  test('the standard bounds hold', async () => {
    const { patch } = await create({});
    expect(causes(await patch(ready('Maybe', { reason: 'not camel' }), '/status'))).toEqual(
      expect.arrayContaining([
        expect.stringContaining('Unsupported value: "Maybe"'),
        expect.stringContaining('should match'),
      ]),
    );
  });

  test('kubectl waits for one', async (context) => {
    needs('kubectl')(context);
    const { name, patch } = await create({});
    await patch(ready('True'), '/status');
    const args = ['--kubeconfig', server.kubeconfigPath, '--cache-dir', project.path('cache')];
    const { stdout } = await run('kubectl', [...args, 'wait', '--for=condition=Ready', `widget/${name}`]);
    expect(stdout).toContain('condition met');
  });
});

test('an object with a time to live goes, whatever its finalizers', async () => {
  const watch = await server.client.open('GET', `${API}/notes?watch=true`);
  await send(
    'POST',
    `${API}/notes`,
    body('a', { metadata: { name: 'a', finalizers: ['example.com/x'] } }, 'Note'),
  );
  expect((await readEvents(watch, 2)).map(({ type }) => type)).toEqual(['ADDED', 'DELETED']);
  expect((await send('GET', `${API}/notes/a`)).code).toBe(404);
});
