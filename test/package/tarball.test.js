import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { launch, run, succeed } from '../support/commands.js';
import { copySource, install } from '../support/install.js';
import { testKubeApiserver } from '../support/kube-apiserver.js';
import { needs, shared } from '../support/needs.js';
import { makeProject, repository, testProject } from '../support/project.js';
import { testServe } from '../support/serve.js';
import { follow, stepsOf } from '../support/walkthrough.js';

const objects = `apiVersion: cert-manager.io/v1
kind: Certificate
metadata: { name: shop-tls }
spec:
  secretName: shop-tls
  dnsNames: [shop.example.com]
  issuerRef: { name: shop-issuer }
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: shop-route }
spec:
  parentRefs: [{ name: front-door }]
  rules: [{ backendRefs: [{ name: shop, port: 8080 }] }]
`;

async function pack() {
  const source = copySource({ built: true });
  symlinkSync(join(repository, 'node_modules'), source.path('node_modules'));
  const printed = await succeed('npm', ['pack'], { cwd: source.root });
  return source.path(printed.trim().split('\n').at(-1));
}

const { version } = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));
const installStep = { command: `npm install path/to/kindsmith-${version}.tgz` };
const slow = { timeout: 600_000 };
const tsc = join(repository, 'node_modules/typescript/bin/tsc');
const home = makeProject();
afterAll(home.remove);
let installing;

/** Packs and installs once for all tests, and gives a project what `npm install TARBALL` would. */
async function installInto(project, context) {
  installing ??= pack().then((tarball) => install(context, home, tarball));
  await installing;
  symlinkSync(home.path('node_modules'), project.path('node_modules'));
  cpSync(home.path('package.json'), project.path('package.json'), { force: false });
  return project.path('node_modules/.bin/kindsmith');
}

test(
  'from the tarball, real CRDs are generated, type-checked and served to kubectl',
  slow,
  async (context) => {
    needs('kubectl', 'shared')(context);
    const project = testProject({ 'objects.yaml': objects });
    const options = {
      cwd: project.root,
      env: { KUBECONFIG: '.kindsmith/data/kubeconfig', KUBECACHEDIR: 'cache' },
    };
    const kubectl = (command) => succeed('kubectl', command.split(' '), options);

    const program = await installInto(project, context);
    expect(await succeed(program, ['init'], { cwd: home.root })).toContain('npx kindsmith generate');
    await succeed(program, ['init'], options);
    for (const name of ['cert-manager', 'gateway-api']) {
      cpSync(join(shared, 'corpus', name, 'crds'), project.path('schemas', name), { recursive: true });
    }
    expect(await succeed(program, ['generate'], options)).toContain('17 kinds');
    await succeed(process.execPath, [tsc, '--skipLibCheck', 'false'], options);

    const first = await testServe(project.root, { program });
    const watches = ['certificates', 'httproutes'].map((resource) =>
      launch('kubectl', ['get', resource, '--watch', '--output-watch-events'], options),
    );
    onTestFinished(() => Promise.all(watches.map((watch) => watch.stop())));
    await kubectl('apply -f objects.yaml -f examples/widget.yaml');
    await Promise.all(watches.map((watch) => watch.printed('ADDED')));
    await kubectl('label -f objects.yaml team=shop');
    await Promise.all(watches.map((watch) => watch.printed('MODIFIED')));
    expect(await kubectl('explain certificate.spec.secretName')).toContain('Name of the Secret resource');
    expect(await kubectl('explain httproute.spec.rules')).toContain('backendRefs');
    expect((await first.stop()).code).toBe(0);

    await testServe(project.root, { program });
    expect(await kubectl('get certificates,httproutes -l team=shop')).toMatch(
      /SECRET.*shop-tls.*HOSTNAMES.*shop-route/s,
    );
    expect(await kubectl('get httproute shop-route -o jsonpath={.spec.rules[0].matches[0].path.value}')).toBe(
      '/',
    );
    await kubectl('delete -f objects.yaml');
    expect(await kubectl('get certificates,httproutes,widgets -o name')).toBe(
      'widget.shop.example.com/sprocket\n',
    );
  },
);

