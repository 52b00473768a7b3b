import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { readCredentials } from '../../../plugins/admission/webhooks/credentials.js';
import { startServer } from '../../../server/server.js';
import { add, allow, on, patch, reviewed } from '../../conformance/lib/admission.mjs';
import { listen } from '../../conformance/lib/webhook.mjs';
import { connectClient } from '../../support/client.js';

const folder = mkdtempSync(join(tmpdir(), 'kindsmith-'));
function write(name, value) {
  writeFileSync(join(folder, name), JSON.stringify(value));
  return join(folder, name);
}
const usersNamed = (...names) => ({ users: names.map((name) => ({ name, user: { token: name } })) });
const configOf = (kubeConfigFile) => ({
  apiVersion: 'apiserver.config.k8s.io/v1',
  kind: 'WebhookAdmissionConfiguration',
  kubeConfigFile,
});

const ANSWERS = {
  long: allow({ padding: 'x'.repeat(9 * 1024 * 1024) }),
  noted: { ...patch(add('/data', { a: 'b' })), auditAnnotations: { why: 'because', 'not a key': 'x' } },
};
const calls = [];
const dialed = [];
let hook, server, client;

beforeAll(async () => {
  hook = await listen(({ request }, { headers, socket }) => {
    calls.push({ authorization: headers.authorization, port: socket.remotePort });
    return reviewed(request.uid, ANSWERS[request.name] ?? allow());
  });
  const configuration = configOf(write('users', usersNamed('*')));
  server = await startServer({
    storageBackend: 'memory',
    securePort: 0,
    runtimeConfig: 'v1/services',
    auditLogPath: join(folder, 'audit.log'),
    auditPolicyFile: write('policy', {
      apiVersion: 'audit.k8s.io/v1',
      kind: 'Policy',
      rules: [{ level: 'Metadata' }],
    }),
    admissionControlConfigFile: write('admission', {
      apiVersion: 'apiserver.config.k8s.io/v1',
      kind: 'AdmissionConfiguration',
      plugins: [{ name: 'MutatingAdmissionWebhook', configuration }],
    }),
    dial: (address) => (dialed.push(address), connect(new URL(hook.url).port, '127.0.0.1')),
  });
  client = connectClient(server.kubeconfig);
  const entry = (resource, target) => ({
    name: `${resource}.example.com`,
    clientConfig: { caBundle: hook.caBundle, ...target },
    rules: [on(['CREATE'], [resource])],
    objectSelector: { matchLabels: { hooked: 'yes' } },
    sideEffects: 'None',
    admissionReviewVersions: ['v1'],
  });
  await client.post('/apis/admissionregistration.k8s.io/v1/mutatingwebhookconfigurations', {
    metadata: { name: 'hooks' },
    webhooks: [
      entry('configmaps', { url: hook.url }),
      entry('secrets', { service: { namespace: 'default', name: 'hook' } }),
    ],
  });
  while (calls.length === 0) await create('configmaps?dryRun=All', 'probe');
});

afterAll(async () => {
  client.close();
  await server.close();
  hook.close();
  rmSync(folder, { recursive: true });
});

const create = (plural, name) =>
  client.post(`/api/v1/namespaces/default/${plural}`, { metadata: { name, labels: { hooked: 'yes' } } });

test('calls share a connection, and carry the configured credentials', async () => {
  for (const name of ['a', 'b']) expect((await create('configmaps', name)).status).toBe(201);
  expect(calls.at(-1)).toEqual({ authorization: 'Bearer *', port: calls.at(-2).port });
});

test('an answer that is too long is a failed call', async () => {
  const { status, body } = await create('configmaps', 'long');
  expect([status, body.message]).toEqual([500, expect.stringContaining('longer than 8388608 bytes')]);
});

test("the audit event has a webhook's annotations, and says that it changed the object", async () => {
  await create('configmaps', 'noted');
  const line = await vi.waitUntil(
    () =>
      readFileSync(join(folder, 'audit.log'), 'utf8')
        .split('\n')
        .find((each) => each.includes('because')),
    10_000,
  );
  expect(line).not.toContain('not a key');
  expect(JSON.parse(line).annotations).toMatchObject({
    'configmaps.example.com/why': 'because',
    'mutation.webhook.admission.k8s.io/round_0_index_0':
      '{"configuration":"hooks","webhook":"configmaps.example.com","mutated":true}',
  });
});

test("a Service is resolved and dialed, and the certificate must be for the Service's name", async () => {
  expect((await create('secrets', 'a')).body.message).toContain('service "hook" not found');
  await client.post('/api/v1/namespaces/default/services', {
    metadata: { name: 'hook' },
    spec: { type: 'ExternalName', externalName: 'localhost' },
  });
  expect((await create('secrets', 'a')).body.message).toContain('hook.default.svc. is not in the cert');
  expect(dialed.at(-1)).toEqual({ host: 'localhost', port: 443 });
});

test.each([
  [{ url: 'https://a.example.com/x' }, 'a.example.com'],
  [{ url: 'https://b.c.example.com' }, '*.example.com'],
  [{ url: 'https://a.example.com:8443' }, undefined],
  [{ service: { name: 'a', namespace: 'b', port: 8443 } }, '*.svc:8443'],
])('%j gets the credentials of the user %s', async (target, name) => {
  const file = write('several', usersNamed('*.example.com', 'a.example.com', '*.svc:8443'));
  const find = await readCredentials({ value: configOf(file), folder });
  expect((await find(target))?.authorization).toBe(name && `Bearer ${name}`);
});

test.each([
  [configOf('users'), 'must be an absolute file path'],
  [configOf(join(folder, 'absent')), 'there is no such file'],
  [{ ...configOf(), kubeconfig: 'x' }, 'unknown field "kubeconfig"'],
  [{ kind: 'Other' }, 'must be a WebhookAdmissionConfiguration'],
])('a wrong config is refused (%#)', async (value, message) => {
  await expect(readCredentials({ value, folder })).rejects.toThrow(message);
});
