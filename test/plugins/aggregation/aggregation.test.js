import { X509Certificate } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { issueAuthority, issueClient, issueServing } from '../../../server/credentials/issue.js';
import { API_SERVICES, eventually, extension, SERVICES, startAggregator } from './extension.js';

const AGGREGATED = { accept: 'application/json;g=apidiscovery.k8s.io;v=v2;as=APIGroupDiscoveryList' };
const SLICES = '/apis/discovery.k8s.io/v1/namespaces/default/endpointslices';
const MERGE = { 'content-type': 'application/merge-patch+json' };

let aggregator, admin;
beforeAll(async () => ({ admin } = aggregator = await startAggregator()));
afterAll(() => aggregator.close());

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kindsmith-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function ownAggregator(options) {
  const own = await startAggregator(options);
  onTestFinished(own.close);
  return own;
}

const slice = (name, port, ready) => ({
  metadata: { name, labels: { 'kubernetes.io/service-name': name } },
  addressType: 'IPv4',
  ports: [{ name: 'https', port }],
  endpoints: [{ addresses: ['192.0.2.7'], conditions: { ready } }],
});

test('follows a Service and its endpoints, and dials the cluster IP', async () => {
  const { port, becomes } = await extension(aggregator, 'steps', { external: false });
  await becomes('ServiceNotFound');
  await aggregator.create(SERVICES, {
    metadata: { name: 'steps' },
    spec: { clusterIP: '10.0.0.77', ports: [{ port: 1 }] },
  });
  await becomes('ServicePortError');
  await admin.request('PATCH', `${SERVICES}/steps`, { spec: { ports: [{ name: 'https', port }] } }, MERGE);
  await becomes('EndpointsNotFound');
  await aggregator.create(SLICES, slice('steps', port, false));
  await becomes('MissingEndpoints');
  await admin.request('PATCH', `${SLICES}/steps`, slice('steps', port, true), MERGE);
  await becomes('Passed');
  expect(aggregator.dialled).toContainEqual({ host: '10.0.0.77', port });
  await admin.request('DELETE', `${SLICES}/steps`);
  await becomes('EndpointsNotFound');
});

test('dials an endpoint with --enable-aggregator-routing, and shows the certificate that it was given', async () => {
  const file = join(temporaryFolder(), 'client.pem');
  const { cert, key } = await issueClient(await issueAuthority(), 'given');
  writeFileSync(file, cert + key);
  const own = await ownAggregator({
    enableAggregatorRouting: true,
    proxyClientCertFile: file,
    proxyClientKeyFile: file,
  });
  const { port, becomes, reports } = await extension(own, 'routed', {
    external: false,
    handle: ({ socket }, response) =>
      response.end(`${socket.getPeerCertificate().subject.CN} ${socket.servername}`),
  });
  await own.create(SERVICES, { metadata: { name: 'routed' }, spec: { ports: [{ name: 'https', port }] } });
  await own.create(SLICES, slice('routed', port, true));
  await becomes('Passed');
  expect((await own.admin.get(reports)).body).toBe('given routed.default.svc');
  expect(own.dialled[0]).toEqual({ host: '192.0.2.7', port });
});

test('refuses a proxy certificate without its key', async () => {
  await expect(startAggregator({ proxyClientCertFile: import.meta.filename })).rejects.toThrow(
    '--proxy-client-cert-file and --proxy-client-key-file must be given together',
  );
});

test("requires a certificate from the caBundle, for the Service's name", async () => {
  const authority = await issueAuthority();
  const certificate = await issueServing(authority, []);
  const trusting = ({ cert }) => ({
    certificate,
    spec: { insecureSkipTLSVerify: false, caBundle: btoa(cert) },
  });
  const stranger = await extension(aggregator, 'stranger', trusting(await issueAuthority()));
  expect((await stranger.becomes('FailedDiscoveryCheck')).message).toContain(
    'unable to get local issuer certificate',
  );
  const misnamed = await extension(aggregator, 'misnamed', trusting(authority));
  expect((await misnamed.becomes('FailedDiscoveryCheck')).message).toContain(
    "misnamed.default.svc. is not in the cert's",
  );
});

test('lists groups by priority, and the built-in ones as Kubernetes does', async () => {
  const { group, becomes } = await extension(aggregator, 'ranked', { spec: { groupPriorityMinimum: 17760 } });
  await becomes('Passed');
  const first = ['apiregistration.k8s.io', 'apps', group, 'events.k8s.io'];
  expect((await admin.get('/apis')).body.groups.slice(0, 4).map(({ name }) => name)).toEqual(first);
  expect(
    (await admin.get('/apis', AGGREGATED)).body.items.slice(0, 4).map(({ metadata }) => metadata.name),
  ).toEqual(first);

  const prefer = (versionPriority) =>
    admin.request('PATCH', `${API_SERVICES}/v1.autoscaling`, { spec: { versionPriority } }, MERGE);
  const preferred = async () => (await admin.get('/apis/autoscaling')).body.preferredVersion.version;
  expect(await preferred()).toBe('v2');
  await prefer(31);
  await eventually(async () => expect(await preferred()).toBe('v1'));
});

