import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { generateIn } from '../../support/generate.js';
import { makeProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';
import { serve } from '../../support/serve.js';

const integer = { type: 'integer' };
const worker = crd('Worker', {
  v1: {
    properties: { spec: object({ seconds: integer, size: integer }) },
    selectableFields: [{ jsonPath: '.slow', 'x-kindsmith-computed': true }],
    'x-kindsmith-parts': [{ name: 'resize', fields: ['spec.size'], shared: true }],
    'x-kindsmith-actions': [{ name: 'dismiss', request: object({ notice: integer }) }],
  },
});
const workerHooks = `
export const gracePeriod = ({ spec }, { options }) => options.gracePeriodSeconds ?? spec.seconds;
export const fields = ({ spec }) => ({ slow: spec.seconds > 1000 });
export const dismiss = (_, { request, remove }) => remove({ gracePeriodSeconds: request.notice });
`;
const dismissal = crd('Dismissal', { v1: { properties: {} } }, { 'x-kindsmith-virtual': true });
const dismissalHooks = `
import { workers } from '../generated/shop.example.com/v1/client.js';
export const create = ({ metadata }, { client }) => workers(client).dismiss(metadata.name);
`;

const apiVersion = 'shop.example.com/v1';
const base = `/apis/${apiVersion}/namespaces/default`;

let project;
let server;
let client;
beforeAll(async () => {
  project = makeProject({
    'schemas/worker.json': JSON.stringify(worker),
    'schemas/worker.hooks.ts': workerHooks,
    'schemas/dismissal.json': JSON.stringify(dismissal),
    'schemas/dismissal.hooks.ts': dismissalHooks,
  });
  expect(await generateIn(project)).toEqual([]);
  server = await serve(project.root);
  client = server.client;
});
afterAll(() => server?.stop().finally(project.remove));

let count = 0;
async function hire(seconds, metadata) {
  const name = `w${count++}`;
  await client.post(`${base}/workers`, {
    apiVersion,
    kind: 'Worker',
    metadata: { name, ...metadata },
    spec: { seconds, size: 1 },
  });
  return { name, url: `${base}/workers/${name}` };
}
const metadataAt = async (url) => (await client.get(url)).body.metadata;
const exists = async (url) => (await client.get(url)).status === 200;
async function change(url, edit, part = '') {
  const { body } = await client.get(url);
  edit(body);
  return (await client.request('PUT', url + part, body)).body;
}

describe('a grace period', () => {
  test('keeps a deleted object, through updates, until a delete without one', async () => {
    const { url } = await hire(600);
    await client.request('DELETE', url);
    await change(url, ({ spec }) => spec.size++);
    const { creationTimestamp, deletionTimestamp, deletionGracePeriodSeconds } = await metadataAt(url);
    expect(deletionGracePeriodSeconds).toBe(600);
    expect(Date.parse(deletionTimestamp) - Date.parse(creationTimestamp)).toBeGreaterThanOrEqual(600_000);
    await client.request('DELETE', `${url}?gracePeriodSeconds=0`);
    expect(await exists(url)).toBe(false);
  });

  test('can be shortened but not lengthened', async () => {
    const { url } = await hire(600);
    const deadlines = [];
    for (const query of ['', '', '?gracePeriodSeconds=900', '?gracePeriodSeconds=200']) {
      await client.request('DELETE', url + query);
      deadlines.push(Date.parse((await metadataAt(url)).deletionTimestamp) / 1000);
    }
    expect(deadlines.map((deadline) => deadline - deadlines[0])).toEqual([0, 0, 0, -400]);
  });

  test('of zero removes the object at once', async () => {
    const { url } = await hire(0);
    await client.request('DELETE', url);
    expect(await exists(url)).toBe(false);
  });

  test('that is negative counts as one second', async () => {
    const { url } = await hire(600);
    await client.request('DELETE', `${url}?gracePeriodSeconds=-5`);
    expect((await metadataAt(url)).deletionGracePeriodSeconds).toBe(1);
  });

  test('that has ended leaves the object to its finalizer', async () => {
    const { url } = await hire(600, { finalizers: ['example.com/hold'] });
    await client.request('DELETE', url);
    await client.request('DELETE', `${url}?gracePeriodSeconds=0`);
    expect((await metadataAt(url)).deletionGracePeriodSeconds).toBe(0);
    await change(url, ({ metadata }) => delete metadata.finalizers);
    expect(await exists(url)).toBe(false);
  });
});

describe('an action that removes its object', () => {
  test('passes its options to the grace period', async () => {
    const { url } = await hire(600);
    await client.post(`${url}/dismiss`, { notice: 50 });
    expect((await metadataAt(url)).deletionGracePeriodSeconds).toBe(50);
  });

  test('removes nothing in a dry run', async () => {
    const { url } = await hire(0);
    expect((await client.post(`${url}/dismiss?dryRun=All`)).status).toBe(201);
    expect(await exists(url)).toBe(true);
  });

  test("gives a Status that a virtual kind's create can pass on", async () => {
    const { name, url } = await hire(0);
    const answer = await client.post(`${base}/dismissals`, {
      apiVersion,
      kind: 'Dismissal',
      metadata: { name },
    });
    expect(answer).toMatchObject({ status: 201, body: { kind: 'Status', status: 'Success' } });
    expect(await exists(url)).toBe(false);
  });
});

test('a computed field selects objects', async () => {
  const [slow, quick] = [await hire(5000), await hire(5)];
  const selected = async (term) =>
    (await client.get(`${base}/workers?fieldSelector=${term}`)).body.items.map(
      ({ metadata }) => metadata.name,
    );
  expect(await selected('slow=true')).toEqual([slow.name]);
  expect(await selected('slow!=true')).toContain(quick.name);
});

test('a shared part writes only its fields, which the object itself can write too', async () => {
  const { url } = await hire(5);
  expect(await change(url, (found) => (found.spec = { seconds: 6, size: 2 }), '/resize')).toMatchObject({
    metadata: { generation: 2 },
    spec: { seconds: 5, size: 2 },
  });
  expect((await change(url, ({ spec }) => (spec.size = 3))).spec.size).toBe(3);
});
