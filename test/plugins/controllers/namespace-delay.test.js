import { expect, test } from 'vitest';
import { Faults } from '../../../plugins/faults/faults.js';
import { start } from './cluster.js';

async function deleteNamespace(namespaceDelayMs) {
  const cluster = await start({}, { faults: new Faults(), namespaceDelayMs });
  const path = await cluster.namespace('doomed');
  await cluster.create(`${path}/configmaps`, 'content');
  await cluster.settle();
  return { cluster, path, deleted: await cluster.remove(path) };
}

test('during the delay a client can finalize a deleted namespace, whose content then goes', async () => {
  const { cluster, path, deleted } = await deleteNamespace(3_600_000);
  await cluster.settle();
  expect(await cluster.get(path)).toEqual(deleted);
  expect(await cluster.statusOf(`${path}/configmaps/content`)).toBe(200);

  const { status } = await cluster.client.request('PUT', `${path}/finalize`, { ...deleted, spec: {} });
  expect(status).toBe(200);
  await cluster.gone(path);
  await cluster.gone(`${path}/configmaps/content`);
});

test('after the delay a deleted namespace goes with its content', async () => {
  const { cluster, path } = await deleteNamespace(20);
  await cluster.gone(path);
  expect(await cluster.statusOf(`${path}/configmaps/content`)).toBe(404);
});
