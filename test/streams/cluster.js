import { createServer } from '../../dist/server/index.js';
import { connectClient } from '../support/client.js';

export const POD = '/api/v1/namespaces/default/pods/a';

/** A server in this process with the pod `a`, whose node's kubelet is at `kubeletPort` on loopback. */
export async function startCluster(options, kubeletPort = 1) {
  const server = await createServer({
    kubernetes: true,
    storageBackend: 'memory',
    securePort: 0,
    ...options,
  });
  const client = connectClient(server.kubeconfig);
  async function add(path, object) {
    const { status, body } = await client.post(path, object);
    if (status !== 201) throw new Error(body.message);
    return body;
  }
  await add('/api/v1/nodes', {
    metadata: { name: 'near' },
    status: {
      addresses: [{ type: 'InternalIP', address: '127.0.0.1' }],
      daemonEndpoints: { kubeletEndpoint: { Port: kubeletPort } },
    },
  });
  await add('/api/v1/namespaces/default/serviceaccounts', { metadata: { name: 'runner' } });
  const containers = [{ name: 'main', image: 'main:1', stdin: true }];
  const pod = await add('/api/v1/namespaces/default/pods', {
    metadata: { name: 'a' },
    spec: { nodeName: 'near', serviceAccountName: 'runner', containers },
  });
  await client.request('PUT', `${POD}/status`, { ...pod, status: { phase: 'Running' } });
  client.close();
  return server;
}