test('the tarball holds all that it exports, and only built code and docs', slow, async (context) => {
  await installInto(testProject(), context);
  const root = home.path('node_modules/kindsmith');
  const files = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .filter((file) => !file.startsWith('node_modules/'));
  const expected = /^(dist\/.*\.(js|d\.ts|hbs|css|html|svg)|docs\/.*\.md|LICENSE|README\.md|package\.json)$/;
  expect(files.filter((file) => !expected.test(file))).toEqual([]);

  const { bin, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const named = [bin, ...Object.values(exports)]
    .flatMap((target) => (typeof target === 'string' ? target : Object.values(target)))
    .map((path) => join(path.replace('*', 'apps/v1')));
  expect(named.filter((file) => !files.includes(file))).toEqual([]);
});

test('the tutorial works as written', slow, async (context) => {
  needs('kubectl')(context);
  const [first, ...steps] = stepsOf(readFileSync(join(repository, 'docs/tutorial.md'), 'utf8'));
  expect(first).toEqual(installStep);
  const project = testProject();
  await installInto(project, context);
  await follow(steps, project);
  const pages = readdirSync(project.path('api-docs'), { recursive: true });
  const book = pages.find((page) => /book.*\.html$/i.test(page));
  expect(project.read(join('api-docs', book))).toContain('As printed on the cover.');
  expect(pages).toContain('index.html');
});

describe('the README', () => {
  const readme = readFileSync(join(repository, 'README.md'), 'utf8');

  test('shows a session as it goes in a clone', slow, async (context) => {
    needs('kubectl')(context);
    const [, excerpt] = /```yaml\n(.*?)```/s.exec(readme);
    const schema = readFileSync(join(repository, 'schemas/shop.example.com/widget.yaml'), 'utf8');
    for (const line of excerpt.trim().split('\n')) expect(schema).toContain(line);
    const terminal = testProject();
    await testServe(repository, { dataDir: terminal.path('.kindsmith/data') });
    await follow(stepsOf(/```console\n.*?```/s.exec(readme)[0]), terminal);
  });

  test('starts a project of your own', slow, async (context) => {
    const section = readme.split('## Your own project')[1].split('\n## ')[0];
    const [first, ...steps] = stepsOf(section.replace('kindsmith serve', '$& --secure-port 0'));
    expect(first).toEqual(installStep);
    const project = testProject();
    await installInto(project, context);
    await follow(steps, project);
    expect(project.read('.kindsmith/data/kubeconfig')).toContain('https://127.0.0.1:');
  });
});

test('a project in a new folder depends on the tarball that kindsmith came from', slow, async (context) => {
  const project = testProject();
  await succeed(await installInto(project, context), ['init', 'shop'], { cwd: project.root });
  const sourceFor = (folder) => {
    const { dependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return join(folder, dependencies.kindsmith.replace(/^file:/, ''));
  };
  expect(sourceFor(project.path('shop'))).toBe(sourceFor(home.root));
});

describe('the example', () => {
  const source = join(repository, 'examples/feature-flags');
  const example = makeProject();
  afterAll(example.remove);
  const program = example.path('node_modules/.bin/kindsmith');
  const kindsmith = (...args) => run(program, args, { cwd: example.root });
  let building;

  async function build(context) {
    const isSource = (path) => !['node_modules', 'dist', '.kindsmith', 'api-docs'].includes(basename(path));
    cpSync(source, example.root, { recursive: true, filter: isSource });
    await installInto(example, context);
    await succeed(process.execPath, [tsc, '--noUnusedLocals'], { cwd: example.root });
  }
  const built = (context) => (building ??= build(context));

  test('compiles strictly, is generated, and is documented', slow, async (context) => {
    await built(context);
    expect(await kindsmith('generate', '--check')).toMatchObject({ code: 0, stderr: '' });
    expect(await kindsmith('docs')).toMatchObject({ code: 0, stdout: expect.stringContaining('4 kinds') });
  });

  test('does what its README shows', slow, async (context) => {
    needs('kubectl')(context);
    await built(context);
    const { client } = await testServe(example.root, { program });
    await follow(stepsOf(example.read('README.md').split('## On a cluster')[0]), example);

    const at = (version, path) => `/apis/flags.example.com/${version}/namespaces/default/${path}`;
    const { metadata, spec } = (await client.get(at('v1beta1', 'flags/one-click-checkout'))).body;
    expect(spec).toEqual({ team: 'payments', lifetime: 'Temporary', rollout: { to: 'Nobody' } });
    expect(metadata.annotations).toMatchObject({
      'flags.example.com/changed-by': expect.any(String),
      'flags.example.com/killed-for': 'charges twice',
    });
    const stray = {
      apiVersion: 'flags.example.com/v1',
      kind: 'Override',
      metadata: { name: 'stray' },
      spec: { flag: 'nope', user: 'ada', enabled: true },
    };
    expect((await client.post(at('v1', 'overrides'), stray)).body.message).toContain('spec.flag: Not found');
  });

  test('fails the check against a copy that allowed more', slow, async (context) => {
    await built(context);
    const former = testProject();
    cpSync(example.path('schemas'), former.path('schemas'), { recursive: true });
    const file = 'schemas/flags.example.com/v1/override.ts';
    former.write({ [file]: former.read(file).replace('@ttl 24h', '@ttl 48h') });
    const { code, stdout } = await kindsmith('check', '--against', former.root, '--format', 'json');
    expect(code).toBe(1);
    expect(JSON.parse(stdout).changes).toMatchObject([
      { rule: 'ttl-shortened', kind: 'Override', file, line: 5 },
    ]);
  });

  test('is exported to kube-apiserver, where its controller and its client work', slow, async (context) => {
    needs('kubectl', 'kube-apiserver')(context);
    const [kubeconfig] = await Promise.all([testKubeApiserver(), built(context)]);
    const options = {
      cwd: example.root,
      env: { KUBECONFIG: kubeconfig, KUBECACHEDIR: '.kindsmith/kubectl' },
    };
    const kubectl = (command, input) => succeed('kubectl', command.split(' '), { ...options, input });
    const exported = await kindsmith('export');
    expect(exported).toMatchObject({ code: 0, stderr: expect.stringContaining('Evaluation') });
    expect(exported.stderr).not.toContain('too costly');
    await kubectl('apply -f -', exported.stdout);
    await kubectl('wait crd --all --for condition=Established');

    const controller = launch(process.execPath, ['dist/controller/main.js'], options);
    onTestFinished(() => controller.stop('SIGKILL'));
    await controller.printed('Watching');
    const load = (file) => import(pathToFileURL(example.path(file)).href);
    const { connect } = await load('node_modules/kindsmith/dist/runtime/client/index.js');
    const { flags, segments } = await load('dist/generated/flags.example.com/v1/client.js');
    const client = await connect({ kubeconfig });
    const statusBecomes = (audience, reason) =>
      expect
        .poll(async () => (await flags(client).get('search')).status, { timeout: 30_000 })
        .toMatchObject({ audience, conditions: [{ type: 'Ready', reason }] });

    const spec = { owner: { team: 'web' }, rollout: { to: 'Segment', segment: 'staff' } };
    await flags(client).create({ metadata: { name: 'search' }, spec });
    await statusBecomes('nobody', 'SegmentNotFound');
    await segments(client).apply(
      { metadata: { name: 'staff' }, spec: { users: ['ada'] } },
      { fieldManager: 'test' },
    );
    await statusBecomes('1 in staff', 'RolledOut');
    await expect(flags(client).patch('search', { spec: { lifetime: 'Permanent' } })).rejects.toThrow(
      'immutable',
    );
    await expect(flags(client).patch('search', { spec: { rollout: { to: 'Share' } } })).rejects.toThrow(
      'percent is required',
    );
    await segments(client).delete('staff');
    await statusBecomes('nobody', 'SegmentNotFound');
    expect(await controller.stop()).toMatchObject({ code: 0, stderr: '' });
  });
});

test('the lock file names no registry', () => {
  expect(readFileSync(join(repository, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
