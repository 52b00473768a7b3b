import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { configMaps, namespaces, serviceAccounts } from '../../../generated/core/v1/client.js';
import { connect } from '../../../runtime/client/connect.js';
import { printYaml } from '../../../runtime/codecs/yaml.js';
import { startServer } from '../../../server/testing/index.js';
import { call, crdOf, gadget, GADGETS } from './gadgets.js';

async function start(options) {
  const server = await startServer(options);
  onTestFinished(server.close);
  return server;
}

function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), 'kindsmith-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

const yamlOf = (...documents) => documents.map((each) => printYaml(each)).join('---\n');

test('CRDs from folders, files and objects are served at once, also by a second start', async () => {
  const two = yamlOf(crdOf(), crdOf('Bolt')).replaceAll('\n', '\r\n');
  const folder = folderWith({
    'two.yaml': Buffer.from(`\ufeff${two}`, 'utf16le'),
    'kustomization.yaml': 'resources: [two.yaml]',
    list: JSON.stringify({ kind: 'List', items: [crdOf('Nut')] }),
  });
  const crds = [folder, pathToFileURL(join(folder, 'list')), crdOf('Cog')];
  for (const server of [await start({ crds }), await start({ crds })]) {
    await call(server, 'POST', GADGETS, gadget({ name: 'a' }));
    const { resources } = await call(server, 'GET', '/apis/example.com/v1');
    expect(resources.map(({ name }) => name).sort()).toEqual(['bolts', 'cogs', 'gadgets', 'nuts']);
  }
  writeFileSync(join(folder, 'two.yaml'), yamlOf(crdOf('Bolt')));
  await expect(call(await start({ crds }), 'GET', GADGETS)).rejects.toMatchObject({ code: 404 });
});

const good = yamlOf(crdOf());
const lineOf = (text) => good.split('\n').findIndex((line) => line.includes(text)) + 1;

test.each([
  ['syntax', 'a: 1\na: 2\n', 'bad.yaml:2: '],
  ['encoding', Buffer.from('a: 1\nb: \xe9\n', 'latin1'), 'bad.yaml:2: this line is not valid UTF-8'],
  ['value', good.replace('Namespaced', 'Wide'), `bad.yaml:${lineOf('scope')}: spec.scope: Unsupported value`],
  [
    'schema',
    good.replace('type: object', 'type: thing'),
    `bad.yaml:${lineOf('type: object')}: spec.validation`,
  ],
  ['key', good.replace('served', 'serve'), `bad.yaml:${lineOf('served')}: `],
  ['name', yamlOf(crdOf(), crdOf('Gadget', 'others')), /bad.yaml:\d+: .* is already in use/],
  ['content', 'kind: ConfigMap\n', 'bad.yaml: it holds no CustomResourceDefinition'],
])('a file with a bad %s is named, with the line', async (_, content, message) => {
  const crds = join(folderWith({ 'bad.yaml': content }), 'bad.yaml');
  await expect(startServer({ crds })).rejects.toThrow(message);
});

test.each([
  [{ crds: 'no/such.yaml' }, 'no/such.yaml: there is no such file or folder'],
  [{ crds: [5] }, 'crds[0] must be a path'],
  [{ dataDir: 'data' }, 'leave out dataDir'],
  [{ kubernets: true }, 'there is no option "kubernets"'],
  [{ project: 'no/such' }, 'no/such is no project'],
])('%j is refused', (options, message) => expect(startServer(options)).rejects.toThrow(message));

test("a project's config holds, but not where it says to run", async () => {
  const options = { dataDir: 'data', securePort: 1, kubernetes: true };
  const project = folderWith({ 'kindsmith.config.ts': `export default ${JSON.stringify({ options })};` });
  const server = await start({ project });
  expect(await call(server, 'GET', '/apis/apps/v1/deployments')).toMatchObject({ items: [] });
  expect(server.url).not.toMatch(/:1$/);
  expect(readdirSync(project)).not.toContain('data');
});

