import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';

const CONFIGURATIONS = '/apis/admissionregistration.k8s.io/v1/validatingwebhookconfigurations';
const LEASES = '/api/v1/namespaces/kube-node-lease';
const CLASS = '/apis/scheduling.k8s.io/v1/priorityclasses/system-node-critical';

const BROKEN = {
  metadata: { name: 'broken' },
  webhooks: [
    {
      name: 'broken.example.com',
      clientConfig: { service: { name: 'none', namespace: 'default' } },
      rules: [{ operations: ['*'], apiGroups: ['*'], apiVersions: ['*'], resources: ['*/*'] }],
      sideEffects: 'None',
      admissionReviewVersions: ['v1'],
    },
  ],
};

/** Each call of the result stops the server of the call before, and starts one on the same data. */
function restarter() {
  const dataDir = mkdtempSync(join(tmpdir(), 'kindsmith-'));
  let server, client;
  async function stop() {
    client?.close();
    await server?.close();
  }
  onTestFinished(() => stop().then(() => rmSync(dataDir, { recursive: true })));
  return async (options) => {
    await stop();
    server = await startServer({ dataDir, securePort: 0, ...options });
    return (client = connectClient(server.kubeconfig));
  };
}

async function expectRecovery(restart, path, options) {
  let client = await restart(options);
  expect((await client.get(path)).status).toBe(404);
  expect((await client.request('DELETE', `${CONFIGURATIONS}/broken`)).status).toBe(200);
  client = await restart(options);
  expect((await client.get(path)).status).toBe(200);
}

test('a webhook that refuses a missing system namespace does not stop the start', async () => {
  const restart = restarter();
  const client = await restart();
  await client.request('DELETE', LEASES);
  await vi.waitFor(async () => expect((await client.get(LEASES)).status).toBe(404), { timeout: 20_000 });
  expect((await client.post(CONFIGURATIONS, BROKEN)).status).toBe(201);
  await expectRecovery(restart, LEASES);
});

test('a webhook that refuses the system priority classes does not stop the start', async () => {
  const restart = restarter();
  const client = await restart();
  expect((await client.post(CONFIGURATIONS, BROKEN)).status).toBe(201);
  await expectRecovery(restart, CLASS, { kubernetes: true });
});
