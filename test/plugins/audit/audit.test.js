import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer, json } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';

const folder = mkdtempSync(join(tmpdir(), 'audit-'));
afterAll(() => rmSync(folder, { recursive: true }));

const MAPS = '/api/v1/namespaces/default/configmaps';
const SECRETS = '/api/v1/namespaces/default/secrets';
const PROTOBUF = 'application/vnd.kubernetes.protobuf';
const TABLE = 'application/json;as=Table;g=meta.k8s.io;v=v1';
const LAST_APPLIED = 'kubectl.kubernetes.io/last-applied-configuration';

function write(name, value) {
  writeFileSync(join(folder, name), JSON.stringify(value));
  return join(folder, name);
}

const auditPolicyFile = write('policy.json', {
  apiVersion: 'audit.k8s.io/v1',
  kind: 'Policy',
  omitManagedFields: true,
  rules: [
    { level: 'None', users: ['system:apiserver'] },
    { level: 'Metadata', namespaces: ['kube-public'], omitStages: ['RequestReceived'] },
    { level: 'Request', namespaces: ['kube-system'] },
    { level: 'RequestResponse' },
  ],
});

async function start(options) {
  const logger = { info() {}, error: vi.fn() };
  const basics = { securePort: 0, storageBackend: 'memory', controllers: 'none', logger, auditPolicyFile };
  const server = await startServer({ ...basics, ...options });
  const client = connectClient(server.kubeconfig);
  return { server, client, logger, close: () => server.close().finally(client.close) };
}

