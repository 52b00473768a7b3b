import { afterAll, beforeAll, expect, test } from 'vitest';
import { generateIn } from '../support/generate.js';
import { makeProject } from '../support/project.js';
import { crd, object } from '../support/schemas.js';
import { serve } from '../support/serve.js';
import { typecheck } from '../support/typecheck.js';

const TEXT =
  'ends */ a `comment` ${process.exit(3)} {{helper}} \'quoted\' "twice" \\ \u2028 \r\n// @ts-nocheck';
const NAMES = ['__proto__', 'constructor', 'class', "it's", 'a-b', '1', '1e3', 'NaN', '*/', '$ref', ''];
const text = { type: 'string', description: TEXT, default: TEXT, enum: [TEXT, 'plain'] };
const awkward = object(Object.fromEntries(NAMES.map((name) => [name, text])), { description: TEXT });

const shapes = object({
  big: { type: 'integer', format: 'int64' },
  port: { 'x-kubernetes-int-or-string': true },
  maybe: { type: 'string', nullable: true, enum: ['a', null] },
  grid: { type: 'array', items: { type: 'array', items: { type: 'number' } } },
  ports: { type: 'array', items: { 'x-kubernetes-int-or-string': true } },
  open: object({ known: { type: 'boolean' } }, { 'x-kubernetes-preserve-unknown-fields': true }),
  tree: { $ref: 'common.json#/definitions/Tree' },
  conditions: { type: 'array', items: { $ref: 'kindsmith#/definitions/Condition' } },
});
const tree = object({
  name: { type: 'string' },
  children: { type: 'array', items: { $ref: '#/definitions/Tree' } },
});
const column = { name: TEXT, type: 'string', jsonPath: '.spec.class', description: TEXT };
const scale = { specReplicasPath: '.spec.big', statusReplicasPath: '.status.big' };

// Each is also a name in generated code, or in TypeScript.
const KINDS = ['Backend', 'Object', 'Record', 'class', 'My-Kind', 'Json', 'Status'];

const files = {
  'schemas/common.json': JSON.stringify({ definitions: { Tree: tree } }),
  'schemas/odd */`.json': JSON.stringify(
    crd('Odd', {
      v1: { properties: { spec: awkward }, root: { description: TEXT }, additionalPrinterColumns: [column] },
      v2: { properties: { spec: awkward }, deprecated: true, deprecationWarning: "it's */ `old`" },
      v3: { properties: { spec: awkward }, served: false },
    }),
  ),
  'schemas/shape.json': JSON.stringify(
    crd('Shape', {
      v1: { properties: { spec: shapes, status: shapes }, subresources: { status: {}, scale } },
    }),
  ),
  'schemas/named.yaml': KINDS.map((kind) =>
    JSON.stringify(crd(kind, { v1: {} }, { group: '1.example.com' })),
  ).join('\n---\n'),
  'use.ts': `import type { Shape } from './generated/shop.example.com/v1/types.js';
    export const spec: Shape['spec'] = {
      big: 2n ** 62n, port: 'http', maybe: null, grid: [[0.5]], ports: [1, 'a'],
      open: { known: true, other: [1] }, tree: { children: [{ children: [{ name: 'leaf' }] }] },
    };
    // @ts-expect-error
    export const wrongLeaf: Shape['spec'] = { tree: { children: [{ name: 1 }] } };
    // @ts-expect-error
    export const wrongKind: Shape['kind'] = 'Odd';`,
};

let project;
let server;
beforeAll(async () => {
  project = makeProject(files);
  expect(await generateIn(project)).toEqual([]);
  server = await serve(project.root);
});
afterAll(() => server?.stop().finally(project.remove));

test('passes strict tsc, whatever the names and descriptions hold, and types what the schema says', async () => {
  expect(await typecheck(project)).toBe('');
});

test('keeps awkward names and text as they were written', async () => {
  const odd = { apiVersion: 'shop.example.com/v2', kind: 'Odd', metadata: { name: 'a' }, spec: {} };
  const { body, headers } = await server.client.post(
    '/apis/shop.example.com/v2/namespaces/default/odds',
    odd,
  );
  expect(Object.entries(body.spec).sort()).toEqual(NAMES.map((name) => [name, TEXT]).sort());
  expect(headers.warning).toBe('299 - "it\'s */ `old`"');
});

test.each(KINDS)('serves a kind named %s', async (kind) => {
  const path = `/apis/1.example.com/v1/namespaces/default/${kind.toLowerCase()}s`;
  const created = await server.client.post(path, {
    apiVersion: '1.example.com/v1',
    kind,
    metadata: { name: 'a' },
  });
  expect(created).toMatchObject({ status: 201, body: { kind } });
});

test('validates through a recursive definition', async () => {
  const spec = { tree: { children: [{ children: [{ name: 1 }] }] } };
  const shape = { apiVersion: 'shop.example.com/v1', kind: 'Shape', metadata: { name: 'a' }, spec };
  const { body } = await server.client.post('/apis/shop.example.com/v1/namespaces/default/shapes', shape);
  expect(body.details.causes).toMatchObject([{ field: 'spec.tree.children[0].children[0].name' }]);
});

test.each(['v1', 'v2'])('serves the OpenAPI document that was generated for %s', async (version) => {
  const { 'x-provenance': _, ...emitted } = JSON.parse(
    project.read(`generated/shop.example.com/${version}/openapi.json`),
  );
  expect((await server.client.get(`/openapi/v3/apis/shop.example.com/${version}`)).body).toEqual(emitted);
});
