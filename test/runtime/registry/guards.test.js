import { afterAll, beforeAll, expect, test } from 'vitest';
import { generateIn } from '../../support/generate.js';
import { makeProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';
import { serve } from '../../support/serve.js';
import { MERGE_PATCH } from '../../support/widgets.js';

const version = { v1: { properties: { spec: object({ text: { type: 'string' } }) } } };
const noteHooks = `
export function prepareForCreate({ metadata, spec }) {
  if (spec.text === 'move') metadata.namespace = 'kube-public';
}
export const validate = ({ spec }) => (spec.text === 'plain' ? ['too plain'] : []);
export function canonicalize({ metadata, spec }) {
  if (spec.text === 'rename') metadata.name = 'other';
}`;
const ghostHooks = `
let removals = 0;
export const get = ({ name, namespace }) => ({ metadata: { name, namespace, uid: 'u1' }, spec: { text: String(removals) } });
export const update = () => {};
export const remove = () => void removals++;`;

const apiVersion = 'shop.example.com/v1';
const NOTES = `/apis/${apiVersion}/namespaces/default/notes`;
const GHOST = `/apis/${apiVersion}/namespaces/default/ghosts/g`;
const ROLES = '/apis/rbac.authorization.k8s.io/v1/clusterroles';
const note = (metadata, text) => ({ apiVersion, kind: 'Note', metadata, spec: { text } });

let project, server, client;
beforeAll(async () => {
  project = makeProject({
    'schemas/note.json': JSON.stringify(crd('Note', version)),
    'schemas/note.hooks.ts': noteHooks,
    'schemas/ghost.json': JSON.stringify(
      crd('Ghost', version, {
        'x-kindsmith-virtual': true,
        'x-kindsmith-verbs': ['get', 'update', 'delete'],
      }),
    ),
    'schemas/ghost.hooks.ts': ghostHooks,
  });
  await generateIn(project);
  server = await serve(project.root, { args: ['--storage-backend', 'memory'] });
  client = server.client;
});
afterAll(() => server?.stop().finally(project.remove));

test.each(['', '?dryRun=All'])('a name that storage cannot hold is invalid%s', async (query) => {
  const create = async (name) => (await client.post(ROLES + query, { metadata: { name } })).body;
  const room = 1900 - '/registry/rbac.authorization.k8s.io/clusterroles/'.length;
  expect((await create('a'.repeat(room + 1))).message).toContain(`may not be more than ${room} bytes`);
  expect((await create('a\0b')).message).toContain('may not contain NUL');
  expect((await create((query ? 'b' : 'c').repeat(room))).kind).toBe('ClusterRole');
});

test('an object with more faults than a call takes arguments is invalid', async () => {
  const data = Object.fromEntries(Array.from({ length: 130_000 }, (_, n) => [`!${n}`, '']));
  const { status } = await client.post('/api/v1/namespaces/default/configmaps', {
    metadata: { name: 'a' },
    data,
  });
  expect(status).toBe(422);
});

test('an object of the largest size can be deleted and released', async () => {
  const metadata = { name: 'large', finalizers: ['a.test/one'] };
  const text = 'x'.repeat(3 * 1024 * 1024 - 270);
  expect((await client.post(NOTES, note(metadata, text))).status).toBe(201);
  const patch = async (metadata) =>
    (await client.request('PATCH', `${NOTES}/large`, { metadata }, MERGE_PATCH)).status;
  expect(await patch({ labels: { a: 'x'.repeat(40) } })).toBe(413);
  expect((await client.request('DELETE', `${NOTES}/large`)).status).toBe(200);
  expect(await patch({ finalizers: null })).toBe(200);
  expect((await client.get(`${NOTES}/large`)).status).toBe(404);
});

test.each([
  ['move', 'a hook of Note moved an object away from the address of its request'],
  ['rename', 'a hook of Note changed the name or namespace'],
  ['plain', 'a validation hook of Note must return field errors'],
])('a hook at fault stores nothing, and the log says why: %s', async (text, logged) => {
  expect((await client.post(NOTES, note({ name: text }, text))).status).toBe(500);
  expect((await client.get(`${NOTES}/${text}`)).status).toBe(404);
  await expect.poll(() => server.output.stderr).toContain(logged);
});

test('a virtual kind keeps to a precondition on its UID', async () => {
  const put = (uid) =>
    client.request('PUT', GHOST, { apiVersion, kind: 'Ghost', metadata: { name: 'g', uid } });
  const remove = (uid) => client.request('DELETE', GHOST, { preconditions: { uid } });
  const replies = [await put('u2'), await put('u1'), await remove('u2'), await remove('u1')];
  expect(replies.map(({ status }) => status)).toEqual([409, 200, 409, 200]);
  expect((await client.get(GHOST)).body.spec.text).toBe('1');
});
