import { once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import { connect } from 'node:net';
import { buffer, json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { issueAuthority, issueClient, issueServing } from '../../server/credentials/issue.js';
import { preflight } from '../../server/preflight.js';
import { startServer } from '../../server/server.js';
import { converted, CRDS, version, versioned } from '../conformance/lib/definitions.mjs';
import { connectClient } from '../support/client.js';
import { connectProxy, egressFile, through } from '../support/connect-proxy.js';
import { startEtcd } from '../support/etcd.js';
import { needs } from '../support/needs.js';
import { testProject } from '../support/project.js';

const authority = await issueAuthority();
const serving = await issueServing(authority, ['127.0.0.1']);
const identity = await issueClient(authority, 'apiserver');
const logger = { info() {}, error() {} };
const fileWith = (text) => testProject({ file: text }).path('file');
const optionsWith = (...selections) => ({ egressSelectorConfigFile: fileWith(egressFile(...selections)) });
const tlsConfig = () => ({
  caBundle: fileWith(authority.cert),
  clientCert: fileWith(identity.cert),
  clientKey: fileWith(identity.key),
});

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => (server.closeAllConnections(), void server.close()));
  return server.address().port;
}

async function started(options) {
  const server = await startServer({
    storageBackend: 'memory',
    securePort: 0,
    controllers: 'none',
    logger,
    ...options,
  });
  const client = connectClient(server.kubeconfig);
  onTestFinished(() => (client.close(), server.close()));
  return client;
}

async function allow(request, response) {
  if (request.method === 'GET') return response.end('hello');
  const { apiVersion, kind, request: { uid } = {} } = await json(request);
  response.end(JSON.stringify({ apiVersion, kind, response: { uid, allowed: true }, status: {} }));
}

const hookOn = (resource, clientConfig) => ({
  name: `${resource}.example.com`,
  clientConfig: { ...clientConfig, caBundle: btoa(authority.cert) },
  rules: [{ operations: ['CREATE'], apiGroups: [''], apiVersions: ['v1'], resources: [resource] }],
  sideEffects: 'None',
  admissionReviewVersions: ['v1'],
});
const HOOKS = '/apis/admissionregistration.k8s.io/v1/validatingwebhookconfigurations';
const DEFAULT = '/api/v1/namespaces/default';
const metadata = { name: 'a' };

test('each call takes the proxy of its network', async () => {
  const path = testProject().path('proxy.sock');
  const controlplane = await connectProxy({ tls: { ...serving, ca: authority.cert } });
  const cluster = await connectProxy({ path });
  const port = await listening(https.createServer(serving, allow));
  const plainPort = await listening(http.createServer(allow));
  const dialled = [];
  const client = await started({
    ...optionsWith(
      through('controlplane', { tcp: { url: controlplane.url, tlsConfig: tlsConfig() } }),
      through('cluster', { uds: { udsName: path } }),
    ),
    kubernetes: true,
    authenticationTokenWebhookConfigFile: fileWith(
      JSON.stringify({
        clusters: [{ name: 'a', cluster: { server: `http://127.0.0.1:${plainPort}` } }],
        contexts: [{ name: 'a', context: { cluster: 'a' } }],
        'current-context': 'a',
      }),
    ),
    dial: (address) => (dialled.push(address.port), connect(address)),
  });
  const post = (where, body) => client.post(where, { metadata, ...body });
  await post(`${DEFAULT}/services`, { spec: { type: 'ExternalName', externalName: 'localhost' } });
  const service = { namespace: 'default', name: 'a', port };
  await post(HOOKS, {
    webhooks: [hookOn('configmaps', { url: `https://127.0.0.1:${port}` }), hookOn('secrets', { service })],
  });

  expect((await post(`${DEFAULT}/configmaps`)).status).toBe(201);
  for (const token of ['one', 'two'])
    await post('/apis/authentication.k8s.io/v1/tokenreviews', { metadata: {}, spec: { token } });
  expect(controlplane.targets).toEqual([`127.0.0.1:${port}`, `127.0.0.1:${plainPort}`]);
  expect(dialled).toEqual([controlplane.port, controlplane.port]);

  // The target's certificate is still checked, and is not for the Service.
  expect((await post(`${DEFAULT}/secrets`)).body.message).toContain('a.default.svc');
  const addresses = [{ type: 'Hostname', address: 'localhost' }];
  await post('/api/v1/nodes', {
    status: { addresses, daemonEndpoints: { kubeletEndpoint: { Port: port } } },
  });
  await post(`${DEFAULT}/serviceaccounts`, { metadata: { name: 'default' } });
  await post(`${DEFAULT}/pods`, { spec: { nodeName: 'a', containers: [{ name: 'a', image: 'a' }] } });
  expect((await client.get(`${DEFAULT}/pods/a/log`)).body).toBe('hello');
  // A node on loopback may not be proxied to, with or without an egress proxy.
  expect((await client.get('/api/v1/nodes/a/proxy/')).body.message).toBe('address not allowed');
  expect(cluster.targets).toEqual(Array(2).fill(`localhost:${port}`));
});

