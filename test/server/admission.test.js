import { expect, onTestFinished, test, vi } from 'vitest';
import { createServer } from '../../server/index.js';
import { completeOptions } from '../../server/options.js';
import { connectClient } from '../support/client.js';
import { testProject } from '../support/project.js';

const inMemory = { securePort: 0, storageBackend: 'memory' };
const namespaces = '/api/v1/namespaces';
const named = (name) => ({ metadata: { name } });

async function connect(options) {
  const server = await createServer({ ...inMemory, ...options });
  const client = connectClient(server.kubeconfig);
  onTestFinished(() => server.close().finally(client.close));
  return client;
}

test.each([
  [{ enableAdmissionPlugins: 'AlwaysAdmit,AlwaysDney' }, 'plugin "AlwaysDney". Did you mean "AlwaysDeny"?'],
  [
    { disableAdmissionPlugins: 'x' },
    '--disable-admission-plugins: there is no admission plugin "x". There are',
  ],
  [{ enableAdmissionPlugins: 'PodPreset' }, 'retired PodPreset; use a MutatingAdmissionPolicy'],
  [
    { enableAdmissionPlugins: ['AlwaysAdmit', 'AlwaysDeny'], disableAdmissionPlugins: 'AlwaysDeny' },
    'AlwaysDeny is in both',
  ],
])('the plugins %j are refused', (options, message) => {
  expect(() => completeOptions(options)).toThrow(message);
});

const configuring = (plugins) =>
  JSON.stringify({ apiVersion: 'apiserver.config.k8s.io/v1', kind: 'AdmissionConfiguration', plugins });

test.each([
  ['kind: Other', 'it must have the kind AdmissionConfiguration'],
  [configuring([{ name: 'AlwaysDney' }]), 'there is no admission plugin "AlwaysDney"'],
  [configuring([{ name: 'AlwaysDeny' }, { name: 'AlwaysDeny' }]), 'AlwaysDeny is configured twice'],
  [configuring([{ name: 'AlwaysDeny', config: {} }]), 'AdmissionConfiguration: unknown key "config"'],
  [configuring([{ name: 'AlwaysDeny', path: 'absent.yaml' }]), 'AlwaysDeny: '],
])('the config file %s stops the start', async (text, why) => {
  const file = testProject({ 'admission.yaml': text }).path('admission.yaml');
  await expect(createServer({ ...inMemory, admissionControlConfigFile: file })).rejects.toThrow(
    `--admission-control-config-file ${file}: ${why}`,
  );
});

test("a plugin's config is inline, or in a file whose folder its own paths start from", async () => {
  const { readAdmissionConfig } = await import('../../server/config-files/admission.js');
  const project = testProject({
    'admission.yaml': configuring([
      { name: 'AlwaysAdmit', configuration: { a: 1 }, path: 'ignored.yaml' },
      { name: 'AlwaysDeny', path: 'more/deny.yaml' },
    ]),
    'more/deny.yaml': 'b: 2',
  });
  expect(Object.fromEntries(readAdmissionConfig(project.path('admission.yaml')))).toMatchObject({
    AlwaysAdmit: { value: { a: 1 }, folder: project.root },
    AlwaysDeny: { value: { b: 2 }, folder: project.path('more') },
  });
});

test('without NamespaceLifecycle, an object in a missing namespace is stored and stays', async () => {
  const client = await connect({ disableAdmissionPlugins: 'NamespaceLifecycle' });
  expect((await client.post(`${namespaces}/absent/configmaps`, named('a'))).status).toBe(201);
  // The controller has seen the object by the time it has dealt with a later namespace.
  await client.post(namespaces, named('later'));
  await client.request('DELETE', `${namespaces}/later`);
  await vi.waitFor(async () => expect((await client.get(`${namespaces}/later`)).status).toBe(404), 10_000);
  expect((await client.get(`${namespaces}/absent/configmaps/a`)).status).toBe(200);
});

test('NamespaceAutoProvision makes the namespace that NamespaceExists asks for, except in a dry run', async () => {
  const client = await connect({
    enableAdmissionPlugins: 'NamespaceExists,NamespaceAutoProvision,AlwaysAdmit',
    disableAdmissionPlugins: 'NamespaceLifecycle',
  });
  const dry = await client.post(`${namespaces}/new/configmaps?dryRun=All`, named('a'));
  expect(dry.body.message).toBe('namespaces "new" not found');
  const both = await Promise.all(
    ['a', 'b'].map((name) => client.post(`${namespaces}/new/configmaps`, named(name))),
  );
  expect(both.map(({ status }) => status)).toEqual([201, 201]);
  expect((await client.get(`${namespaces}/new`)).status).toBe(200);
});

test("AlwaysDeny refuses every write but the server's own", async () => {
  const client = await connect({ enableAdmissionPlugins: 'AlwaysDeny' });
  expect((await client.post(namespaces, named('a'))).body.message).toBe(
    'namespaces "a" is forbidden: admission control is denying all modifications',
  );
  await vi.waitFor(async () => {
    expect((await client.get(`${namespaces}/default/serviceaccounts/default`)).status).toBe(200);
  }, 10_000);
});

test('a config that its plugin refuses stops the start, with the flag and the file', async () => {
  const text = configuring([{ name: 'EventRateLimit', configuration: { limits: 'none' } }]);
  const file = testProject({ 'admission.yaml': text }).path('admission.yaml');
  const options = { enableAdmissionPlugins: 'EventRateLimit', admissionControlConfigFile: file };
  await expect(createServer({ ...inMemory, ...options })).rejects.toThrow(
    `EventRateLimit: --admission-control-config-file ${file}: `,
  );
});
