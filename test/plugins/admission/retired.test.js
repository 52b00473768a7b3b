// The examples of docs/admission.md, read from the page.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { chainAdmission } from '../../../runtime/admission.js';
import { PluginHost } from '../../../runtime/plugin.js';
import { review } from '../../../runtime/registry/review.js';
import { defineVersions } from '../../../runtime/registry/versions.js';
import { createServer } from '../../../server/index.js';
import { connectClient } from '../../support/client.js';
import { repository } from '../../support/project.js';

const page = readFileSync(join(repository, 'docs/admission.md'), 'utf8');
const eventually = (check) => vi.waitFor(check, 10_000);
let server, client, admission;

beforeAll(async () => {
  const start = vi.spyOn(PluginHost.prototype, 'start');
  server = await createServer({ securePort: 0, storageBackend: 'memory', kubernetes: true });
  admission = chainAdmission(start.mock.contexts[0].admission);
  start.mockRestore();
  client = connectClient(server.kubeconfig);
  for (const name of ['plain', 'shop', 'tools'])
    await client.post('/api/v1/namespaces', { metadata: { name } });
});
afterAll(() => server.close().finally(client.close));

async function install(heading) {
  const [, yaml] = /```yaml\n(.*?)```/s.exec(page.slice(page.indexOf(`### ${heading}`)));
  for (const object of parseAllDocuments(yaml).map((document) => document.toJS())) {
    const root = object.apiVersion === 'v1' ? 'api' : 'apis';
    const plural = `${object.kind.toLowerCase().replace(/y$/, 'ie')}s`;
    const { status, body } = await client.post(`/${root}/${object.apiVersion}/${plural}`, object);
    expect(status, body.message).toBe(201);
  }
}

async function createPod(namespace, { name = 'a', labels, securityContext, ...spec }, query = '?dryRun=All') {
  await client.post(`/api/v1/namespaces/${namespace}/serviceaccounts`, { metadata: { name: 'default' } });
  const pod = {
    metadata: { name, labels },
    spec: { containers: [{ name: 'c', image: 'i', securityContext }], ...spec },
  };
  return (await client.post(`/api/v1/namespaces/${namespace}/pods${query}`, pod)).body;
}

function exec(name) {
  const [pod, options] = ['Pod', 'PodExecOptions'].map((kind) => ({
    group: '',
    version: 'v1',
    apiVersion: 'v1',
    kind,
  }));
  return review(
    { resource: { group: '', plural: 'pods' }, subresource: 'exec', kind: options },
    { admission, kind: pod, versions: defineVersions({ stored: pod }) },
    { namespace: 'tools', name, user: { name: 'ada', groups: [] }, dryRun: false, manager: '', warn() {} },
  ).approveConnect({ apiVersion: 'v1', kind: options.kind, metadata: {}, command: ['sh'] });
}

test('a label does the job of PodSecurityPolicy', async () => {
  await install('PodSecurityPolicy');
  expect((await createPod('guarded', { hostPID: true })).message).toContain('violates PodSecurity');
  expect((await createPod('guarded', {})).kind).toBe('Pod');
});

test('a policy does the job of SecurityContextDeny', async () => {
  await install('SecurityContextDeny');
  await eventually(async () => {
    const { message } = await createPod('plain', { securityContext: { runAsUser: 0 } });
    expect(message).toContain('a container may not choose its user');
  });
  expect((await createPod('plain', {})).kind).toBe('Pod');
});

test('a policy does the job of PodPreset', async () => {
  await install('PodPreset');
  await eventually(async () => {
    const pod = await createPod('shop', { labels: { role: 'frontend' } });
    expect(pod.spec?.containers[0].env, pod.message).toEqual([{ name: 'DB_PORT', value: '6379' }]);
  });
  expect((await createPod('shop', {})).spec.containers[0].env).toBeUndefined();
});

test('a policy does the job of DenyEscalatingExec and DenyExecOnPrivileged', async () => {
  await createPod('tools', { name: 'privileged', securityContext: { privileged: true } }, '');
  await createPod('tools', { name: 'host', hostPID: true }, '');
  await createPod('tools', { name: 'tame' }, '');
  await install('DenyEscalatingExec');
  await eventually(() => expect(exec('privileged')).rejects.toThrow('a privileged container'));
  await expect(exec('host')).rejects.toThrow('shares a namespace of its host');
  await expect(exec('tame')).resolves.toBeUndefined();
});
