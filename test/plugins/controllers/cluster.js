import { expect, onTestFinished, vi } from 'vitest';
import { preflight } from '../../../server/preflight.js';
import { runServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';

export const HOLD = 'example.com/hold';

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 });

export function refTo({ apiVersion, kind, metadata: { name, uid } }) {
  return { apiVersion, kind, name, uid, blockOwnerDeletion: true };
}

/** Short ways to say what the tests of controllers do. Each write must succeed. */
export function verbsOf(client) {
  async function send(...request) {
    const { status, body } = await client.request(...request);
    expect(status, body.message).toBeLessThan(300);
    return body;
  }
  const create = (path, name, metadata, fields) =>
    send('POST', path, { metadata: { name, ...metadata }, ...fields });
  const statusOf = async (path) => (await client.get(path)).status;
  return {
    create,
    statusOf,
    get: (path) => send('GET', path),
    patch: (path, body) => send('PATCH', path, body, { 'content-type': 'application/merge-patch+json' }),
    remove: (path, options) => send('DELETE', path, options),
    gone: (path) => eventually(async () => expect(await statusOf(path)).toBe(404)),
    /** Gives the namespace's path. */
    async namespace(name) {
      await create('/api/v1/namespaces', name);
      return `/api/v1/namespaces/${name}`;
    },
    /** Waits for a later collection, which shows that the controllers have seen what came before. */
    async settle() {
      const owner = { apiVersion: 'v1', kind: 'ConfigMap', name: 'nobody', uid: 'none' };
      await create('/api/v1/namespaces/default/configmaps', 'later', { ownerReferences: [owner] });
      await this.gone('/api/v1/namespaces/default/configmaps/later');
    },
  };
}

/** A server that ends with the current test, if not before, and must have logged no error. */
export async function start(options, testMode) {
  const errors = [];
  const logger = { info() {}, error: (...entry) => errors.push(entry) };
  const config = await preflight({ storageBackend: 'memory', securePort: 0, logger, ...options });
  const server = await runServer(config, testMode);
  const client = connectClient(server.kubeconfig);
  const close = () => (client.close(), server.close());
  onTestFinished(async () => {
    await close();
    expect(errors).toEqual([]);
  });
  return { ...verbsOf(client), server, client, close };
}