test('so do conversion, authorization and audit webhooks, and aggregated servers', async () => {
  const [controlplane, cluster] = [await connectProxy(), await connectProxy()];
  const forService = await issueServing(authority, ['hook.default.svc']);
  const answering = (certificate, answer) =>
    listening(
      https.createServer(certificate, async (request, response) =>
        response
          .setHeader('content-type', 'application/json')
          .end(JSON.stringify(answer(request.method === 'POST' && (await json(request))))),
      ),
    );
  const convert = (review) => converted(review, (object) => object);
  const audited = [];
  const ports = {
    byUrl: await answering(serving, convert),
    byService: await answering(forService, convert),
    authorizer: await answering(serving, (review) => ({ ...review, status: { allowed: true } })),
    auditor: await answering(serving, ({ items }) => audited.push(...items)),
    extension: await answering(forService, () => ({ resources: [], from: 'afar' })),
  };
  const caBundle = btoa(authority.cert);
  const kubeconfigFor = (port) =>
    fileWith(
      JSON.stringify({
        clusters: [
          {
            name: 'a',
            cluster: { server: `https://127.0.0.1:${port}`, 'certificate-authority-data': caBundle },
          },
        ],
        contexts: [{ name: 'a', context: { cluster: 'a' } }],
        'current-context': 'a',
      }),
    );
  const rules = [{ level: 'Metadata', nonResourceURLs: ['/metrics'] }];
  const dialled = new Set();
  const client = await started({
    ...optionsWith(
      through('controlplane', { tcp: { url: controlplane.url } }),
      through('cluster', { tcp: { url: cluster.url } }),
    ),
    kubernetes: true,
    authorizationMode: 'RBAC,Webhook',
    authorizationWebhookConfigFile: kubeconfigFor(ports.authorizer),
    auditPolicyFile: fileWith(JSON.stringify({ apiVersion: 'audit.k8s.io/v1', kind: 'Policy', rules })),
    auditWebhookConfigFile: kubeconfigFor(ports.auditor),
    auditWebhookMode: 'blocking',
    dial: (address) => (dialled.add(address.port), connect(address)),
  });

  expect((await client.get('/metrics', { 'impersonate-user': 'ann' })).status).toBe(200);
  await expect.poll(() => audited).not.toEqual([]);

  const serviceAt = (port) => ({ namespace: 'default', name: 'hook', port });
  await client.post(`${DEFAULT}/services`, {
    metadata: { name: 'hook' },
    spec: { type: 'ExternalName', externalName: 'localhost' },
  });
  for (const [group, place] of [
    ['url.test', { url: `https://127.0.0.1:${ports.byUrl}` }],
    ['service.test', { service: serviceAt(ports.byService) }],
  ]) {
    const webhook = { conversionReviewVersions: ['v1'], clientConfig: { ...place, caBundle } };
    const versions = [version('v1', {}, { storage: true }), version('v2', {})];
    await client.post(
      CRDS,
      versioned(group, 'Thing', versions, { conversion: { strategy: 'Webhook', webhook } }),
    );
    const things = `/apis/${group}/v2/namespaces/default/things`;
    const thing = { apiVersion: `${group}/v2`, kind: 'Thing', metadata };
    await expect.poll(async () => (await client.post(things, thing)).status).toBe(201);
  }

  const priorities = { groupPriorityMinimum: 100, versionPriority: 10 };
  await client.post('/apis/apiregistration.k8s.io/v1/apiservices', {
    metadata: { name: 'v1.far.test' },
    spec: { group: 'far.test', version: 'v1', ...priorities, caBundle, service: serviceAt(ports.extension) },
  });
  await expect.poll(async () => (await client.get('/apis/far.test/v1/reports')).body.from).toBe('afar');

  const at = (host, ...names) => new Set(names.map((name) => `${host}:${ports[name]}`));
  expect(new Set(controlplane.targets)).toEqual(at('127.0.0.1', 'authorizer', 'auditor', 'byUrl'));
  expect(new Set(cluster.targets)).toEqual(at('localhost', 'byService', 'extension'));
  expect(dialled).toEqual(new Set([controlplane.port, cluster.port]));
});

test("a proxy's refusal reaches the client, and nothing goes round it", async () => {
  const proxy = await connectProxy({ refusal: '403 No' });
  const port = await listening(https.createServer(serving, allow));
  const client = await started(optionsWith(through('Master', { tcp: { url: proxy.url } })));
  const webhooks = [hookOn('configmaps', { url: `https://127.0.0.1:${port}` })];
  await client.post(HOOKS, { metadata, webhooks });
  const { body } = await client.post(`${DEFAULT}/configmaps`, { metadata });
  expect(body.message).toContain(
    `the egress proxy at 127.0.0.1:${proxy.port} did not connect to 127.0.0.1:${port}: it answered 403 Forbidden`,
  );
});

