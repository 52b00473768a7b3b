// 0.1.0/ is a project as that release generated it. Never edit or regenerate it: if a test here fails, so do
// users' projects after an upgrade.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createServer } from '../../dist/server/index.js';
import { makeProject } from '../support/project.js';
import { books, shelves } from './0.1.0/generated/library.example.com/v1/client.js';
import { books as booksV2 } from './0.1.0/generated/library.example.com/v2/client.js';

const project = makeProject();
let server;
let client;

beforeAll(async () => {
  cpSync(join(import.meta.dirname, '0.1.0'), project.root, { recursive: true });
  server = await createServer({ project: project.root, storageBackend: 'memory', securePort: 0 });
  client = server.client;
});

afterAll(async () => {
  await server?.close();
  project.remove();
});

const named = (name, spec) => ({ metadata: { name }, spec });

test('defaults, declared steps and the plugin shape an object', async () => {
  const { metadata, spec } = await books(client).create(
    named('emma', { title: ' Emma ', topics: ['b', 'a', 'b'] }),
  );
  expect(spec).toEqual({ title: 'Emma', pages: 100, topics: ['a', 'b'], lent: false });
  expect(metadata.labels).toEqual({ stamped: 'yes' });
  await expect(books(client).patch('emma', { spec: { title: 'Other' } })).rejects.toThrow('immutable');
});

test('the schema, CEL, a hook and the plugin each refuse', async () => {
  await expect(books(client).create(named('a', { title: 'A', pages: 0 }))).rejects.toThrow('spec.pages');
  await expect(shelves(client).create(named('a', { boards: 6 }))).rejects.toThrow('too many boards');
  await expect(books(client).create(named('a', { title: 'A', shelf: 'x' }))).rejects.toThrow(
    'spec.shelf: Not found',
  );
  await expect(books(client).create(named('banned', { title: 'A' }))).rejects.toThrow('not in this library');
});

test('versions convert, through apply, a field selector and a watch', async () => {
  const spec = { title: 'Ulysses', length: 730, state: 'out' };
  await booksV2(client).apply(named('ulysses', spec), { fieldManager: 'test' });
  const { items } = await books(client).list({ fieldSelector: 'spec.title=Ulysses' });
  expect(items.map((book) => book.spec)).toEqual([{ title: 'Ulysses', pages: 730, lent: true }]);

  const events = booksV2(client).watch({ fieldSelector: 'metadata.name=ulysses' })[Symbol.asyncIterator]();
  expect((await events.next()).value).toMatchObject({ type: 'ADDED', object: { spec } });
  await books(client).delete('ulysses');
  expect((await events.next()).value.type).toBe('DELETED');
  await events.return();
});

test('status, scale, an action and a stream answer', async () => {
  await shelves(client).create(named('top', {}));
  await shelves(client).status.patch('top', { status: { boards: 1 } });
  await shelves(client).scale.patch('top', { spec: { replicas: 3 } });
  expect(await shelves(client).dust('top', { by: 'Ann' })).toMatchObject({ dustedBy: 'Ann' });
  expect(await shelves(client).get('top')).toMatchObject({
    spec: { boards: 3 },
    status: { boards: 1, dustedBy: 'Ann' },
  });
  expect(await text(await shelves(client).log('top', { lines: 2 }))).toBe('top 1\ntop 2\n');
});

test('OpenAPI describes its kinds', async () => {
  const { body } = await client.send({ method: 'GET', path: '/openapi/v3/apis/library.example.com/v2' });
  expect(JSON.parse(await text(body)).components.schemas).toHaveProperty(['com.example.library.v2.Book']);
});
