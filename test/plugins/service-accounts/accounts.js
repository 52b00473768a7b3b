import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';

export const ISSUER = 'https://kubernetes.default.svc';
export const HOME = '/api/v1/namespaces/default';
const AUTHENTICATION = '/apis/authentication.k8s.io/v1';

/** A server in this process, and what an administrator asks of it. */
export async function accountServer(options) {
  const server = await startServer({ storageBackend: 'memory', securePort: 0, ...options });
  const client = connectClient(server.kubeconfig);
  const request = (account, spec) => client.post(`${HOME}/serviceaccounts/${account}/token`, { spec });
  return {
    ...client,
    url: server.url,
    requestToken: request,
    async create(path, name, rest) {
      const { status, body } = await client.post(path, { ...rest, metadata: { name, ...rest?.metadata } });
      if (status !== 201) throw new Error(body.message);
      return { name, uid: body.metadata.uid };
    },
    mint: async (account, spec) => (await request(account, spec)).body.status.token,
    review: async (token, audiences) =>
      (await client.post(`${AUTHENTICATION}/tokenreviews`, { spec: { token, audiences } })).body.status,
    whoAmI: (token) =>
      client.post(`${AUTHENTICATION}/selfsubjectreviews`, {}, { authorization: `Bearer ${token}` }),
    async close() {
      client.close();
      await server.close();
    },
  };
}
