import { afterAll, beforeAll, expect, test } from 'vitest';
import { crd } from '../../conformance/lib/kinds.mjs';
import { MERGE_PATCH, serveWidgets, widget } from '../../support/widgets.js';

const APPLY = { 'content-type': 'application/apply-patch+yaml' };
const string = { type: 'string' };
const integer = { type: 'integer' };
const object = (properties) => ({ type: 'object', properties });
const storedAs = (node, path) => ({ ...node, 'x-kindsmith-stored-as': path });
const settings = { type: 'object', additionalProperties: string };

function version(spec, specReplicasPath, more) {
  const subresources = { scale: { specReplicasPath, statusReplicasPath: '.status.replicas' } };
  return crd(
    'shop.test',
    'Widget',
    { spec: object(spec), status: object({ replicas: integer }) },
    { subresources, ...more },
  );
}
const definition = version(
  { colour: string, box: object({ width: integer }), replicas: integer, note: string, settings },
  '.spec.replicas',
);
const moved = {
  color: storedAs(string, 'colour'),
  width: storedAs(integer, 'box.width'),
  count: storedAs(integer, 'replicas'),
};
definition.spec.versions.push(...version(moved, '.spec.count', { name: 'v2', storage: false }).spec.versions);

let server;
beforeAll(async () => {
  server = await serveWidgets(definition);
});
afterAll(() => server?.stop());

/** One widget, and ways to write it in either version. */
async function fresh() {
  const path = await server.fresh();
  const url = (version) => `${path.replace('/v1/', `/${version}/`)}/a`;
  const patch = (...args) => server.client.request('PATCH', ...args);
  const apply = (version, query, spec) =>
    patch(
      `${url(version)}?fieldManager=${query}`,
      { ...widget('a', spec), apiVersion: `shop.test/${version}` },
      APPLY,
    );
  return { path, url, patch, apply, get: async () => (await server.client.get(url('v1'))).body };
}

const ownersOf = ({ metadata }) =>
  Object.fromEntries(metadata.managedFields.map(({ manager, fieldsV1 }) => [manager, fieldsV1['f:spec']]));

test('a moved field conflicts under the name that its owner knows, and force takes it', async () => {
  const a = await fresh();
  await a.apply('v1', 'ann', { colour: 'red', box: { width: 1 } });
  expect((await a.apply('v2', 'bob', { width: 2 })).body.message).toMatch(/"ann": .spec.box.width$/);
  const { body } = await a.apply('v2', 'bob&force=true', { width: 2 });
  expect(ownersOf(body)).toEqual({ ann: { 'f:colour': {} }, bob: { 'f:width': {} } });
});

test('an update takes a field from its owner in another version', async () => {
  const a = await fresh();
  await a.apply('v2', 'ann', { color: 'red', width: 1 });
  const { body } = await a.patch(
    `${a.url('v1')}?fieldManager=bob`,
    { spec: { colour: 'blue' } },
    MERGE_PATCH,
  );
  expect(ownersOf(body)).toEqual({ ann: { 'f:width': {} }, bob: { 'f:colour': {} } });
});

test('a field that is given up stays while a manager in another version has it', async () => {
  const a = await fresh();
  await a.apply('v1', 'ann', { colour: 'red', box: { width: 1 }, replicas: 1 });
  await a.apply('v2', 'bob', { width: 1 });
  expect((await a.apply('v1', 'ann', { replicas: 1 })).body.spec).toEqual({ box: { width: 1 }, replicas: 1 });
  await a.apply('v2', 'bob', undefined);
  expect((await a.get()).spec).toEqual({ replicas: 1 });
});

test('an applier that changes version gives up what it leaves out, and nothing that its old version lacks', async () => {
  const a = await fresh();
  await a.apply('v2', 'ann', { color: 'red', width: 1 });
  await a.apply('v1', 'bob', { note: 'kept' });
  expect((await a.apply('v1', 'ann', { colour: 'red' })).body.spec).toEqual({ colour: 'red', note: 'kept' });
});

test('scale finds the owner of replicas in another version, and force takes them', async () => {
  const a = await fresh();
  await a.apply('v2', 'ann', { color: 'red', count: 1 });
  const scale = {
    apiVersion: 'autoscaling/v1',
    kind: 'Scale',
    metadata: { name: 'a' },
    spec: { replicas: 3 },
  };
  const url = `${a.url('v1')}/scale?fieldManager=bob`;
  expect((await a.patch(url, scale, APPLY)).status).toBe(409);
  expect((await a.patch(`${url}&force=true`, scale, APPLY)).body.spec).toEqual({ replicas: 3 });
  expect(ownersOf(await a.get())).toEqual({ ann: { 'f:color': {} }, bob: { 'f:replicas': {} } });
});

test('an object that fits only without managed fields is created so, but not applied', async () => {
  const a = await fresh();
  const keys = Array.from({ length: 2000 }, (_, index) => [String(index).padEnd(1000, 'k'), '']);
  const spec = { settings: Object.fromEntries(keys) };
  expect((await a.apply('v1', 'ann', spec)).status).toBe(413);
  const { status, body } = await server.client.post(a.path, widget('a', spec));
  expect([status, body.metadata.managedFields]).toEqual([201, undefined]);
});

test.each([
  { spec: { weight: 1 } },
  { metadata: 'a' },
  { metadata: { name: 'a', labels: [1] } },
  { metadata: null },
])('applying %j is a bad request', async (fields) => {
  const a = await fresh();
  const { status } = await a.patch(
    `${a.url('v1')}?fieldManager=ann`,
    { ...widget('a', {}), ...fields },
    APPLY,
  );
  expect(status).toBe(400);
});
