import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { converted, CRDS, urlOf, version, versioned } from '../../conformance/lib/definitions.mjs';
import { use } from '../../conformance/lib/kinds.mjs';
import { listen } from '../../conformance/lib/webhook.mjs';
import { start } from './servers.js';

const versions = [version('v1', {}, { storage: true }), version('v2', {})];
const withWebhook = (clientConfig) =>
  versioned('a.test', 'Thing', versions, {
    conversion: { strategy: 'Webhook', webhook: { conversionReviewVersions: ['v1'], clientConfig } },
  });
const [v1, v2] = ['v1', 'v2'].map((name) => use(withWebhook(), 'default', name));

/** Stores the objects a, b and c in v1. */
async function things(convert) {
  const calls = [];
  const { url, caBundle, close } = await listen((review, { socket }) => {
    calls.push({ count: review.request.objects.length, socket });
    return converted(review, convert);
  });
  onTestFinished(close);
  const server = await start();
  await server.install(withWebhook({ url, caBundle }));
  for (const name of 'abc') await server.post(v1.path, v1.make(name));
  calls.length = 0;
  return { server, calls };
}

const relabel = (labelsOf) => (object) => ({
  ...object,
  metadata: { ...object.metadata, labels: labelsOf(object.metadata) },
});

test('a list takes one review, on a connection that is kept', async () => {
  const { server, calls } = await things((object) => object);
  await server.get(v2.path);
  await server.get(`${v2.path}?limit=2`);
  expect(calls.map(({ count }) => count)).toEqual([3, 2]);
  expect(new Set(calls.map(({ socket }) => socket)).size).toBe(1);
});

test('a selector sees the labels that the webhook gives', async () => {
  const { server } = await things(relabel(({ name }) => ({ called: name })));
  const selected = async ({ path }) => (await server.get(`${path}?labelSelector=called%3Db`)).body.items;
  expect(await selected(v2)).toMatchObject([{ metadata: { name: 'b' } }]);
  expect(await selected(v1)).toEqual([]);
});

test.each([
  ['a bad label', relabel(() => ({ 'a b': 'c' })), 'metadata.labels: Invalid value'],
  ['another kind', (object) => ({ ...object, kind: 'Other' }), 'invalid kind'],
  ['too much', (object) => ({ ...object, padding: 'x'.repeat(5_000_000) }), 'the answer is longer than'],
])('a read fails if the webhook answers with %s', async (_, convert, message) => {
  const { server } = await things(convert);
  const { status, body } = await server.get(`${v2.path}/a`);
  expect([status, body.message]).toEqual([500, expect.stringContaining(message)]);
});

test("a Service is reached through the dialer, and must show a certificate for the Service's name", async () => {
  const hook = await listen(() => ({}));
  onTestFinished(hook.close);
  const dialled = [];
  const dial = (address) => (dialled.push(address), connect(Number(new URL(hook.url).port), '127.0.0.1'));
  const server = await start({ storageBackend: 'memory', kubernetes: true, dial });
  await server.install(
    withWebhook({ service: { namespace: 'default', name: 'hook' }, caBundle: hook.caBundle }),
  );
  await server.post(v1.path, v1.make('a'));
  const failure = async () => (await server.get(`${v2.path}/a`)).body.message;
  expect(await failure()).toContain('service "hook" not found');
  const service = { metadata: { name: 'hook' }, spec: { ports: [{ port: 443 }] } };
  const { body } = await server.post('/api/v1/namespaces/default/services', service);
  expect(await failure()).toContain('hook.default.svc');
  expect(dialled).toEqual([{ host: body.spec.clusterIP, port: 443 }]);
});

test('a placeholder for the caBundle delays Established, and cannot come back', async () => {
  const server = await start();
  const { url, caBundle, close } = await listen(() => ({}));
  close();
  const [waiting, ready] = ['Cg==', caBundle].map((each) => withWebhook({ url, caBundle: each }));
  const established = () => server.condition(waiting, 'Established');
  await server.post(CRDS, waiting);
  await expect.poll(established).toMatchObject({ status: 'False', reason: 'InvalidCABundle' });
  await server.patch(urlOf(ready), ready);
  await expect.poll(established).toMatchObject({ status: 'True' });
  expect((await server.patch(urlOf(waiting), waiting)).status).toBe(422);
});