test('a tunnel carries megabytes both ways, written before it is open', async () => {
  const { url } = await connectProxy();
  const port = await listening(http.createServer((request, response) => request.pipe(response)));
  const { egress } = await preflight(optionsWith(through('cluster', { tcp: { url } })));
  const sent = Buffer.alloc(4 << 20, 'kindsmith');
  const createConnection = () => egress.cluster({ host: '127.0.0.1', port });
  const [response] = await once(http.request({ method: 'POST', createConnection }).end(sent), 'response');
  expect((await buffer(response)).equals(sent)).toBe(true);
  expect(egress.etcd).toBeUndefined();
});

test('a proxy that is not trusted, or a name that is no host, is an error, and nothing is asked', async () => {
  const proxy = await connectProxy({ tls: { ...serving, ca: authority.cert } });
  const tcp = (changes) => ({ tcp: { url: proxy.url, tlsConfig: { ...tlsConfig(), ...changes } } });
  const { egress } = await preflight(
    optionsWith(through('cluster', tcp()), through('etcd', tcp({ tlsServerName: 'other' }))),
  );
  const failure = async (tunnel) => (await once(tunnel, 'error'))[0].message;
  expect(await failure(egress.etcd({ host: 'localhost', port: proxy.port }))).toMatch(
    /egress proxy.*altnames/,
  );
  expect(await failure(egress.cluster({ host: 'a\r\nb', port: proxy.port }))).toContain('did not connect');
  expect(proxy.targets).toEqual([]);
});

test('every wrong selection is reported', async () => {
  const options = optionsWith(
    { name: 'nodes', connection: { proxyProtocol: 'GRPC' } },
    { name: 'etcd', connection: { proxyProtocol: 'Direct', transport: {} } },
    through('Etcd', { tcp: { url: 'https://127.0.0.1' } }),
    through('cluster', { tcp: { url: 'http://me:hunter2@127.0.0.1' } }),
    through('controlplane', { tcp: {}, uds: {} }),
  );
  const { message } = await preflight(options).catch((error) => error);
  expect(message.split('\n').map((line) => line.split('egressSelections')[1])).toEqual([
    '[0].name: Unsupported value: "nodes": supported values: "cluster", "controlplane", "etcd"',
    expect.stringContaining('[0].connection.proxyProtocol: GRPC is not supported; use HTTPConnect'),
    '[1].connection.transport: must be absent for direct connect',
    '[2].name: Duplicate value: "etcd"',
    '[2].connection.transport.tcp.tlsConfig: Required value: must be present when using HTTPS',
    '[3].connection.transport.tcp.url: must not hold a name or a password; use a client certificate',
    '[4].connection.transport.tcp: TCP and UDS cannot both be set',
  ]);
});

test('an issuer is reached through the selection that it names, which must exist', async () => {
  const proxy = await connectProxy({ refusal: '403 No' });
  const issuer = { url: `https://localhost:${proxy.port}`, audiences: ['a'], egressSelectorType: 'cluster' };
  const authenticationConfig = fileWith(
    JSON.stringify({
      apiVersion: 'apiserver.config.k8s.io/v1',
      kind: 'AuthenticationConfiguration',
      jwt: [{ issuer, claimMappings: { username: { claim: 'sub', prefix: '' } } }],
    }),
  );
  await expect(preflight({ authenticationConfig })).rejects.toThrow('cluster needs that selection');
  await started({ authenticationConfig, ...optionsWith(through('cluster', { tcp: { url: proxy.url } })) });
  await expect.poll(() => proxy.targets).toContain(`localhost:${proxy.port}`);
});

test('etcd is reached through its proxy, and again after that drops the connection', async (context) => {
  needs('etcd')(context);
  const etcd = await startEtcd();
  onTestFinished(etcd.stop);
  const proxy = await connectProxy({ tls: { ...serving, ca: authority.cert } });
  const client = await started({
    storageBackend: 'etcd3',
    etcdServers: etcd.urls,
    ...optionsWith(through('etcd', { tcp: { url: proxy.url, tlsConfig: tlsConfig() } })),
  });
  expect((await client.post(`${DEFAULT}/configmaps`, { metadata })).status).toBe(201);
  expect(new Set(proxy.targets.splice(0))).toEqual(new Set([new URL(etcd.urls[0]).host]));
  proxy.drop();
  await expect
    .poll(async () => (await client.get(`${DEFAULT}/configmaps/a`)).status, { timeout: 10_000 })
    .toBe(200);
  expect(proxy.targets).not.toEqual([]);
});
