import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../server/server.js';
import { connectClient } from '../support/client.js';

async function start(options) {
  const server = await startServer({ storageBackend: 'memory', securePort: 0, ...options });
  const client = connectClient(server.kubeconfig);
  onTestFinished(() => (client.close(), server.close()));
  return client;
}

const PATHS = {
  namespaces: '/api/v1/namespaces',
  secrets: '/api/v1/secrets',
  roles: '/apis/rbac.authorization.k8s.io/v1/roles',
  pods: '/api/v1/pods',
  deployments: '/apis/apps/v1/deployments',
  jobs: '/apis/batch/v1/jobs',
  cronjobs: '/apis/batch/v1/cronjobs',
  widgets: '/apis/shop.example.com/v1/widgets',
};

test.each([
  [{}, 'namespaces secrets roles'],
  [{ kubernetes: true }, 'namespaces secrets roles pods deployments jobs cronjobs'],
  [{ runtimeConfig: 'apps/v1,api/v1/pods=true' }, 'namespaces secrets roles pods deployments'],
  [
    { kubernetes: true, runtimeConfig: 'apps/v1=false,batch/v1/cronjobs=false' },
    'namespaces secrets roles pods jobs',
  ],
  [{ runtimeConfig: 'api/all=false,batch/v1=true' }, 'namespaces jobs cronjobs'],
])('with %j, it serves %s', async (options, expected) => {
  const client = await start(options);
  const served = [];
  for (const [name, path] of Object.entries(PATHS))
    if ((await client.get(path)).status === 200) served.push(name);
  expect(served.join(' ')).toBe(expected);
});

test('what is turned off is in neither discovery nor OpenAPI', async () => {
  const client = await start({ runtimeConfig: 'batch/v1/jobs=true' });
  for (const path of ['/apis/batch/v1', '/openapi/v3/apis/batch/v1']) {
    const text = JSON.stringify((await client.get(path)).body);
    expect([text.includes('jobs'), text.includes('cronjobs')]).toEqual([true, false]);
  }
  expect((await client.get('/apis/apps')).status).toBe(404);
});

test.each([
  ['aps/v1=true', 'Did you mean "apps/v1"?'],
  ['apps/v1=maybe', '--runtime-config must be a list'],
  ['v1/namespaces=false', 'cannot turn off v1/namespaces'],
])('--runtime-config %s is refused', async (runtimeConfig, message) => {
  await expect(start({ runtimeConfig })).rejects.toThrow(message);
});
