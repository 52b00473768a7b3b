import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import shipped from '../../../generated/index.js';
import { union } from '../../../plugins/authorization/union.js';
import { createApiServer } from '../../../runtime/api-server.js';
import { Scheme } from '../../../runtime/scheme.js';
import { openMemoryStorage } from '../../../runtime/storage/memory.js';
import { assemble } from '../../../server/assembly/assemble.js';
import { completeOptions } from '../../../server/options.js';

const GROUP = 'rbac.authorization.k8s.io';
const RBAC = `/apis/${GROUP}/v1`;
const ROLES = `${RBAC}/namespaces/default/roles`;
const BINDINGS = `${RBAC}/namespaces/default/rolebindings`;
const SECRETS = '/api/v1/namespaces/default/secrets';
const WIDGETS = '/apis/shop.example.com/v1/namespaces/default/widgets';
const ADMIN = { name: 'admin', groups: ['system:masters'] };
const ANONYMOUS = { name: 'system:anonymous', groups: ['system:unauthenticated'] };
const PROTECT = { annotations: { 'rbac.authorization.kubernetes.io/autoupdate': 'false' } };

const person = (name) => ({ name, groups: ['system:authenticated'] });
const rule = (verbs, resources, apiGroups = ['']) => ({ verbs, resources, apiGroups });
const binding = (name, kind, role) => ({
  metadata: { name },
  roleRef: { kind, name: role },
  subjects: [{ kind: 'User', name }],
});

function callerOf(api) {
  return async (user, method, path, object) => {
    const patch = path.includes('fieldManager') ? 'apply-patch+yaml' : 'merge-patch+json';
    const headers = { 'content-type': `application/${method === 'PATCH' ? patch : 'json'}` };
    const request = { method, path, headers, body: object && JSON.stringify(object) };
    const { status, body } = await api.clientFor(user).send(request);
    const answer = await text(body);
    return { status, body: answer.startsWith('{') ? JSON.parse(answer) : answer };
  };
}

async function start(options = {}, storage = openMemoryStorage()) {
  const config = completeOptions({ storageBackend: 'memory', ...options });
  const { api, plugins } = assemble({ ...config, storage, adminToken: 'unused', version: '0' });
  await plugins.start();
  const call = callerOf(api);
  return { storage, call, admin: (...args) => call(ADMIN, ...args), stop: () => plugins.stop() };
}

async function startForTest(...args) {
  const server = await start(...args);
  onTestFinished(server.stop);
  return server;
}

describe('with the default modes', () => {
  let call, admin, stop;
  beforeAll(async () => void ({ call, admin, stop } = await start({ controllers: 'none' })));
  afterAll(() => stop());

  async function holderOf(name, ...rules) {
    await admin('POST', ROLES, { metadata: { name }, rules });
    await admin('POST', BINDINGS, binding(name, 'Role', name));
    return person(name);
  }

  test('a stranger reads health, and a user without roles discovery too', async () => {
    expect((await call(ANONYMOUS, 'GET', '/readyz')).status).toBe(200);
    expect((await call(ANONYMOUS, 'GET', '/apis')).status).toBe(403);
    expect((await call(person('a'), 'GET', '/apis')).status).toBe(200);
    expect((await call(person('a'), 'GET', SECRETS)).status).toBe(403);
  });

  test('a right begins and ends with the very write, and edit is whole without any controller', async () => {
    const status = async () => (await call(person('b'), 'GET', SECRETS)).status;
    expect(await status()).toBe(403);
    await admin('POST', BINDINGS, binding('b', 'ClusterRole', 'edit'));
    expect(await status()).toBe(200);
    await admin('PATCH', `${BINDINGS}/b`, { subjects: [{ kind: 'Group', name: 'b' }] });
    expect(await status()).toBe(403);
  });

  test('a refusal names a role that is bound and missing', async () => {
    await admin('POST', BINDINGS, binding('c', 'Role', 'gone'));
    const { body } = await call(person('c'), 'GET', SECRETS);
    expect(body.message).toContain(`: RBAC: role.${GROUP} "gone" not found`);
  });

  test('an apply cannot grant more than is held, though a finalizer may be set on a wider role', async () => {
    const user = await holderOf('d', rule(['create', 'patch'], ['roles'], [GROUP]));
    const wide = { apiVersion: `${GROUP}/v1`, kind: 'Role', metadata: { name: 'wide' } };
    wide.rules = [rule(['list', 'get'], ['secrets'])];
    const { body } = await call(user, 'PATCH', `${ROLES}/wide?fieldManager=d`, wide);
    expect(body.message).toContain('held:\n{APIGroups:[""], Resources:["secrets"], Verbs:["list" "get"]}');
    await admin('POST', ROLES, wide);
    const patch = async (metadata) => (await call(user, 'PATCH', `${ROLES}/wide`, { metadata })).status;
    expect(await patch({ finalizers: ['example.com/hold'] })).toBe(200);
    expect(await patch({ labels: { a: 'b' } })).toBe(403);
  });

  test('an aggregation rule takes every right', async () => {
    const roles = `${RBAC}/clusterroles`;
    await admin('POST', roles, {
      metadata: { name: 'e' },
      rules: [rule(['create'], ['clusterroles'], [GROUP])],
    });
    await admin('POST', `${RBAC}/clusterrolebindings`, binding('e', 'ClusterRole', 'e'));
    const all = { metadata: { name: 'all' }, aggregationRule: { clusterRoleSelectors: [{}] } };
    expect((await call(person('e'), 'POST', roles, all)).body.message).toContain('cluster-admin privileges');
  });

  test('rules that spell out too much are refused, and empty ones are invalid', async () => {
    const user = await holderOf('f', rule(['create'], ['roles', 'rolebindings'], [GROUP]));
    const words = Array.from({ length: 1000 }, (_, index) => `w${index}`);
    const post = (rules) => call(user, 'POST', ROLES, { metadata: { name: 'x' }, rules });
    expect((await post([rule(words, words, words)])).body.message).toContain('more than 50000 permissions');
    expect((await post([null, {}])).status).toBe(422);
    expect((await call(user, 'POST', BINDINGS, binding('x', 'Role', ''))).status).toBe(400);
  });
});

