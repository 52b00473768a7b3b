import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:tls';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { startServer } from '../../../server/server.js';
import { connectClient, readKubeconfig } from '../../support/client.js';
import { etcdPrograms, startEtcd } from '../../support/etcd.js';
import { needs } from '../../support/needs.js';
import { eventually, verbsOf } from '../controllers/cluster.js';

const DEFAULT = '/api/v1/namespaces/default';
const errors = [];
let etcd, servers, clients, a, b;

beforeEach(needs('etcd'));
beforeAll(async () => {
  if (etcdPrograms.length === 0) return;
  etcd = await startEtcd();
  const options = {
    etcdServers: etcd.urls.join(),
    securePort: 0,
    kubernetes: true,
    externalHostname: 'api.example.com',
    serviceClusterIpRange: '10.0.0.0/28',
    logger: { info() {}, error: (...entry) => errors.push(entry) },
  };
  servers = await Promise.all([startServer(options), startServer(options)]);
  // The second is reached with the first one's token and authority.
  clients = servers.map(({ url }) => connectClient(servers[0].kubeconfig.replace(servers[0].url, url)));
  [a, b] = clients.map(verbsOf);
}, 60_000);
afterAll(async () => {
  for (const client of clients ?? []) client.close();
  await Promise.all(servers?.map((server) => server.close()) ?? []);
  await etcd?.stop();
  expect(errors).toEqual([]);
});

const race = (count, path, fields) =>
  Promise.all(
    Array.from({ length: count }, (_, at) =>
      clients[at % 2].post(path, { metadata: { name: `n${at}` }, ...fields }),
    ),
  );

test('each certificate is good for the balancer', async () => {
  const { ca } = readKubeconfig(servers[0].kubeconfig);
  const socket = connect({
    host: '127.0.0.1',
    port: new URL(servers[1].url).port,
    ca,
    servername: 'api.example.com',
  });
  await once(socket, 'secureConnect');
  expect(new X509Certificate(socket.getPeerCertificate().raw).subjectAltName).toContain('api.example.com');
  socket.destroy();
});

test("one replica's token and role hold for the next request to the other", async () => {
  const rbac = '/apis/rbac.authorization.k8s.io/v1/clusterrolebindings';
  await a.create(`${DEFAULT}/serviceaccounts`, 'robot');
  const { status } = await a.create(`${DEFAULT}/serviceaccounts/robot/token`, 'robot', {}, { spec: {} });
  const ask = async () =>
    (await clients[1].get(`${DEFAULT}/pods`, { authorization: `Bearer ${status.token}` })).status;
  expect(await ask()).toBe(403);
  const roleRef = { apiGroup: 'rbac.authorization.k8s.io', kind: 'ClusterRole', name: 'view' };
  const subjects = [{ kind: 'ServiceAccount', namespace: 'default', name: 'robot' }];
  await a.create(rbac, 'robot', {}, { roleRef, subjects });
  expect(await ask()).toBe(200);
  await a.remove(`${rbac}/robot`);
  expect(await ask()).toBe(403);
});

test('so do a CRD and a policy', async () => {
  const versions = [
    { name: 'v1', served: true, storage: true, schema: { openAPIV3Schema: { type: 'object' } } },
  ];
  const spec = { group: 'example.com', scope: 'Cluster', names: { plural: 'cats', kind: 'Cat' }, versions };
  await a.create('/apis/apiextensions.k8s.io/v1/customresourcedefinitions', 'cats.example.com', {}, { spec });
  expect((await b.get('/apis/example.com/v1')).resources).toMatchObject([{ name: 'cats' }]);

  const admission = '/apis/admissionregistration.k8s.io/v1/validatingadmissionpolic';
  const resourceRules = [
    { apiGroups: ['example.com'], apiVersions: ['*'], operations: ['*'], resources: ['*'] },
  ];
  const policy = { matchConstraints: { resourceRules }, validations: [{ expression: 'false' }] };
  await a.create(`${admission}ies`, 'no', {}, { spec: policy });
  await a.create(
    `${admission}ybindings`,
    'no',
    {},
    { spec: { policyName: 'no', validationActions: ['Deny'] } },
  );
  const cat = { apiVersion: 'example.com/v1', kind: 'Cat', metadata: { name: 'tom' } };
  expect((await clients[1].post('/apis/example.com/v1/cats', cat)).body.message).toContain('denied request');
});

test('creates that race on both replicas fill a quota exactly', async () => {
  const home = await a.namespace('limited');
  await a.create(`${home}/resourcequotas`, 'ten', {}, { spec: { hard: { secrets: '10' } } });
  await eventually(async () => expect((await b.get(`${home}/resourcequotas/ten`)).status.used).toBeDefined());
  const codes = (await race(24, `${home}/secrets`)).map(({ status }) => status);
  expect(codes.sort()).toEqual([...Array(10).fill(201), ...Array(14).fill(403)]);
});

test('Services that race for a few addresses each get their own', async () => {
  const answers = await race(12, `${DEFAULT}/services`, {
    spec: { type: 'NodePort', ports: [{ port: 80 }] },
  });
  expect(answers.map(({ status, body }) => body.message ?? status)).toEqual(Array(12).fill(201));
  expect(new Set(answers.map(({ body }) => body.spec.clusterIP)).size).toBe(12);
  expect(new Set(answers.map(({ body }) => body.spec.ports[0].nodePort)).size).toBe(12);
});
