import { once } from 'node:events';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { expect, onTestFinished, vi } from 'vitest';
import { issueAuthority, issueServing } from '../../../server/credentials/issue.js';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';

export const API_SERVICES = '/apis/apiregistration.k8s.io/v1/apiservices';
export const SERVICES = '/api/v1/namespaces/default/services';

export const eventually = (check) => vi.waitFor(check, { timeout: 15_000, interval: 20 });

/** A server whose every connection goes to a test's own loopback port, whatever host it asked for. */
export async function startAggregator(options) {
  const [dialled, errors] = [[], []];
  const server = await startServer({
    kubernetes: true,
    storageBackend: 'memory',
    securePort: 0,
    logger: { info() {}, error: (message, fields) => errors.push({ message, ...fields }) },
    dial(address) {
      dialled.push(address);
      return connect(address.port, '127.0.0.1');
    },
    ...options,
  });
  const admin = connectClient(server.kubeconfig);
  async function create(path, body) {
    const answer = await admin.post(path, body);
    expect(answer.status, answer.body.message).toBe(201);
  }
  return { server, admin, create, dialled, errors, close: () => server.close().finally(admin.close) };
}

/** An extension server for `NAME.example.com/v1` and its APIService, until the test ends. */
export async function extension(
  { admin, create },
  name,
  { handle, documents = {}, spec, certificate, external = true } = {},
) {
  const group = `${name}.example.com`;
  const root = `/apis/${group}/v1`;
  const resources = [
    { name: 'reports/status', namespaced: true, kind: 'Report', verbs: ['get'] },
    { name: 'reports', singularName: 'report', namespaced: true, kind: 'Report', verbs: ['list'] },
  ];
  const fixed = { [root]: { resources }, ...documents };
  certificate ??= await issueServing(await issueAuthority(), []);
  const backend = createServer(
    { ...certificate, requestCert: true, rejectUnauthorized: false },
    (request, response) => {
      if (fixed[request.url]) response.end(JSON.stringify(fixed[request.url]));
      else if (request.url.startsWith(root)) handle(request, response);
      else response.writeHead(404).end();
    },
  );
  await once(backend.listen(0, '127.0.0.1'), 'listening');
  const { port } = backend.address();
  const url = `${API_SERVICES}/v1.${group}`;
  const stop = () => backend.closeAllConnections(backend.close());
  onTestFinished(() => admin.request('DELETE', url).then(stop));

  if (external)
    await create(SERVICES, { metadata: { name }, spec: { type: 'ExternalName', externalName: 'localhost' } });
  await create(API_SERVICES, {
    metadata: { name: `v1.${group}` },
    spec: {
      group,
      version: 'v1',
      groupPriorityMinimum: 100,
      versionPriority: 10,
      insecureSkipTLSVerify: true,
      service: { namespace: 'default', name, port },
      ...spec,
    },
  });
  const becomes = (reason) =>
    eventually(async () => {
      const condition = (await admin.get(url)).body.status.conditions?.[0];
      expect(condition).toMatchObject({ reason });
      return condition;
    });
  return { backend, port, group, root, url, reports: `${root}/reports`, stop, becomes };
}
