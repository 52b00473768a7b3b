// What each route gives to those who have no right to it. The expected answers are kube-apiserver's.
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { swaggerFiles } from '../../plugins/docs/swagger.js';
import { rootPathOf } from '../../runtime/meta/types.js';
import { siteFiles } from '../../plugins/docs/reference/site.js';
import { Scheme } from '../../runtime/scheme.js';
import { openMemoryStorage } from '../../runtime/storage/memory.js';
import { lazy } from '../../runtime/values/lazy.js';
import { servedGroups } from '../../server/assembly/presets.js';
import { eventually, extension, startAggregator } from '../plugins/aggregation/extension.js';
import { connectClient, readKubeconfig } from '../support/client.js';

const RBAC = '/apis/rbac.authorization.k8s.io/v1';
const WIDGETS = 'apis/walk.example.com/v1';
const UPGRADE = { connection: 'Upgrade', upgrade: 'websocket' };

const PUBLIC = /^GET \/(healthz|livez|readyz|version\/?)$/;
const DISCOVERY = /^GET \/(api(\/v1)?|apis(\/[^/]+){0,2}|openapi(\/.*)?)\/?$/;
const SELF_REVIEWS = /^POST \/apis\/auth(entic|oriz)ation\.k8s\.io\/v1\/selfsubject(access|rules|)reviews$/;

const folder = mkdtempSync(join(tmpdir(), 'routes-'));
let running, admin, agent;

beforeAll(async () => {
  const tokenAuthFile = join(folder, 'tokens.csv');
  writeFileSync(
    tokenAuthFile,
    ['nobody', 'tenant', 'prober'].map((name) => `${name},${name},${name}\n`).join(''),
  );
  ({ admin } = running = await startAggregator({ tokenAuthFile, controllers: 'none' }));
  agent = new Agent({ keepAlive: true, ca: readKubeconfig(running.server.kubeconfig).ca });
  const schema = { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } };
  const subresources = {
    status: {},
    scale: { specReplicasPath: '.spec.n', statusReplicasPath: '.status.n' },
  };
  await running.create('/apis/apiextensions.k8s.io/v1/customresourcedefinitions', {
    metadata: { name: 'widgets.walk.example.com' },
    spec: {
      group: 'walk.example.com',
      scope: 'Namespaced',
      names: { plural: 'widgets', kind: 'Widget' },
      versions: [{ name: 'v1', served: true, storage: true, schema, subresources }],
    },
  });
  await eventually(async () => expect((await admin.get(`/${WIDGETS}/widgets`)).status).toBe(200));
});

afterAll(async () => {
  agent.destroy();
  await running.close();
  rmSync(folder, { recursive: true });
  expect(running.errors).toEqual([]);
});

/** Sends the path just as it is written. */
async function overHttp1(token, line, headers) {
  const [method, path] = line.split(' ');
  const { hostname, port } = new URL(running.server.url);
  const all = { ...headers, ...(token && { authorization: `Bearer ${token}` }) };
  const [response] = await once(
    request({ hostname, port, method, path, agent, headers: all }).end(),
    'response',
  );
  return { status: response.statusCode, body: await text(response) };
}

/** Every route of the built-in kinds, from their records, and every file of the reference site. */
async function builtInLines() {
  const groups = servedGroups({ kubernetes: true, groups: [] });
  const storage = openMemoryStorage({ compactionInterval: 0 });
  const scheme = new Scheme(groups, { storage, admission: {}, settings: {}, ttls: new Map(), now: Date.now });
  const [lines, kinds] = [[], []];
  for (const group of groups) {
    for (const resource of group.resources) {
      const { routes } = await scheme.install(resource);
      lines.push(
        ...routes.map(({ method, path }) => `${method} /${rootPathOf(group).replace(/^\//, '')}${path}`),
      );
      kinds.push({ ...resource, definition: routes[0].handler.endpoint.kind, columns: [], routes });
    }
  }
  await storage.close();
  const files = [...siteFiles({ kinds, version: '0', live: true }).keys(), ...swaggerFiles(kinds).keys()];
  return [...lines, ...files.map((file) => `GET /docs/${file}`)];
}

