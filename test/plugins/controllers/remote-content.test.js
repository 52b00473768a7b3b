import { expect, onTestFinished, test } from 'vitest';
import { extension, startAggregator } from '../aggregation/extension.js';
import { eventually, HOLD, verbsOf } from './cluster.js';

test("a namespace waits for an aggregated API's objects to go, and for its discovery", async () => {
  const aggregator = await startAggregator();
  onTestFinished(aggregator.close);
  const api = verbsOf(aggregator.admin);
  const reports = new Map([
    ['plain', { name: 'plain', uid: '1' }],
    ['held', { name: 'held', uid: '2', finalizers: [HOLD] }],
  ]);
  const resources = [{ name: 'reports', namespaced: true, kind: 'Report', verbs: ['list', 'delete'] }];
  const { becomes, url } = await extension(aggregator, 'remote', {
    documents: { '/apis/remote.example.com/v1': { resources } },
    handle({ method, url }, response) {
      const report = method === 'DELETE' && reports.get(url.split('/').at(-1));
      if (report?.finalizers) report.deletionTimestamp = '2026-01-01T00:00:00Z';
      else if (report) reports.delete(report.name);
      const listed = url.endsWith('/namespaces/a/reports') ? [...reports.values()] : [];
      response.end(JSON.stringify({ items: listed.map((metadata) => ({ metadata })) }));
    },
  });
  const says = (namespace, message) =>
    eventually(async () =>
      expect((await api.get(namespace)).status.conditions).toContainEqual(
        expect.objectContaining({ message }),
      ),
    );
  await becomes('Passed');

  const first = await api.namespace('a');
  await api.remove(first);
  await says(first, 'Some resources are remaining: reports.remote.example.com has 1 resource instances');
  expect([...reports.keys()]).toEqual(['held']);
  reports.clear();
  await api.gone(first);

  await api.remove('/api/v1/namespaces/default/services/remote');
  await becomes('ServiceNotFound');
  const second = await api.namespace('b');
  await api.remove(second);
  await says(
    second,
    'Discovery failed for some groups, 1 failing: unable to retrieve the complete list of server APIs: remote.example.com/v1: stale GroupVersion discovery: remote.example.com/v1',
  );
  await api.remove(url);
  await api.gone(second);
});