describe('the audit log', () => {
  const auditLogPath = join(folder, 'logs/audit.log');
  let running, client;
  const faulty = {
    name: 'faulty',
    admission: {
      validate({ name }) {
        if (name === 'boom') throw new Error('a private cause');
      },
    },
  };
  beforeAll(async () => ({ client } = running = await start({ auditLogPath, plugins: [faulty] })));
  afterAll(() => running.close());

  const logged = () => readFileSync(auditLogPath, 'utf8');
  const eventsOf = ({ headers }) =>
    logged()
      .split('\n')
      .filter((line) => line.includes(`"auditID":"${headers['audit-id']}"`))
      .map((line) => JSON.parse(line));
  const last = async (answer) => eventsOf(await answer).at(-1);
  const patch = (path, type, body) =>
    client.request('PATCH', path, body, { 'content-type': `application/${type}` });

  it('is for its owner alone', () => expect(statSync(auditLogPath).mode & 0o777).toBe(0o600));

  it('has a request when it arrives, and again with its outcome', async () => {
    const headers = {
      'audit-id': 'mine',
      'x-forwarded-for': '10.1.1.1, junk',
      'x-real-ip': '10.3.3.3',
      'user-agent': 'test',
    };
    const answer = await client.post(
      MAPS,
      { metadata: { name: 'a' }, data: { a: 'b' }, unknown: 1 },
      headers,
    );
    const time = expect.stringMatching(/^[\d-]{10}T[\d:]{8}\.\d{6}Z$/);
    const received = {
      kind: 'Event',
      apiVersion: 'audit.k8s.io/v1',
      level: 'RequestResponse',
      auditID: 'mine',
      stage: 'RequestReceived',
      requestURI: MAPS,
      verb: 'create',
      user: expect.objectContaining({ groups: ['system:masters', 'system:authenticated'] }),
      sourceIPs: ['10.1.1.1', '10.3.3.3', '127.0.0.1'],
      userAgent: 'test',
      objectRef: { resource: 'configmaps', namespace: 'default', apiVersion: 'v1' },
      requestReceivedTimestamp: time,
      stageTimestamp: time,
    };
    expect(eventsOf(answer)).toEqual([
      received,
      {
        ...received,
        stage: 'ResponseComplete',
        objectRef: { ...received.objectRef, name: 'a' },
        responseStatus: { metadata: {}, code: 201 },
        requestObject: { kind: 'ConfigMap', apiVersion: 'v1', metadata: { name: 'a' }, data: { a: 'b' } },
        responseObject: { ...answer.body, metadata: { ...answer.body.metadata, managedFields: undefined } },
        annotations: { 'authorization.k8s.io/decision': 'allow', 'authorization.k8s.io/reason': '' },
      },
    ]);
  });

  it('holds only the bodies and stages that the rule asks for', async () => {
    const create = (namespace) =>
      client.post(`/api/v1/namespaces/${namespace}/configmaps`, { metadata: { name: 'b' } });
    const bodies = (event) => Object.keys(event).filter((key) => key.endsWith('Object'));
    expect(eventsOf(await create('kube-public')).map(bodies)).toEqual([[]]);
    expect(eventsOf(await create('kube-system')).map(bodies)).toEqual([[], ['requestObject']]);
  });

  it('holds JSON for protobuf and YAML', async () => {
    await client.post(MAPS, { metadata: { name: 'wire' }, data: { a: 'b' } });
    const bytes = await buffer(
      (await client.open('GET', `${MAPS}/wire`, undefined, { accept: PROTOBUF })).stream,
    );
    const headers = { 'content-type': PROTOBUF, accept: PROTOBUF };
    const put = await last(client.request('PUT', `${MAPS}/wire`, bytes, headers));
    expect(put).toMatchObject({ requestObject: { data: { a: 'b' } }, responseObject: { data: { a: 'b' } } });
    const list = await last(client.get(`${MAPS}?fieldSelector=metadata.name=wire`, headers));
    expect(list.responseObject).toMatchObject({ kind: 'ConfigMapList', items: [{ data: { a: 'b' } }] });
    const applied = patch(
      `${MAPS}/wire?fieldManager=m`,
      'apply-patch+yaml',
      'kind: ConfigMap\napiVersion: v1',
    );
    expect((await last(applied)).requestObject).toEqual({ kind: 'ConfigMap', apiVersion: 'v1' });
  });

  it('has refused credentials, with no user', async () => {
    const events = eventsOf(await client.get('/api', { authorization: 'Bearer not-a-good-one' }));
    expect(events).toMatchObject([
      { stage: 'ResponseStarted', responseStatus: { code: 401, reason: 'Unauthorized' } },
    ]);
    expect(events[0].user).toEqual({});
    expect(logged()).not.toContain('not-a-good-one');
  });

  it('names both the caller and whom it impersonates', async () => {
    expect(await last(client.get(MAPS, { 'impersonate-user': 'bob' }))).toMatchObject({
      user: { groups: expect.arrayContaining(['system:masters']) },
      impersonatedUser: { username: 'bob', groups: ['system:authenticated'] },
      responseStatus: { code: 403, reason: 'Forbidden' },
      responseObject: { kind: 'Status' },
      annotations: { 'authorization.k8s.io/decision': 'forbid' },
    });
  });

  it('has a watch when it starts and when it ends', async () => {
    const watch = await client.open('GET', `${MAPS}?watch=1`);
    const stages = () => eventsOf(watch).map(({ stage }) => stage);
    expect(stages()).toEqual(['RequestReceived', 'ResponseStarted']);
    watch.stream.close();
    await vi.waitFor(() => expect(stages().slice(2)).toEqual(['ResponseComplete']));
  });

  it("tells the server's own failure as a panic", async () => {
    const event = await last(client.post(MAPS, { metadata: { name: 'boom' } }));
    expect(event).toMatchObject({ stage: 'Panic', responseStatus: { code: 500, reason: 'InternalError' } });
  });

  it("never holds a Secret's data", async () => {
    const plain = 'hunter2hunter2!';
    const coded = btoa(plain);
    const one = `${SECRETS}/s`;
    const metadata = { name: 's', annotations: { [LAST_APPLIED]: plain } };
    const secret = {
      apiVersion: 'v1',
      kind: 'Secret',
      metadata,
      data: { a: coded },
      stringData: { b: plain },
    };
    const created = await client.post(SECRETS, secret);
    expect(created.body.data).toEqual({ a: coded, b: coded });
    expect((await last(created)).responseObject.data).toEqual({ a: '', b: '' });
    const steps = [
      { op: 'add', path: '/data/c', value: coded },
      { op: 'add', path: `/metadata/annotations/${LAST_APPLIED.replace('/', '~1')}`, value: plain },
      { op: 'add', path: '/metadata/annotations', value: metadata.annotations },
      { op: 'add', path: '/metadata/labels', value: { open: 'yes' } },
    ];
    const { requestObject } = await last(patch(one, 'json-patch+json', steps));
    expect(requestObject.map(({ value }) => value)).toEqual([
      '',
      '',
      { [LAST_APPLIED]: '' },
      { open: 'yes' },
    ]);
    expect((await patch(one, 'merge-patch+json', { immutable: 'no' })).body.message).toContain(coded);
    await patch(one, 'json-patch+json', [{ op: 'replace', path: '', value: secret }]);
    await patch(one, 'strategic-merge-patch+json', { stringdata: { d: plain }, items: [plain] });
    await patch(`${one}?fieldManager=m`, 'apply-patch+yaml', secret);
    await patch(`${MAPS}/s?fieldManager=m`, 'apply-patch+yaml', secret);
    for (const accept of [
      'application/json',
      PROTOBUF,
      TABLE,
      TABLE.replace('Table', 'PartialObjectMetadataList'),
    ])
      expect((await client.get(`${SECRETS}?includeObject=Object`, { accept })).status).toBe(200);
    await client.get(one, { accept: TABLE });
    await client.request('DELETE', SECRETS);
    expect(logged()).not.toMatch(new RegExp(`${plain}|${coded}`));
  });

  it('never holds a token that is issued or reviewed', async () => {
    const accounts = '/api/v1/namespaces/default/serviceaccounts';
    await client.post(accounts, { metadata: { name: 'robot' } });
    const { token } = (await client.post(`${accounts}/robot/token`, { spec: {} })).body.status;
    const review = await last(
      client.post('/apis/authentication.k8s.io/v1/tokenreviews', { spec: { token } }),
    );
    expect(review).toMatchObject({
      requestObject: { spec: { token: '' } },
      responseObject: { status: { authenticated: true } },
    });
    expect(logged()).not.toContain(token);
  });

  it('never holds the pass of a sign-in link', async () => {
    for (const mark of ['#', '%23', '?'])
      expect((await last(client.get(`/docs/sign-in${mark}pass`))).requestURI).toBe('/docs/sign-in');
  });

  it('goes on after a reload', async () => {
    await running.server.reload({ groups: [], plugins: [] });
    expect(eventsOf(await client.get('/version'))).toHaveLength(2);
  });
});

