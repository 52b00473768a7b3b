import { afterAll, beforeAll, expect, test } from 'vitest';
import { generateIn } from '../../support/generate.js';
import { makeProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';
import { serve } from '../../support/serve.js';

const at = (number, node) => ({ ...node, 'x-kindsmith-protobuf': number });
const counted = object({ replicas: at(1, { type: 'integer' }) });
const scale = { specReplicasPath: '.spec.replicas', statusReplicasPath: '.status.replicas' };
const properties = { spec: at(2, counted), status: at(3, counted) };
const actions = [{ name: 'count', verb: 'get', response: object({ spec: properties.spec }) }];
const v1 = { properties, subresources: { scale }, 'x-kindsmith-actions': actions };
const project = makeProject({
  'schemas/fleet.json': JSON.stringify(crd('Fleet', { v1 }, { 'x-kindsmith-strategic-merge': true })),
  'schemas/fleet.hooks.ts': 'export const count = () => ({ spec: { replicas: 7 } });',
  'schemas/plain.json': JSON.stringify(crd('Plain', { v1: { properties: { spec: counted } } })),
});
const base = '/apis/shop.example.com/v1/namespaces/default';
const PROTOBUF = { 'content-type': 'application/vnd.kubernetes.protobuf' };
const STRATEGIC = { 'content-type': 'application/strategic-merge-patch+json' };

let server;
beforeAll(async () => {
  await generateIn(project);
  server = await serve(project.root);
});
afterAll(() => server?.stop().finally(project.remove));

/** Short ASCII fields are their own bytes, so these messages can be sent as text. */
const field = (number, content) => String.fromCharCode(number * 8 + 2, content.length) + content;
const message = (apiVersion, kind, replicas) =>
  'k8s\0' +
  field(1, field(1, apiVersion) + field(2, kind)) +
  field(2, field(1, field(1, 'a')) + field(2, String.fromCharCode(8, replicas)));

test('a custom kind that opts in takes protobuf and strategic patches, on its scale too', async () => {
  const { request } = server.client;
  const specAfter = async (...args) => (await request(...args)).body.spec;
  const fleet = message('shop.example.com/v1', 'Fleet', 1);
  expect(await specAfter('POST', `${base}/fleets`, fleet, PROTOBUF)).toEqual({ replicas: 1 });
  const path = `${base}/fleets/a/scale`;
  expect(await specAfter('PUT', path, message('autoscaling/v1', 'Scale', 2), PROTOBUF)).toEqual({
    replicas: 2,
  });
  expect(await specAfter('PATCH', path, { spec: { $patch: 'replace', replicas: 3 } }, STRATEGIC)).toEqual({
    replicas: 3,
  });
  expect(await specAfter('GET', `${base}/fleets/a`)).toEqual({ replicas: 3 });
});

test('it answers in protobuf too, and so does its action', async () => {
  const accept = PROTOBUF['content-type'];
  await server.client.post(`${base}/fleets`, {
    apiVersion: 'shop.example.com/v1',
    kind: 'Fleet',
    metadata: { name: 'b' },
    spec: { replicas: 5 },
  });
  for (const [path, replicas] of [
    ['b', 5],
    ['b/scale', 5],
    ['b/count', 7],
  ]) {
    const { headers, body } = await server.client.get(`${base}/fleets/${path}`, { accept });
    expect(headers['content-type']).toBe(accept);
    expect(body).toContain(field(2, String.fromCharCode(8, replicas)));
  }
});

test('any other kind refuses both', async () => {
  const { request } = server.client;
  const plain = message('shop.example.com/v1', 'Plain', 1);
  expect((await request('POST', `${base}/plains`, plain, PROTOBUF)).status).toBe(415);
  expect((await request('PATCH', `${base}/plains/a`, {}, STRATEGIC)).status).toBe(415);
});
