import { expect } from 'vitest';
import { configMaps, events, pods, resourceQuotas, services } from '../../../generated/core/v1/client.js';
import { connect } from '../../../runtime/client/connect.js';
import { testWithServer } from '../../../server/testing/vitest.js';
import { call } from './gadgets.js';

const test = testWithServer({ kubernetes: true, scope: 'file' });
const DAY = 86_400_000;

test('timestamps go by the clock', async ({ server }) => {
  await server.clock.advance(400 * DAY);
  const { metadata } = await configMaps(server.client).create({ metadata: { name: 'a' } });
  for (const time of [metadata.creationTimestamp, server.clock.now()])
    expect(Math.round((new Date(time) - Date.now()) / DAY)).toBe(400);
});

test('an event goes when its time is up, and a reset gives it the time that it had left', async ({
  server,
}) => {
  const api = events(server.client);
  await api.create({ metadata: { name: 'e' }, involvedObject: { namespace: 'default' } });
  await server.clock.advance('30m');
  const snapshot = await server.snapshot();
  for (let round = 0; round < 2; round++) {
    await server.clock.advance('20m');
    expect(await api.find('e')).toBeDefined();
    await server.clock.advance('11m');
    expect(await api.find('e')).toBeUndefined();
    await server.reset(snapshot);
  }
});

test('a token expires, though it was just accepted', async ({ server }) => {
  const path = '/api/v1/namespaces/default/serviceaccounts/default/token';
  const { status } = await call(server, 'POST', path, { spec: { expirationSeconds: 600 } });
  const client = await connect({
    kubeconfig: server.kubeconfig.replace(/token: .*/, `token: ${status.token}`),
  });
  await call({ client }, 'GET', '/api');
  await server.clock.advance('15m');
  await expect(call({ client }, 'GET', '/api')).rejects.toMatchObject({ code: 401 });
});

test('a pod past its grace period stops counting towards a quota', async ({ server }) => {
  const used = async () => (await resourceQuotas(server.client).get('q')).status.used.pods;
  const spec = { nodeName: 'n', containers: [{ name: 'c', image: 'i' }] };
  await pods(server.client).create({ metadata: { name: 'p' }, spec });
  await resourceQuotas(server.client).create({ metadata: { name: 'q' }, spec: { hard: { pods: '1' } } });
  await pods(server.client).delete('p', { gracePeriodSeconds: 3600 });
  await server.clock.advance(0);
  expect(await used()).toBe('1');
  await server.clock.advance('3h');
  expect(await used()).toBe('0');
});

test('repairs and compaction that come due are done', async ({ server }) => {
  const { resourceVersion } = (await services(server.client).list()).metadata;
  await services(server.client).delete('kubernetes');
  await server.clock.advance('1h');
  expect(await services(server.client).find('kubernetes')).toBeDefined();
  const old = services(server.client).list({ resourceVersion, resourceVersionMatch: 'Exact' });
  await expect(old).rejects.toMatchObject({ code: 410 });
});

test.for([-1, NaN, 'soon', '-1s', undefined])('it does not move by %s', (duration, { server }) =>
  expect(server.clock.advance(duration)).rejects.toThrow('the clock moves forward'),
);
