import { existsSync, readdirSync, statSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { describe, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { startServer } from '../../server/server.js';
import { connectClient } from '../support/client.js';
import { succeed } from '../support/commands.js';
import { needs } from '../support/needs.js';
import { testProject } from '../support/project.js';

const configMaps = '/api/v1/namespaces/default/configmaps';
const logger = { info() {}, error: console.error };

async function start(options) {
  const server = await startServer({ securePort: 0, logger, ...options });
  const client = connectClient(server.kubeconfig);
  onTestFinished(() => server.close().finally(client.close));
  return { ...server, client };
}

test('servers in memory share a process but no objects, and write nothing', async () => {
  const folder = testProject();
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(folder.root);
  onTestFinished(() => cwd.mockRestore());
  const servers = await Promise.all([1, 2, 3].map(() => start({ storageBackend: 'memory' })));
  for (const { client, kubeconfigPath } of servers) {
    expect((await client.post(configMaps, { metadata: { name: 'same' } })).status).toBe(201);
    expect(kubeconfigPath).toBeUndefined();
  }
  expect(readdirSync(folder.root)).toEqual([]);
});

test('closing ends watches cleanly, and a restart has the same objects and kubeconfig', async () => {
  const project = testProject();
  const dataDir = project.path('.kindsmith/data');
  const first = await start({ dataDir });
  await first.client.post(configMaps, { metadata: { name: 'kept' } });
  const watch = await first.client.open('GET', `${configMaps}?watch=true`);
  await Promise.all([text(watch.stream), first.close()]);
  expect(watch.stream.rstCode).toBe(0);

  const second = await start({ dataDir, securePort: new URL(first.url).port });
  expect((await second.client.get(`${configMaps}/kept`)).status).toBe(200);
  expect(project.read('.kindsmith/data/kubeconfig')).toBe(first.kubeconfig);
  expect(statSync(second.kubeconfigPath).mode & 0o777).toBe(0o600);
  expect(project.read('.kindsmith/.gitignore')).toBe('*\n');
});

test('a start that fails leaves no kubeconfig, and frees the data folder', async () => {
  const other = await start({ storageBackend: 'memory' });
  const dataDir = testProject().root;
  const earlier = await start({ dataDir });
  await earlier.close();
  await expect(start({ dataDir, securePort: new URL(other.url).port })).rejects.toThrow('already in use');
  expect(existsSync(earlier.kubeconfigPath)).toBe(false);
  expect((await (await start({ dataDir })).client.get('/readyz')).status).toBe(200);
});

describe('a certificate of your own', () => {
  beforeEach(needs('openssl'));

  async function makePair() {
    const folder = testProject();
    const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert
      -subj /CN=shop -addext subjectAltName=DNS:api.shop.example`;
    await succeed('openssl', command.split(/\s+/), { cwd: folder.root });
    return { tlsCertFile: folder.path('cert'), tlsPrivateKeyFile: folder.path('key') };
  }

  test('is trusted by the kubeconfig, under its own name', async () => {
    const { client, kubeconfig } = await start({ storageBackend: 'memory', ...(await makePair()) });
    expect(kubeconfig).toContain('tls-server-name: "api.shop.example"');
    expect((await client.get(configMaps)).status).toBe(200);
  });

  test('is refused with any key but its own', async () => {
    const [pair, other] = [await makePair(), await makePair()];
    const refusal = (options) => expect(start({ storageBackend: 'memory', ...pair, ...options })).rejects;
    await refusal({ tlsPrivateKeyFile: other.tlsPrivateKeyFile }).toThrow('is not the key of');
    await refusal({ tlsPrivateKeyFile: pair.tlsCertFile }).toThrow('holds no unencrypted PEM private key');
    await refusal({ tlsCertFile: pair.tlsPrivateKeyFile }).toThrow('holds no PEM certificate');
  });
});
