import { afterAll, beforeAll, expect, test } from 'vitest';
import { startServer } from '../../../dist/server/testing/index.js';
import { connectClient } from '../../support/client.js';
import { MERGE_PATCH, readEvents, widget, widgetsIn } from '../../support/widgets.js';
import { object, string, withSpec } from '../model/crds.js';

const WIDGETS = widgetsIn('default');
const summary = (events) => events.map(({ type, object }) => `${type} ${object.metadata.name}`);

let server, client;
beforeAll(async () => {
  server = await startServer({ kubernetes: true, crds: [withSpec(object({ text: string }))] });
  client = connectClient(server.kubeconfig);
});
afterAll(async () => {
  client?.close();
  await server?.close();
});

test('each of many watchers gets the events of its own selection, in order', async () => {
  const selections = {
    [`${WIDGETS}?`]: ['ADDED a', 'ADDED b', 'MODIFIED a', 'DELETED b', 'DELETED a'],
    [`${WIDGETS}?labelSelector=tier%3Dweb`]: ['ADDED a', 'DELETED a'],
    [`${WIDGETS}?labelSelector=tier%3Ddb`]: ['ADDED b', 'ADDED a', 'DELETED b', 'DELETED a'],
    [`${WIDGETS}?fieldSelector=metadata.name%3Db`]: ['ADDED b', 'DELETED b'],
    '/apis/shop.test/v1/widgets?': ['ADDED a', 'ADDED b', 'ADDED c', 'MODIFIED a', 'DELETED b', 'DELETED a'],
  };
  const watchers = Array.from({ length: 40 }, () => Object.entries(selections)).flat();
  const watches = await Promise.all(watchers.map(([url]) => client.open('GET', `${url}&watch`)));
  await client.post(WIDGETS, widget('a', {}, { tier: 'web' }));
  await client.post(WIDGETS, widget('b', {}, { tier: 'db' }));
  await client.post(widgetsIn('kube-public'), widget('c'));
  await client.request('PATCH', `${WIDGETS}/a`, { metadata: { labels: { tier: 'db' } } }, MERGE_PATCH);
  for (const name of ['b', 'a']) await client.request('DELETE', `${WIDGETS}/${name}`);
  const seen = await Promise.all(watches.map((watch, n) => readEvents(watch, watchers[n][1].length)));
  expect(seen.map(summary)).toEqual(watchers.map(([, expected]) => expected));
});

test('a watcher that is behind when its kind goes still hears of every deletion', async () => {
  const behind = await client.open('GET', `${WIDGETS}?watch`);
  const other = connectClient(server.kubeconfig);
  const names = ['p', 'q', 'r'];
  for (const name of names) await other.post(WIDGETS, widget(name, { text: 'x'.repeat(500_000) }));
  await other.request('DELETE', '/apis/apiextensions.k8s.io/v1/customresourcedefinitions/widgets.shop.test');
  await expect.poll(async () => (await other.get(WIDGETS)).status, { timeout: 10_000 }).toBe(404);
  other.close();
  expect(summary(await readEvents(behind)).toSorted()).toEqual(
    ['ADDED', 'DELETED'].flatMap((type) => names.map((name) => `${type} ${name}`)),
  );
});
