import { once } from 'node:events';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { StatusError } from '../../../runtime/errors/status-error.js';
import { makeProject } from '../../support/project.js';
import { crd } from '../../support/schemas.js';
import { startStreams } from '../../support/streams.js';

const RBAC = '/apis/rbac.authorization.k8s.io/v1';
const USERS = ['reader', 'creator', 'both', 'view', 'edit'];

const folder = makeProject({
  'tokens.csv': USERS.map((name) => `token-${name},${name},${name}\n`).join(''),
  'policy.json': JSON.stringify({
    apiVersion: 'audit.k8s.io/v1',
    kind: 'Policy',
    rules: [{ level: 'Metadata' }],
  }),
});

const admitted = [];
const gate = {
  name: 'gate',
  admission: {
    mutate({ operation, object, annotate }) {
      if (operation !== 'CONNECT') return;
      object.container ??= 'chosen';
      annotate('gate.example.com/seen', 'yes');
    },
    validate({ operation, subresource, object }) {
      if (operation !== 'CONNECT') return;
      admitted.push({ subresource, object });
      if (object.container === 'secret') throw new StatusError('Forbidden', 'not that one');
    },
  },
};

const hooks = {
  log: (machine, { options }) => [machine.spec.host, ` ${options.tailLines}`],
  exec: vi.fn(async (_, { accept, signal }) => {
    await accept();
    if (!signal.aborted) await once(signal, 'abort');
  }),
};

let running, client, path;

async function bind(user, roleRef) {
  const binding = { metadata: { name: user }, roleRef, subjects: [{ kind: 'User', name: user }] };
  await client.post(`${RBAC}/namespaces/default/rolebindings`, binding);
}

async function grant(user, verbs) {
  const rules = [{ apiGroups: ['shop.example.com'], resources: ['*'], verbs }];
  await client.post(`${RBAC}/namespaces/default/roles`, { metadata: { name: user }, rules });
  await bind(user, { kind: 'Role', name: user });
}

beforeAll(async () => {
  ({ client, path } = running = await startStreams(hooks, {
    plugins: [gate],
    runtimeConfig: 'apiextensions.k8s.io/v1',
    authorizationMode: ['RBAC'],
    tokenAuthFile: folder.path('tokens.csv'),
    auditPolicyFile: folder.path('policy.json'),
    auditLogPath: folder.path('audit.log'),
    enablePriorityAndFairness: false,
    maxRequestsInflight: 1,
  }));
  await grant('reader', ['get']);
  await grant('creator', ['create']);
  await grant('both', ['get', 'create']);
  for (const user of ['view', 'edit'])
    await bind(user, {
      kind: 'ClusterRole',
      name: `kindsmith:aggregate-to-${user}:machines.shop.example.com`,
    });
});
afterAll(() => running?.close().finally(folder.remove));

const as = (user) => ({ authorization: `Bearer token-${user}` });

/** Resolves with the answer to the upgrade. The connection stays open until the test ends. */
function upgrade(user, rest) {
  const { url, ca, servername } = running;
  const socket = new WebSocket(`${url}${path}/${rest}`, 'v4.channel.k8s.io', {
    ca,
    servername,
    headers: as(user),
  });
  onTestFinished(() => socket.terminate());
  return new Promise((resolve, reject) => {
    socket
      .on('upgrade', resolve)
      .on('unexpected-response', (_, answer) => resolve(answer))
      .on('error', reject);
  });
}

const eventsOf = ({ headers }) =>
  folder
    .read('audit.log')
    .split('\n')
    .filter((line) => line.includes(headers['audit-id']))
    .map((line) => JSON.parse(line));

test('a hook gets the object and typed options, once they are valid', async () => {
  expect(await client.get(`${path}/log?tailLines=3`)).toMatchObject({ status: 200, body: 'one 3' });
  expect((await client.get(`${path}/log?tailLines=few`)).status).toBe(400);
  expect((await client.get(`${path}/log?tailLines=-1`)).status).toBe(422);
  expect((await client.get(`${path}x/log`)).status).toBe(404);
});

test('only a proxy has paths below it, and each type has its own methods', async () => {
  expect((await client.get(`${path}/log/more`)).status).toBe(404);
  expect((await client.post(`${path}/log`)).status).toBe(405);
  expect((await client.request('DELETE', `${path}/exec`)).status).toBe(405);
  for (const method of ['GET', 'OPTIONS', 'DELETE']) {
    const { body } = await client.request(method, `${path}x/proxy/b/c`);
    expect(body.message).toContain('"ax" not found');
  }
});

test.each([
  ['nobody', 401],
  ['reader', 403],
  ['creator', 403],
  ['both', 101],
  ['view', 403],
  ['edit', 101],
])('a session over WebSocket needs both get and create: %s has %i', async (user, status) => {
  hooks.exec.mockClear();
  expect((await upgrade(user, 'exec?stdout=1')).statusCode).toBe(status);
  expect(hooks.exec).toHaveBeenCalledTimes(status === 101 ? 1 : 0);
});

test('a reader may not forward ports', async () => {
  const { body } = await client.get(`${path}/portforward?ports=80`, as('reader'));
  expect(body).toMatchObject({ code: 403, message: 'machines.shop.example.com "a" is forbidden: ' });
});

test('the view role reaches byte streams alone', async () => {
  const statuses = [];
  for (const name of ['log', 'exec', 'portforward', 'proxy'])
    statuses.push((await client.get(`${path}/${name}`, as('view'))).status);
  expect(statuses).toEqual([200, 403, 403, 403]);
});

test('admission sees a CONNECT, and may change its options or refuse it', async () => {
  admitted.length = 0;
  hooks.exec.mockClear();
  await client.get(`${path}/log`);
  await upgrade('both', 'exec?stdout=1&command=ls&command=-l');
  const options = { kind: 'MachineExecOptions', command: ['ls', '-l'], container: 'chosen' };
  expect(admitted).toMatchObject([{ subresource: 'exec', object: options }]);
  expect((await upgrade('both', 'exec?stdout=1&container=secret')).statusCode).toBe(403);
  expect(hooks.exec.mock.calls).toMatchObject([[{ kind: 'Machine' }, { options }]]);
});

test('a session is audited as it starts, with what admission has noted', async () => {
  const answer = await upgrade('both', 'exec?stdout=1');
  await expect
    .poll(() => eventsOf(answer))
    .toMatchObject([
      { stage: 'RequestReceived', objectRef: { name: 'a', subresource: 'exec' } },
      {
        stage: 'ResponseStarted',
        responseStatus: { code: 101 },
        annotations: { 'gate.example.com/seen': 'yes' },
      },
    ]);
});

test('an open session holds no seat', async () => {
  await upgrade('both', 'exec?stdout=1');
  expect((await client.get(path, as('both'))).status).toBe(200);
});

test('a CRD that is sent to the server can no more have streams than actions', async () => {
  const keys = {
    'x-kindsmith-streams': [{ name: 'log', type: 'bytes' }],
    'x-kindsmith-actions': [{ name: 'go' }],
  };
  const { body } = await client.post(
    '/apis/apiextensions.k8s.io/v1/customresourcedefinitions?fieldValidation=Strict',
    crd('Gadget', { v1: { properties: {}, ...keys } }),
  );
  for (const key in keys) expect(body.message).toContain(`unknown field "spec.versions[0].${key}"`);
});
