import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { Etcd3 } from 'etcd3';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../../server/server.js';
import { converted, CRDS, urlOf, version, versioned } from '../../conformance/lib/definitions.mjs';
import { listen } from '../../conformance/lib/webhook.mjs';
import { connectClient, readKubeconfig } from '../../support/client.js';
import { cli, run } from '../../support/commands.js';
import { dataServer, KILL_MID_RESTORE, restore, scratch, SECRETS } from '../../support/data.js';
import { etcdPrograms, startEtcd } from '../../support/etcd.js';
import { needs } from '../../support/needs.js';
import { MERGE_PATCH } from '../../support/widgets.js';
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

test('so does an admission webhook, and its removal', async () => {
  const { url, caBundle, close } = await listen(({ apiVersion, kind, request: { uid } }) => ({
    apiVersion,
    kind,
    response: { uid, allowed: false, status: { message: 'not today' } },
  }));
  onTestFinished(close);
  const hook = {
    name: 'no.example.com',
    clientConfig: { url, caBundle },
    objectSelector: { matchLabels: { hooked: 'yes' } },
    rules: [{ operations: ['CREATE'], apiGroups: [''], apiVersions: ['v1'], resources: ['configmaps'] }],
    sideEffects: 'None',
    admissionReviewVersions: ['v1'],
  };
  const create = () =>
    clients[1].post(`${DEFAULT}/configmaps`, { metadata: { generateName: 'a', labels: { hooked: 'yes' } } });
  for (const type of ['validating', 'mutating']) {
    const path = `/apis/admissionregistration.k8s.io/v1/${type}webhookconfigurations`;
    await a.create(path, 'no', {}, { webhooks: [hook] });
    expect((await create()).body.message).toContain('not today');
    await a.remove(`${path}/no`);
    expect((await create()).status).toBe(201);
  }
});

test('one replica migrates what the other wrote, through a conversion webhook that fails at first', async () => {
  let isMended = false;
  const { url, caBundle, close } = await listen((review) =>
    converted(review, ({ spec, ...object }, wanted) => {
      if (!isMended && object.metadata.name === 'odd' && wanted.endsWith('v2')) throw new Error('cannot');
      return { ...object, spec: wanted.endsWith('v2') ? { mm: spec.cm * 10 } : { cm: spec.mm / 10 } };
    }),
  );
  onTestFinished(close);
  const schema = { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } };
  const versions = (stored) =>
    ['v1', 'v2'].map((name) => version(name, {}, { schema, storage: name === stored }));
  const webhook = { conversionReviewVersions: ['v1'], clientConfig: { url, caBundle } };
  const crd = versioned('a.test', 'Rod', versions('v1'), { conversion: { strategy: 'Webhook', webhook } });
  const rods = (name) => `/apis/a.test/${name}/namespaces/default/rods`;
  const change = (spec) => clients[0].request('PATCH', urlOf(crd), { spec }, MERGE_PATCH);
  const migrate = async () =>
    (await clients[1].post('/storage/migrate')).body.resources.find(
      ({ resource }) => resource === 'rods.a.test',
    );
  await clients[0].post(CRDS, crd);
  for (const name of ['even', 'odd'])
    await a.create(rods('v1'), name, {}, { apiVersion: 'a.test/v1', kind: 'Rod', spec: { cm: 2 } });
  await change({ versions: versions('v2') });

  expect(await migrate()).toMatchObject({ rewritten: 1, failed: 1, failure: expect.stringContaining('odd') });
  expect((await a.get(urlOf(crd))).status.storedVersions).toEqual(['v1', 'v2']);
  isMended = true;
  expect(await migrate()).toMatchObject({ rewritten: 1, failed: 0, storedVersion: 'v2' });

  const conversion = { strategy: 'None', webhook: null };
  expect((await change({ versions: versions('v2').slice(1), conversion })).status).toBe(200);
  expect((await b.get(rods('v2'))).items.map(({ spec }) => spec)).toEqual([{ mm: 20 }, { mm: 20 }]);
});

test('data moves to etcd beside its running server, also after a restore is killed', async () => {
  const folder = scratch();
  const [file, dataDir] = [join(folder, 'file'), join(folder, '.kindsmith/data')];
  const old = await dataServer({ dataDir });
  await Promise.all(
    Array.from({ length: 300 }, (_, at) => old.post(SECRETS, { metadata: { name: `n${at}` } })),
  );
  await old.backUp(file);
  const options = { etcdServers: etcd.urls[0], etcdPrefix: '/shop' };
  const args = [cli, 'restore', file, '--etcd-servers', etcd.urls[0], '--etcd-prefix', '/shop'];
  const killed = await run(process.execPath, ['--import', KILL_MID_RESTORE, ...args], { cwd: folder });
  expect(killed).toMatchObject({ signal: 'SIGKILL', stderr: '' });

  const advice = "delete etcd's keys that begin with /shop/ and restore again";
  await expect(dataServer(options)).rejects.toThrow(advice);
  await expect(restore(file, options)).rejects.toThrow(advice);
  const raw = new Etcd3({ hosts: etcd.urls[0], grpcOptions: { 'grpc.enable_http_proxy': 0 } });
  onTestFinished(() => raw.close());
  await raw.delete().prefix('/shop/');
  await restore(file, { ...options, dataDir });
  await expect(restore(file, options)).rejects.toThrow('is not empty');
  const moved = await dataServer(options);
  expect(moved.token).toBe(old.token);
  expect((await moved.get(SECRETS)).items).toHaveLength(300);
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
