import { afterAll, beforeAll, expect, test } from 'vitest';
import { generateIn } from '../../support/generate.js';
import { makeProject, testProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';
import { serve, testServe } from '../../support/serve.js';

const hosts = { type: 'array', items: { type: 'string' } };
const version = { properties: { spec: object({ hosts }) } };
const hooks = `export const claims = ({ spec }) => spec.hosts;
export async function prepareForCreate({ spec }, { holderOf }) {
  for (let number = 0; !spec.hosts; number++) if (!(await holderOf('n' + number))) spec.hosts = ['n' + number];
}`;

let project, server;
beforeAll(async () => {
  project = makeProject({
    'schemas/site.json': JSON.stringify(crd('Site', { v1: version, v2: version })),
    'schemas/site.hooks.ts': hooks,
  });
  await generateIn(project);
  server = await serve(project.root, { args: ['--storage-backend', 'memory'] });
});
afterAll(() => server?.stop().finally(project.remove));

const sites = (version = 'v1', namespace = 'default') =>
  `/apis/shop.example.com/${version}/namespaces/${namespace}/sites`;
function create(name, hosts, { version = 'v1', namespace, query = '', finalizers } = {}) {
  const site = {
    apiVersion: `shop.example.com/${version}`,
    kind: 'Site',
    metadata: { name, finalizers },
    spec: { hosts },
  };
  return server.client.post(sites(version, namespace) + query, site);
}
const patch = (name, changes, query = '') =>
  server.client.request('PATCH', `${sites()}/${name}${query}`, changes, {
    'content-type': 'application/merge-patch+json',
  });

test('a held value is refused in any namespace and version, in a dry run too', async () => {
  await create('a', ['a.test']);
  await create('b', []);
  const replies = [
    await create('c', ['c.test', 'a.test'], { version: 'v2', namespace: 'kube-public' }),
    await create('c', ['c.test', 'a.test'], { query: '?dryRun=All' }),
    await patch('b', { spec: { hosts: ['c.test', 'a.test'] } }),
    await patch('b', { spec: { hosts: ['c.test', 'a.test'] } }, '?dryRun=All'),
  ];
  for (const { status, body } of replies) {
    expect(status).toBe(422);
    expect(body.message).toContain('spec.hosts[1]: Duplicate value: "a.test": another Site holds it');
  }
  expect((await create('c', ['c.test'], { query: '?dryRun=All' })).status).toBe(201);
  expect((await create('d', ['c.test'])).status).toBe(201);
});

test('a deleted object holds its claims until it is gone', async () => {
  await create('held', ['held.test'], { finalizers: ['example.com/wait'] });
  await server.client.request('DELETE', `${sites()}/held`);
  expect((await create('next', ['held.test'])).status).toBe(422);
  await patch('held', { metadata: { finalizers: null } });
  expect((await create('next', ['held.test'])).status).toBe(201);
});

test('a hook that loses a race chooses again', async () => {
  const replies = await Promise.all(Array.from({ length: 20 }, (_, i) => create(`racer-${i}`)));
  expect(replies.map(({ body }) => body.spec.hosts[0]).sort()).toEqual(replies.map((_, i) => `n${i}`).sort());
});

test('any text can be claimed', async () => {
  const odd = ['', 'a\0b', 'é'.repeat(5000), '__proto__'];
  expect((await create('odd', odd)).status).toBe(201);
  for (const host of odd) expect((await create('twin', [host])).status).toBe(422);
});

test('an object from before the hook takes its claims at an update that changes nothing', async () => {
  const older = testProject({ 'schemas/site.json': JSON.stringify(crd('Site', { v1: version })) });
  const site = (name) => ({
    apiVersion: 'shop.example.com/v1',
    kind: 'Site',
    metadata: { name },
    spec: { hosts: ['old.test'] },
  });
  await generateIn(older);
  const before = await testServe(older.root);
  const { body } = await before.client.post(sites(), site('old'));
  await before.stop();
  older.write({ 'schemas/site.hooks.ts': hooks });
  await generateIn(older);
  const { client } = await testServe(older.root);
  expect((await client.request('PUT', `${sites()}/old`, body)).status).toBe(200);
  expect((await client.post(sites(), site('new'))).status).toBe(422);
});
