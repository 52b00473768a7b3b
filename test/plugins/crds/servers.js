import { expect, onTestFinished } from 'vitest';
import { createServer } from '../../../server/index.js';
import { conditionOf, CRDS, urlOf } from '../../conformance/lib/definitions.mjs';
import { connectClient } from '../../support/client.js';
import { MERGE_PATCH } from '../../support/widgets.js';

/** A server that ends with the test, if not before, and that must log no error. */
export async function start(options = { storageBackend: 'memory' }) {
  const errors = [];
  const logger = { info() {}, error: (...entry) => errors.push(entry) };
  const server = await createServer({
    securePort: 0,
    runtimeConfig: 'apiextensions.k8s.io/v1',
    logger,
    ...options,
  });
  const client = connectClient(server.kubeconfig);
  let closing;
  const close = () => (closing ??= server.close().finally(client.close));
  onTestFinished(() => close().then(() => expect(errors).toEqual([])));
  const condition = async (crd, type) => conditionOf((await client.get(urlOf(crd))).body, type);
  return {
    ...client,
    close,
    condition,
    patch: (path, body) => client.request('PATCH', path, body, MERGE_PATCH),
    remove: (path) => client.request('DELETE', path),
    gone: (path) => expect.poll(async () => (await client.get(path)).status).toBe(404),
    async install(crd) {
      expect((await client.post(CRDS, crd)).status).toBe(201);
      await expect.poll(() => condition(crd, 'Established')).toMatchObject({ status: 'True' });
    },
  };
}