test('a restart restores what is missing, keeps what was added, and spares what is protected', async () => {
  const { storage, admin, stop } = await start();
  const [dns, heapster] = ['kube-dns', 'heapster'].map((name) => `${RBAC}/clusterroles/system:${name}`);
  const [discovery, monitoring] = ['discovery', 'monitoring'].map(
    (name) => `${RBAC}/clusterrolebindings/system:${name}`,
  );
  const kept = rule(['list', 'watch', 'get'], ['services']);
  await admin('PATCH', dns, { rules: [kept] });
  await admin('PATCH', heapster, { metadata: PROTECT, rules: [kept] });
  await admin('PATCH', discovery, { subjects: [{ kind: 'User', name: 'a' }] });
  await admin('DELETE', monitoring);
  await admin('POST', `${RBAC}/clusterrolebindings`, binding('system:monitoring', 'ClusterRole', 'view'));
  await stop();

  const again = await start({}, storage);
  const read = async (path) => (await again.admin('GET', path)).body;
  expect((await read(dns)).rules).toEqual([kept, rule(['list', 'watch'], ['endpoints'])]);
  expect((await read(heapster)).rules).toEqual([kept]);
  expect((await read(discovery)).subjects.map(({ name }) => name)).toEqual(['a', 'system:authenticated']);
  expect((await read(monitoring)).roleRef.name).toBe('system:monitoring');
  const versions = async ({ admin }) =>
    (await admin('GET', `${RBAC}/clusterroles`)).body.items.map(({ metadata }) => metadata.resourceVersion);
  const before = await versions(again);
  await again.stop();
  expect(await versions(await startForTest({}, storage))).toEqual(before);
});

test('a kind joins the default roles that it lists, and leaves them when it no longer does', async () => {
  const shop = shipped.filter(({ group }) => group === 'shop.example.com');
  const listing = (roles) =>
    shop.map((version) => ({ ...version, resources: version.resources.map((each) => ({ ...each, roles })) }));
  const { storage, admin, call, stop } = await start({ groups: listing(['view', 'admin']) });
  for (const name of ['view', 'edit', 'admin'])
    await admin('POST', BINDINGS, binding(name, 'ClusterRole', name));
  const status = async (name, ...request) => (await call(person(name), ...request)).status;
  expect(await status('view', 'GET', WIDGETS)).toBe(200);
  expect(await status('edit', 'DELETE', `${WIDGETS}/a`)).toBe(403);
  expect(await status('admin', 'DELETE', `${WIDGETS}/a`)).toBe(404);
  expect(await status('admin', 'PATCH', `${WIDGETS}/a/status`, {})).toBe(403);
  await stop();

  const again = await startForTest({ groups: listing(undefined) }, storage);
  expect((await again.call(person('admin'), 'GET', WIDGETS)).status).toBe(403);
  const role = `${RBAC}/clusterroles/kindsmith:aggregate-to-view:widgets.shop.example.com`;
  expect((await again.admin('GET', role)).status).toBe(404);
});

test('without the RBAC group, the defaults count and stored bindings do not', async () => {
  const { storage, admin, stop } = await start();
  await admin('POST', BINDINGS, binding('a', 'ClusterRole', 'cluster-admin'));
  await stop();
  const { call } = await startForTest({ runtimeConfig: `${GROUP}/v1=false` }, storage);
  expect((await call(ANONYMOUS, 'GET', '/readyz')).status).toBe(200);
  expect((await call(person('a'), 'GET', SECRETS)).status).toBe(403);
});

test('AlwaysDeny stops neither the administrator nor a later mode', async () => {
  const denying = await startForTest({ authorizationMode: 'AlwaysDeny' });
  expect((await denying.call(person('a'), 'GET', '/apis')).body.message).toContain(
    'Everything is forbidden.',
  );
  expect((await denying.admin('GET', SECRETS)).status).toBe(200);
  const both = await startForTest({ authorizationMode: 'AlwaysDeny,AlwaysAllow' });
  expect((await both.call(person('a'), 'GET', SECRETS)).status).toBe(200);
});

test.each(['', 'rbac', 'RBAC,RBAC'])('the mode %j is refused', (authorizationMode) => {
  expect(() => completeOptions({ authorizationMode })).toThrow('--authorization-mode must be a list of');
});

test('an authorizer that fails makes a 500, unless another allows', async () => {
  const { authorize } = union([
    { authorize: () => ({ decision: 'none', error: '<down>' }) },
    { authorize: ({ path }) => ({ decision: path === '/livez' ? 'allow' : 'none' }) },
  ]);
  const call = callerOf(
    createApiServer({
      scheme: new Scheme([], {}),
      authorize,
      healthChecks: [],
      timeouts: { request: 60_000 },
      version: '0',
    }),
  );
  expect((await call(person('a'), 'GET', '/livez')).status).toBe(200);
  expect(await call(person('a'), 'GET', '/api?a&b')).toEqual({
    status: 500,
    body: 'Internal Server Error: "/api?a&amp;b": &lt;down&gt;\n',
  });
});
