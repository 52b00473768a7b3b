import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../server/server.js';
import { CRDS, version, versioned } from '../conformance/lib/definitions.mjs';
import { connectClient } from '../support/client.js';

test('/metrics/slis counts the checks that probes have run, also as kinds come and readiness goes', async () => {
  const server = await startServer({
    securePort: 0,
    storageBackend: 'memory',
    runtimeConfig: 'apiextensions.k8s.io/v1',
    shutdownDelayDuration: '300ms',
  });
  const client = connectClient(server.kubeconfig);
  onTestFinished(() => server.close().finally(client.close));
  for (const path of ['/readyz', '/livez/ping', '/healthz?exclude=ping']) await client.get(path);
  await client.post(CRDS, versioned('a.test', 'Thing', [version('v1', {}, { storage: true })]));
  await expect.poll(async () => (await client.get('/apis/a.test/v1')).status).toBe(200);

  void server.close();
  const get = async (path) => text((await server.client.send({ method: 'GET', path })).body);
  await get('/readyz');
  const lines = (await get('/metrics/slis')).split('\n');
  expect(lines.filter((line) => /name="(ping|shutdown)"/.test(line))).toEqual([
    'kubernetes_healthcheck{name="ping",type="readyz"} 1',
    'kubernetes_healthcheck{name="shutdown",type="readyz"} 0',
    'kubernetes_healthchecks_total{name="ping",status="success",type="readyz"} 2',
    'kubernetes_healthchecks_total{name="shutdown",status="success",type="readyz"} 1',
    'kubernetes_healthchecks_total{name="shutdown",status="error",type="readyz"} 1',
  ]);
  expect(lines).toContain('kubernetes_healthcheck{name="storage",type="healthz"} 1');
});