test('a user may do what its roles and rules allow, where they hold', async () => {
  const server = await start();
  const rules = [{ apiGroups: [''], resources: ['configmaps'], verbs: ['create'] }];
  const user = await server.user('a: "b"', { groups: ['dev'], roles: ['view'], rules, namespace: 'team' });
  await configMaps(user.client).create({ metadata: { name: 'a' } });
  const fromFile = await connect({ kubeconfig: user.kubeconfigFile() });
  expect((await configMaps(fromFile).get('a')).metadata.namespace).toBe('team');
  await expect(configMaps(user.client).delete('a')).rejects.toMatchObject({ code: 403 });
  await expect(configMaps(user.client, 'default').list()).rejects.toMatchObject({ code: 403 });
  const review = await call(user, 'POST', '/apis/authentication.k8s.io/v1/selfsubjectreviews', {});
  expect(review.status.userInfo).toEqual({ username: 'a: "b"', groups: ['dev', 'system:authenticated'] });

  const reader = await server.user('reader', { roles: ['view'] });
  expect((await configMaps(reader.client, 'team').list()).items).toHaveLength(1);
  await expect(server.user('c', { roles: ['veiw'] })).rejects.toThrow('there is no ClusterRole "veiw"');
  await expect(server.user('c', { roles: 'view' })).rejects.toThrow('roles must be a list of names');
});

test("no server accepts another's tokens", async () => {
  const [one, other] = [await start(), await start()];
  const tokenOf = ({ kubeconfig }) => /token: "(.*)"/.exec(kubeconfig)[1];
  const path = '/api/v1/namespaces/default/serviceaccounts/default/token';
  const { status } = await call(one, 'POST', path, { spec: {} });
  for (const token of [tokenOf(one), tokenOf(await one.user('a')), status.token]) {
    const ask = async (server) =>
      call(
        { client: await connect({ kubeconfig: server.kubeconfig.replace(tokenOf(server), token) }) },
        'GET',
        '/api',
      );
    await ask(one);
    await expect(ask(other)).rejects.toMatchObject({ code: 401 });
  }
});

test('a start from the objects of another has housekeeping done, and a plugin runs for each', async () => {
  let starts = 0;
  const plugins = [{ name: 'counter', postStart: () => void starts++ }];
  for (const options of [{}, {}, { plugins }, { plugins }]) {
    const { client } = await start(options);
    expect((await serviceAccounts.inAllNamespaces(client).list()).items).toHaveLength(4);
    expect((await namespaces(client).list()).items).toHaveLength(4);
  }
  expect(starts).toBe(2);
});

test('fifty servers run at once, apart, and leave nothing behind', async () => {
  const built = (path) => JSON.stringify(new URL(`../../../dist/${path}`, import.meta.url).href);
  const script = `
    import assert from 'node:assert/strict';
    import { startServer } from ${built('server/testing/index.js')};
    import { configMaps } from ${built('generated/core/v1/client.js')};
    const listeners = () => process.eventNames().map((name) => [name, process.listenerCount(name)]);
    const before = listeners();
    await (await startServer()).close();
    const servers = await Promise.all(Array.from({ length: 50 }, () => startServer()));
    await Promise.all(servers.map(({ client }) => configMaps(client).create({ metadata: { name: 'a' } })));
    const [first] = servers;
    const user = await first.user('a', { roles: ['view'] });
    for (const { client } of [first, user]) await configMaps(client).inform({ onError() {} }).synced;
    user.kubeconfigFile();
    await first.clock.advance('1h');
    await first.reset();
    await Promise.all(servers.map((server) => server[Symbol.asyncDispose]()));
    await assert.rejects(configMaps(first.client).list(), /the test server is closed/);
    assert.deepEqual(listeners(), before);
    console.log(new Set(servers.map(({ url }) => url)).size);`;
  const folder = folderWith({});
  const options = { cwd: folder, env: { ...process.env, TMPDIR: folder }, timeout: 150_000 };
  const args = ['--max-old-space-size=256', '--input-type=module', '--eval', script];
  expect(await promisify(execFile)(process.execPath, args, options)).toEqual({ stdout: '50\n', stderr: '' });
  expect(readdirSync(folder)).toEqual([]);
});
