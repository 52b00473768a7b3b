import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launch, succeed } from '../support/commands.js';
import { copySource, install } from '../support/install.js';
import { needs, shared } from '../support/needs.js';
import { repository, testProject } from '../support/project.js';
import { testServe } from '../support/serve.js';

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
  const source = copySource();
  symlinkSync(join(repository, 'node_modules'), source.path('node_modules'));
  const printed = await succeed('npm', ['pack'], { cwd: source.root });
  return source.path(printed.trim().split('\n').at(-1));
}

test(
  'from the tarball, real CRDs are generated, type-checked and served to kubectl',
  { timeout: 600_000 },
  async (context) => {
    needs('kubectl', 'shared')(context);
    const project = testProject({ 'objects.yaml': objects });
    const options = {
      cwd: project.root,
      env: { KUBECONFIG: '.kindsmith/data/kubeconfig', KUBECACHEDIR: 'cache' },
    };
    const kubectl = (command) => succeed('kubectl', command.split(' '), options);

    const program = await install(context, project, await pack());
    expect(await succeed(program, ['init'], options)).toContain('npx kindsmith generate');
    for (const name of ['cert-manager', 'gateway-api']) {
      cpSync(join(shared, 'corpus', name, 'crds'), project.path('schemas', name), { recursive: true });
    }
    expect(await succeed(program, ['generate'], options)).toContain('17 kinds');
    const tsc = join(repository, 'node_modules/typescript/bin/tsc');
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

test('the lock file names no registry', () => {
  expect(readFileSync(join(repository, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