describe('the audit webhook', () => {
  /** `codes` are its first answers. */
  async function startWithWebhook(options, codes = []) {
    const batches = [];
    const receiver = createServer(async (request, response) => {
      const body = await json(request);
      response.statusCode = codes.shift() ?? 200;
      if (response.statusCode === 200) batches.push(body);
      response.end();
    });
    await once(receiver.listen(0, '127.0.0.1'), 'listening');
    const auditWebhookConfigFile = write('webhook.json', {
      clusters: [{ name: 'c', cluster: { server: `http://127.0.0.1:${receiver.address().port}` } }],
      contexts: [{ name: 'c', context: { cluster: 'c' } }],
      'current-context': 'c',
    });
    const running = await start({ auditWebhookConfigFile, auditWebhookInitialBackoff: '1ms', ...options });
    onTestFinished(() => running.close().then(() => receiver.close()));
    return { ...running, batches };
  }

  it('gets full batches, again after a failure, and the rest at shutdown', async () => {
    const { client, close, batches } = await startWithWebhook({ auditWebhookBatchMaxSize: 3 }, [503]);
    await client.get('/version');
    (await client.open('GET', `${MAPS}?watch=1`)).stream.resume();
    await vi.waitFor(() =>
      expect(batches).toMatchObject([{ kind: 'EventList', apiVersion: 'audit.k8s.io/v1' }]),
    );
    await close();
    expect(batches.map(({ items }) => items.map(({ stage }) => stage))).toEqual([
      ['RequestReceived', 'ResponseComplete', 'RequestReceived'],
      ['ResponseStarted', 'ResponseComplete'],
    ]);
  });

  it('when strict, keeps a request that it has not taken from having any effect', async () => {
    const { client } = await startWithWebhook({ auditWebhookMode: 'blocking-strict' }, [400]);
    expect((await client.post(MAPS, { metadata: { name: 'a' } })).status).toBe(500);
    expect((await client.get(`${MAPS}/a`)).status).toBe(404);
  });
});

it('writes legacy lines to standard output', async () => {
  const lines = [];
  const output = vi
    .spyOn(process.stdout, 'write')
    .mockImplementation((text, done) => done(void lines.push(text)));
  onTestFinished(() => output.mockRestore());
  const { client, close } = await start({
    auditLogPath: '-',
    auditLogFormat: 'legacy',
    auditLogMode: 'batch',
  });
  await client.get('/api', { authorization: 'Bearer bad', 'audit-id': 'a"b' });
  await close();
  expect(lines.map((line) => line.replace(/^\S+ /, ''))).toEqual([
    'AUDIT: id="a\\"b" stage="ResponseStarted" ip="127.0.0.1" method="get" user="<none>" groups="<none>" as="<self>" asgroups="<lookup>" user-agent="" namespace="<none>" uri="/api" response="401"\n',
  ]);
});

it.each([
  ['--audit-policy-file', { auditPolicyFile: join(folder, 'absent') }],
  ['--audit-log-path', { auditLogPath: folder }],
  ['--audit-webhook-config-file', { auditWebhookConfigFile: join(folder, 'absent') }],
])('does not start with a wrong %s', async (flag, options) => {
  await expect(start(options)).rejects.toThrow(`${flag} ${Object.values(options)[0]}: `);
});

it.each([
  ['--audit-log-path or --audit-webhook-config-file', {}],
  ['--audit-policy-file', { auditPolicyFile: undefined, auditLogPath: '-' }],
])('does not start without %s', async (missing, options) => {
  await expect(start(options)).rejects.toThrow(`nothing would be audited without ${missing}`);
});
