import { once } from 'node:events';
import { createServer } from 'node:https';
import { delimiter, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { connect, ConnectionError } from '../../../runtime/client/index.js';
import { openKeychain } from '../../../server/credentials/keychain.js';
import { loadOwnCertificate } from '../../../server/credentials/own-certificate.js';
import { succeed } from '../../support/commands.js';
import { repository, testProject } from '../../support/project.js';

// A pod's files are at a fixed path, which a test moves to a folder of its own.
const pod = vi.hoisted(() => ({ folder: '' }));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const moved =
    (read) =>
    (path, ...rest) =>
      read(
        typeof path === 'string'
          ? path.replace('/var/run/secrets/kubernetes.io/serviceaccount', pod.folder)
          : path,
        ...rest,
      );
  return { ...fs, existsSync: moved(fs.existsSync), readFileSync: moved(fs.readFileSync) };
});

const base64 = (text) => Buffer.from(text).toString('base64');
let server, url, pem;

/** Answers with what it was sent. */
beforeAll(async () => {
  pem = await loadOwnCertificate(openKeychain(undefined), '127.0.0.1');
  server = createServer({ ...pem, requestCert: true, rejectUnauthorized: false }, (request, response) => {
    const { url: path, headersDistinct: headers, socket } = request;
    if (path === '/hang') return;
    if (path === '/warn')
      response.setHeader('warning', ['299 - "a, \\"b\\""', Buffer.from('299 - "é"').toString('latin1')]);
    response.statusCode = headers.authorization?.[0] === 'Bearer stale' ? 401 : 200;
    response.end(
      Buffer.from(JSON.stringify({ path, headers, certified: Boolean(socket.getPeerCertificate().raw) })),
    );
  });
  server.on('upgrade', ({ url: path, headersDistinct: headers }, socket) => {
    if (headers.authorization?.[0] === 'Bearer stale') return socket.end('HTTP/1.1 401 No\r\n\r\n');
    const sent = JSON.stringify({ path, headers, certified: Boolean(socket.getPeerCertificate().raw) });
    socket.end(`HTTP/1.1 101 Yes\r\nconnection: upgrade\r\nupgrade: echo\r\n\r\n${sent}`);
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url = `https://127.0.0.1:${server.address().port}`;
});
afterAll(() => void server.close().closeAllConnections());
afterEach(() => vi.unstubAllEnvs());

function config(user = {}, cluster = {}) {
  return JSON.stringify({
    'current-context': 'c',
    contexts: [{ name: 'c', context: { cluster: 'k', user: 'u' } }],
    clusters: [
      { name: 'k', cluster: { server: url, 'certificate-authority-data': base64(pem.ca), ...cluster } },
    ],
    users: [{ name: 'u', user }],
  });
}
const echo = async (client, path = '/x') => json((await client.send({ method: 'GET', path })).body);
const sentWith = async (kubeconfig) => echo(await connect({ kubeconfig }));
const NO_AUTHORITY = { 'certificate-authority-data': undefined };

test('upgrades with a certificate, impersonation and a token that had to be renewed', async () => {
  const project = testProject({ token: 'stale' });
  const pair = { 'client-certificate-data': base64(pem.cert), 'client-key-data': base64(pem.key) };
  const user = { ...pair, tokenFile: project.path('token'), as: 'ann' };
  const client = await connect({ kubeconfig: config(user, { server: `${url}/k8s` }) });
  project.write({ token: 'fresh' });
  const headers = { connection: 'upgrade', upgrade: 'echo' };
  const { status, body } = await client.send({ method: 'GET', path: '/x', headers });
  expect(status).toBe(101);
  expect(await json(body)).toMatchObject({
    path: '/k8s/x',
    certified: true,
    headers: { authorization: ['Bearer fresh'], 'impersonate-user': ['ann'] },
  });
});

test('reads files relative to the kubeconfig, in any encoding, and keeps the path of the server', async () => {
  const user = { tokenFile: 'token', 'client-certificate': 'crt', 'client-key-data': base64(pem.key) };
  const cluster = { ...NO_AUTHORITY, 'certificate-authority': '../ca', server: `${url}/k8s/` };
  const { path } = testProject({
    'a/config': config(user, cluster),
    'a/token': Buffer.from('\uFEFFt\r\n', 'utf16le'),
    'a/crt': pem.cert,
    ca: Buffer.from(`\uFEFF${pem.ca}`, 'utf16le'),
  });
  expect(await sentWith(path('a/config'))).toMatchObject({
    path: '/k8s/x',
    certified: true,
    headers: { authorization: ['Bearer t'] },
  });
});

test('merges KUBECONFIG, where the first file wins, in any encoding', async () => {
  const first =
    '\uFEFFcurrent-context: mine\r\ncontexts:\r\n- name: mine\r\n  context: {cluster: k, user: u, namespace: ns}\r\nusers:\r\n- name: u\r\n  user: {token: first}\r\n';
  const { path } = testProject({
    a: Buffer.from(first, 'utf16le'),
    b: `\uFEFF${config({ token: 'second' })}`,
  });
  vi.stubEnv('KUBECONFIG', ['missing', 'a', 'b'].map((name) => path(name)).join(delimiter));
  const client = await connect();
  expect([client.namespace, (await connect({ context: 'c' })).namespace]).toEqual(['ns', 'default']);
  expect((await echo(client)).headers.authorization).toEqual(['Bearer first']);
  await expect(connect({ context: 'x' })).rejects.toThrow('has no context "x"; it has "mine", "c"');
});

test('falls back on the home folder', async () => {
  vi.stubEnv('KUBECONFIG', '');
  vi.stubEnv('HOME', testProject({ '.kube/config': config({ token: 'home' }) }).root);
  expect((await echo(await connect())).headers.authorization).toEqual(['Bearer home']);
});

test('sends a name as UTF-8, with a body too', async () => {
  const client = await connect({ kubeconfig: config({ as: 'é' }) });
  const { headers } = await json((await client.send({ method: 'POST', path: '/', body: '{}' })).body);
  expect(Buffer.from(headers['impersonate-user'][0], 'latin1').toString()).toBe('é');
});

test("falls back on a pod's service account", async () => {
  pod.folder = testProject({ token: 'pod', 'ca.crt': pem.ca, namespace: 'ours\n' }).root;
  vi.stubEnv('KUBECONFIG', '');
  vi.stubEnv('HOME', pod.folder);
  vi.stubEnv('KUBERNETES_SERVICE_HOST', '127.0.0.1');
  vi.stubEnv('KUBERNETES_SERVICE_PORT', new URL(url).port);
  const client = await connect();
  expect(client.namespace).toBe('ours');
  expect((await echo(client)).headers.authorization).toEqual(['Bearer pod']);
});

test('impersonates', async () => {
  const user = { as: 'ann', 'as-uid': '1', 'as-groups': ['a', 'b'], 'as-user-extra': { 'x.io/Y': ['z'] } };
  expect((await sentWith(config(user))).headers).toMatchObject({
    'impersonate-user': ['ann'],
    'impersonate-uid': ['1'],
    'impersonate-group': ['a', 'b'],
    'impersonate-extra-x.io%2f%59': ['z'],
  });
});

test("checks the server's certificate unless told not to", async () => {
  await expect(sentWith(config({}, NO_AUTHORITY))).rejects.toThrow(ConnectionError);
  await expect(sentWith(config({}, { 'tls-server-name': 'other.test' }))).rejects.toThrow('other.test');
  expect((await sentWith(config({}, { 'tls-server-name': 'localhost' }))).path).toBe('/x');
  expect((await sentWith(config({}, { ...NO_AUTHORITY, 'insecure-skip-tls-verify': true }))).path).toBe('/x');
});

const plugin = (script) => ({
  exec: { apiVersion: 'client.authentication.k8s.io/v1', command: process.execPath, args: ['-e', script] },
});

test('runs an exec plugin once, and again when its token is refused', async () => {
  const project = testProject({ runs: '' });
  const user = plugin(`
    const token = fs.readFileSync(process.env.RUNS).length ? 'fresh' : 'stale';
    fs.appendFileSync(process.env.RUNS, '.');
    console.log(JSON.stringify({ ...JSON.parse(process.env.KUBERNETES_EXEC_INFO), status: { token } }))`);
  user.exec.env = [{ name: 'RUNS', value: project.path('runs') }];
  const client = await connect({ kubeconfig: config(user) });
  const answers = await Promise.all([echo(client), echo(client), echo(client)]);
  expect(answers.map(({ headers }) => headers.authorization[0])).toEqual(Array(3).fill('Bearer fresh'));
  expect(project.read('runs')).toBe('..');
});

test.each([
  [() => 'users:\n- token: "SECRET\n  x: [', 'is not valid YAML'],
  [
    () => testProject({ c: Buffer.from('a: SECRET\xe9', 'latin1') }).path('c'),
    'line 1: this line is not valid UTF-8',
  ],
  [() => 'token: SECRET', 'has no current-context'],
  [() => config({ token: ['SECRET'] }), 'user "u": "token" must be a string'],
  [() => config({ token: 'SEC\nSECRET' }), 'a header cannot carry'],
  [() => config({ 'client-key': 'SECRET' }), 'cannot read the file that "client-key" names'],
  [() => config({ 'client-key-data': 'SECRET' }), 'must be PEM in base64'],
  [() => config({ 'client-key-data': base64(pem.key) }), 'must be given together'],
  [() => config({ 'auth-provider': { name: 'oidc' } }), 'use an exec plugin'],
  [() => config({}, { server: 'me:SECRET@host' }), '"server" must be a URL'],
  [() => config(plugin('console.log("SECRET")')), 'did not print a JSON object'],
  [() => config(plugin('process.exit(3) // SECRET')), 'exit code 3'],
  [
    () => config({ exec: { ...plugin('').exec, command: './absent', installHint: 'Get it.' } }),
    'not installed. Get it.',
  ],
])('a bad kubeconfig (%#) is refused without its secrets', async (make, message) => {
  const error = await connect({ kubeconfig: make() }).catch((thrown) => thrown);
  expect(error.message).toContain(message);
  expect(error.stack).not.toContain('SECRET');
});

test('passes on warnings, and gives up when aborted', async () => {
  const onWarning = vi.fn();
  const client = await connect({ kubeconfig: config(), onWarning });
  await echo(client, '/warn');
  expect(onWarning.mock.calls).toEqual([['a, "b"'], ['é']]);
  const hanging = client.send({ method: 'GET', path: '/hang', signal: AbortSignal.timeout(20) });
  await expect(hanging).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('a program ends by itself, and loads no package of the server', async () => {
  const script = `
    import { createRequire } from 'node:module';
    import { connect } from 'kindsmith/client';
    import { configMaps } from 'kindsmith/kubernetes/core/v1';
    const { path } = await configMaps(await connect({ kubeconfig: process.argv[1] })).get('a');
    const loaded = Object.keys(createRequire(${JSON.stringify(pathToFileURL(join(repository, 'package.json')))}).cache);
    console.log(path, [...new Set(loaded.map((file) => /node_modules.([\\w@-]+)/.exec(file)?.[1]))].join());`;
  const printed = await succeed(process.execPath, ['--input-type=module', '-e', script, config()], {
    cwd: repository,
  });
  expect(printed).toBe('/api/v1/namespaces/default/configmaps/a yaml\n');
});