async function allLines() {
  const custom = Object.entries((await admin.get(`/openapi/v3/${WIDGETS}`)).body.paths).flatMap(
    ([path, item]) =>
      Object.keys(item).flatMap((key) => (key === 'parameters' ? [] : `${key.toUpperCase()} ${path}`)),
  );
  const paths = [
    ...(await admin.get('/')).body.paths,
    ...[
      '/',
      '/version/',
      '/docs',
      '/docs/',
      '/metrics',
      '/metrics/slis',
      '/logs',
      '/debug/pprof/',
      '/debug/flags/v',
    ],
    ...['dump_priority_levels', 'dump_queues', 'dump_requests'].map(
      (name) => `/debug/api_priority_and_fairness/${name}`,
    ),
    ...['/.well-known/openid-configuration', '/openid/v1/jwks'],
  ];
  const fixed = paths.flatMap((path) => [`GET ${path}`, `POST ${path}`]);
  const lines = [...(await builtInLines()), ...custom, ...fixed, 'GET /docs/sign-in'];
  return [...new Set(lines.map((line) => line.replace('{namespace}', 'default').replace(/\{\w+\}/g, 'x')))];
}

const everyLine = lazy(allLines);

describe.each([
  ['an anonymous caller', undefined, 403, [PUBLIC]],
  ['a caller with a bad token', 'bad', 401, []],
  ['a user without roles', 'nobody', 403, [PUBLIC, DISCOVERY, SELF_REVIEWS]],
])('%s', (_, token, refusal, open) => {
  const isOpen = (line) => open.some((pattern) => pattern.test(line));

  it('gets only what Kubernetes gives it, on every route', async () => {
    const lines = await everyLine();
    expect(lines).toEqual(
      expect.arrayContaining([
        'DELETE /api/v1/namespaces/default/secrets/x',
        `PUT /${WIDGETS}/namespaces/default/widgets/x/scale`,
        'GET /docs/assets/try.js',
        'GET /readyz/ping',
      ]),
    );
    const client = connectClient(running.server.kubeconfig);
    async function surprise(line) {
      const [method, path] = line.split(' ');
      const body = method === 'POST' ? {} : undefined;
      const answer = await client.open(method, path, body, { authorization: token && `Bearer ${token}` });
      // Not closed: Node drops a connection that resets a thousand streams in a burst.
      answer.stream.resume();
      const isRight = isOpen(line) ? [200, 201, 400, 422].includes(answer.status) : answer.status === refusal;
      return isRight ? [] : `${line}: ${answer.status}`;
    }
    const surprises = [];
    for (let at = 0; at < lines.length; at += 50)
      surprises.push(...(await Promise.all(lines.slice(at, at + 50).map(surprise))));
    client.close();
    expect(surprises.flat()).toEqual([]);
  });

  it('gets no more by asking for an upgrade', async () => {
    const pod = '/api/v1/namespaces/default/pods/x';
    const paths = [
      '/api/v1/secrets?watch=1',
      `${pod}/exec`,
      `${pod}/proxy/a`,
      `/${WIDGETS}/widgets?watch=1`,
      '/docs/',
      '/metrics',
    ];
    for (const path of paths)
      expect((await overHttp1(token, `GET ${path}`, UPGRADE)).status, path).toBe(refusal);
  });

  it('cannot sign in to the reference site, impersonate, or pass for a front proxy', async () => {
    expect((await overHttp1(token, 'POST /docs/sign-in')).status).toBe(401);
    for (const prefix of ['impersonate', 'x-remote']) {
      const headers = { [`${prefix}-user`]: 'root', [`${prefix}-group`]: 'system:masters' };
      expect((await overHttp1(token, 'GET /api/v1/secrets', headers)).status).toBe(refusal);
    }
  });
});

it("shows a stranger's browser the same sign-in page at every path of the reference site", async () => {
  const show = (path) => overHttp1(undefined, `GET ${path}`, { accept: 'text/html' });
  const page = await show('/docs/sign-in');
  for (const path of ['/docs/', '/docs/try.html', '/docs/../api/v1/secrets'])
    expect(await show(path)).toEqual(page);
});

