import { gunzipSync } from 'node:zlib';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { run } from '../../support/commands.js';
import { generateIn } from '../../support/generate.js';
import { needs } from '../../support/needs.js';
import { makeProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';
import { serve } from '../../support/serve.js';

const string = { type: 'string' };
const ref = (name, more) => ({ $ref: `common.json#/definitions/${name}`, ...more });
const definitions = {
  Step: object({ name: string, note: string }, { required: ['name'] }),
  Steps: {
    type: 'array',
    items: ref('Step'),
    'x-kubernetes-list-type': 'map',
    'x-kubernetes-list-map-keys': ['name'],
  },
  Plan: object({
    steps: ref('Steps'),
    spare: ref('Step', { nullable: true }),
    amount: { $ref: 'kindsmith#/definitions/Quantity', description: 'How much.' },
    port: { $ref: 'kindsmith#/definitions/IntOrString' },
    raw: { $ref: 'kindsmith#/definitions/RawExtension' },
    mode: { ...string, enum: ['a', '\u007f😀'] },
  }),
};
const version = { properties: { spec: ref('Plan') }, subresources: { status: {} } };
const project = makeProject({
  'schemas/common.json': JSON.stringify({ definitions }),
  'schemas/cake.json': JSON.stringify(crd('Cake', { v1: version }, { 'x-kindsmith-strategic-merge': true })),
  'schemas/tart.json': JSON.stringify(crd('Tart', { v1: version, v2: version })),
});

let server;
beforeAll(async () => {
  await generateIn(project);
  server = await serve(project.root);
});
afterAll(() => server?.stop().finally(project.remove));

test('one compressed document has every group version, and defines all that it refers to', async () => {
  const { stream } = await server.client.open('GET', '/openapi/v2', undefined, { 'accept-encoding': 'gzip' });
  const text = gunzipSync(await buffer(stream)).toString();
  const { paths, definitions } = JSON.parse(text);
  expect(Object.keys(paths)).toEqual(
    expect.arrayContaining(['/api/v1/secrets', '/apis/shop.example.com/v2/tarts']),
  );
  for (const [, name] of text.matchAll(/"#\/definitions\/([^"]+)"/g))
    expect(definitions).toHaveProperty([name]);
  expect(text).not.toMatch(/x-kindsmith|"(anyOf|allOf)":\[|"nullable":true/);
});

test('a list says how it merges, also in a definition shared with a kind that takes no such patch', async () => {
  const { properties } = (await server.client.get('/openapi/v2')).body.definitions['common.Plan'];
  expect(properties.steps).toEqual({
    $ref: '#/definitions/common.Steps',
    'x-kubernetes-patch-strategy': 'merge',
    'x-kubernetes-patch-merge-key': 'name',
  });
  expect(properties.spare).toEqual({});
});

describe('kubectl', () => {
  beforeEach(needs('kubectl'));
  const kubectl = (...args) =>
    run('kubectl', ['--kubeconfig', server.kubeconfigPath, '--cache-dir', project.path('cache'), ...args]);

  test('explains a shared definition from the protobuf form', async () => {
    const { stdout, stderr } = await kubectl('explain', 'cake.spec.amount', '--output=plaintext-openapiv2');
    expect(stdout, stderr).toMatch('How much.');
  });

  test("applies to a custom kind's list without dropping what others added", async () => {
    const path = '/apis/shop.example.com/v1/namespaces/default/cakes/a';
    async function apply(...names) {
      const spec = { steps: names.map((name) => ({ name })) };
      const cake = { apiVersion: 'shop.example.com/v1', kind: 'Cake', metadata: { name: 'a' }, spec };
      project.write({ 'cake.json': JSON.stringify(cake) });
      expect(await kubectl('apply', '-f', project.path('cake.json'))).toMatchObject({ code: 0, stderr: '' });
    }
    await apply('mix', 'rest');
    await kubectl('patch', 'cake', 'a', '-p', '{"spec":{"steps":[{"name":"weigh"}]}}');
    await apply('mix', 'bake');
    const { steps } = (await server.client.get(path)).body.spec;
    expect(steps.map(({ name }) => name)).toEqual(['weigh', 'mix', 'bake']);
  });
});