test('merges discovery and OpenAPI, and keeps them once the server is down', async () => {
  const path = '/apis/merged.example.com/v1/reports';
  const limit = { name: 'limit', in: 'query', type: 'integer' };
  const meta = 'io.k8s.apimachinery.pkg.apis.meta.v1.ObjectMeta';
  const get = {
    parameters: [{ $ref: '#/parameters/limit' }],
    responses: { 200: { schema: { $ref: '#/definitions/Report' } } },
  };
  const documents = {
    '/openapi/v3/apis/merged.example.com/v1': { openapi: '3.0.0' },
    '/openapi/v2': {
      paths: { [path]: { get }, '/foreign': { get } },
      parameters: { limit },
      definitions: {
        Report: { properties: { metadata: { $ref: `#/definitions/${meta}` } } },
        [meta]: { type: 'string' },
      },
    },
  };
  const { group, stop, becomes } = await extension(aggregator, 'merged', { documents });
  const discovered = async () =>
    (await admin.get('/apis', AGGREGATED)).body.items.find(({ metadata }) => metadata.name === group)
      .versions[0];
  const v3 = async () =>
    (await admin.get((await admin.get('/openapi/v3')).body.paths[`apis/${group}/v1`].serverRelativeURL)).body;
  await becomes('Passed');
  await eventually(v3);
  await eventually(async () =>
    expect((await admin.get('/openapi/v2')).body.definitions.Report).toBeDefined(),
  );
  const current = await discovered();
  expect(current).toMatchObject({
    freshness: 'Current',
    resources: [{ resource: 'reports', verbs: ['list'], subresources: [{ subresource: 'status' }] }],
  });

  stop();
  expect((await admin.get(path)).status).toBe(503);
  await admin.request('PATCH', `${SERVICES}/merged`, { metadata: { labels: { changed: 'yes' } } }, MERGE);
  await becomes('FailedDiscoveryCheck');
  expect(await discovered()).toEqual({ ...current, freshness: 'Stale' });
  expect(await v3()).toEqual({ openapi: '3.0.0' });
  const { paths, definitions } = (await admin.get('/openapi/v2')).body;
  expect([paths[path].get.parameters, paths['/foreign'], definitions[meta].type]).toEqual([
    [limit],
    undefined,
    'object',
  ]);
}, 60_000);

test('deletes what a deleted namespace holds in an extension server', async () => {
  const resources = [{ name: 'reports', namespaced: true, kind: 'Report', verbs: ['list', 'delete'] }];
  const items = [{ metadata: { name: 'last' } }];
  const { becomes } = await extension(aggregator, 'emptied', {
    documents: { '/apis/emptied.example.com/v1': { resources } },
    handle({ method }, response) {
      if (method === 'DELETE') items.pop();
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify({ items }));
    },
  });
  await becomes('Passed');
  await aggregator.create('/api/v1/namespaces', { metadata: { name: 'doomed' } });
  await admin.request('DELETE', '/api/v1/namespaces/doomed');
  await eventually(async () => expect((await admin.get('/api/v1/namespaces/doomed')).status).toBe(404));
  expect(items).toEqual([]);
});

test('leaves out an OpenAPI v2 document that would spoil the merged one', async () => {
  const paths = { '/apis/broken.example.com/v1/reports': { get: { tags: 7 } } };
  await extension(aggregator, 'broken', { documents: { '/openapi/v2': { paths } } });
  await eventually(() =>
    expect(aggregator.errors).toMatchObject([
      { message: 'could not use /openapi/v2 of an extension server' },
    ]),
  );
});

test('keeps its authority, writes no APIService on a restart, and drops those of groups that are gone', async () => {
  const dataDir = temporaryFolder();
  async function listAfterStart(options) {
    const { admin, close } = await startAggregator({ dataDir, storageBackend: 'lmdb', ...options });
    return (await admin.get(API_SERVICES).finally(close)).body.items;
  }
  const first = await listAfterStart();
  expect(first.map(({ metadata }) => metadata.name)).toContain('v1.batch');
  expect(await listAfterStart()).toEqual(first);
  expect(await listAfterStart({ runtimeConfig: 'batch/v1=false' })).toEqual(
    first.filter(({ spec }) => spec.group !== 'batch'),
  );

  const own = await ownAggregator({ dataDir });
  const handle = ({ socket }, response) => response.end(socket.getPeerX509Certificate().toString());
  const { becomes, reports } = await extension(own, 'signed', { handle });
  await becomes('Passed');
  const { publicKey } = new X509Certificate(readFileSync(join(dataDir, 'front-proxy-ca.crt')));
  expect(new X509Certificate((await own.admin.get(reports)).body).verify(publicKey)).toBe(true);
});