describe('an odd path', () => {
  const MINE = '/api/v1/namespaces/default';

  async function grant(name, scope, kind, rule) {
    await running.create(`${RBAC}${scope}/${kind.toLowerCase()}s`, { metadata: { name }, rules: [rule] });
    await running.create(`${RBAC}${scope}/${kind.toLowerCase()}bindings`, {
      metadata: { name },
      roleRef: { kind, name },
      subjects: [{ kind: 'User', name }],
    });
  }

  beforeAll(async () => {
    await grant('tenant', '/namespaces/default', 'Role', {
      verbs: ['*'],
      apiGroups: ['*'],
      resources: ['*'],
    });
    await grant('prober', '', 'ClusterRole', {
      verbs: ['*'],
      nonResourceURLs: ['/healthz/*', '/apis/*', '/docs/assets/*'],
    });
    for (const namespace of ['default', 'kube-system'])
      await running.create(`/api/v1/namespaces/${namespace}/secrets`, {
        metadata: { name: 's' },
        type: `of-${namespace}`,
      });
  });

  it.each([
    [`${MINE}/secrets/s/`, 200],
    [`${MINE}%2Fsecrets%2Fs`, 200],
    [`https://localhost${MINE}/secrets/s`, 200],
    ['https://localhost/api/v1/namespaces/kube-system/secrets/s', 403],
    ['/api/v1%2Fnamespaces%2Fkube-system/secrets/s', 403],
    ['/api/v1/namespaces/kube-system/../default/secrets/s', 403],
    ['/api/v1/namespaces//secrets', 403],
    ['/api/v1/namespaces/./secrets', 403],
    ['/api/v1/secrets/?fieldSelector=metadata.namespace=default', 403],
    [`/${MINE}/secrets/s`, 403],
    [`${MINE}/../kube-system/secrets/s`, 404],
    [`${MINE}/%2e%2e/kube-system/secrets/s`, 404],
    [`${MINE}/secrets/..%2Fkube-system%2Fs`, 404],
    [`${MINE}/secrets/..%252Fkube-system%252Fs`, 400],
    [`${MINE}/./secrets/s`, 404],
    [`${MINE}//secrets`, 404],
    [`${MINE}/namespaces/kube-system/secrets/s`, 404],
    [`${MINE}/nodes`, 404],
  ])('keeps the user of one namespace inside it: %s', async (path, status) => {
    const answer = await overHttp1('tenant', `GET ${path}`);
    expect(answer.status).toBe(status);
    expect(answer.body).not.toContain('of-kube-system');
  });

  it.each([
    ['/healthz/ping', 200],
    ['/healthz/', 404],
    ['/healthz/../api/v1/secrets', 404],
    ['/healthz/%2e%2e/metrics', 404],
    ['/healthz/..%2Fdocs/', 404],
    ['/docs/assets/../index.html', 404],
    ['/apis/../api/v1/secrets', 403],
    ['/apis//v1/secrets', 403],
    ['/apis/apps//deployments', 404],
    ['/apis/apps/v1//deployments', 403],
    ['/apis/apps/v1%2Fdeployments', 403],
    ['/apis/apps/v1/deployments/', 403],
    ['https://localhost/apis/apps/v1/deployments', 403],
  ])('gives a right to paths no more than those paths: %s', async (path, status) => {
    expect((await overHttp1('prober', `GET ${path}`)).status).toBe(status);
  });

  it('reaches an extension server only as what was authorized', async () => {
    // It tidies paths, as many servers do.
    const handle = ({ url }, response) =>
      response.end(new URL(url, 'https://localhost').href.slice('https://localhost'.length));
    const { root, becomes } = await extension(running, 'odd', { handle });
    await becomes('Passed');
    const mine = `${root}/namespaces/default/reports`;
    const ask = async (user, path, headers) => {
      const { status, body } = await overHttp1(user, `GET ${path}`, headers);
      return status === 200 ? body : status;
    };
    expect(await ask('tenant', `https://localhost${mine}`)).toBe(mine);
    expect(await ask('tenant', `${root}/namespaces%2Fdefault%2Freports`)).toBe(mine);
    expect(await ask('tenant', `${mine}/..\\..\\other\\reports`)).toBe(`${mine}/..%5C..%5Cother%5Creports`);
    expect(await ask('tenant', `${mine}?a=1;watch=1`)).toBe(`${mine}?a=1%3Bwatch%3D1`);
    for (const tail of [
      '../../other/reports',
      '%2e%2e/%2E%2E/other/reports',
      '..%2F..%2Fother',
      './a',
      '/a',
      'a#b',
    ])
      expect(await ask('tenant', `${mine}/${tail}`), tail).toBe(404);
    for (const tail of [
      '/reports',
      '/reports/',
      '%2Freports',
      '//reports',
      '/./reports',
      '/namespaces/other/reports',
    ]) {
      for (const user of ['tenant', 'prober']) expect(await ask(user, root + tail), tail).toBe(403);
    }
    expect(await ask('prober', `${root}\\reports`)).toBe(404);
    expect(await ask('nobody', mine, UPGRADE)).toBe(403);
  });
});
