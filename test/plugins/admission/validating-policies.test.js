import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { startServer } from '../../../server/server.js';
import { connectClient } from '../../support/client.js';

const folder = mkdtempSync(join(tmpdir(), 'policies-'));
const [auditPolicyFile, auditLogPath] = ['policy.json', 'audit.log'].map((name) => join(folder, name));
let server, client;

beforeAll(async () => {
  const policy = { apiVersion: 'audit.k8s.io/v1', kind: 'Policy', rules: [{ level: 'Metadata' }] };
  writeFileSync(auditPolicyFile, JSON.stringify(policy));
  const basics = { securePort: 0, storageBackend: 'memory', controllers: 'none', kubernetes: true };
  server = await startServer({ ...basics, logger: { info() {}, error() {} }, auditPolicyFile, auditLogPath });
  client = connectClient(server.kubeconfig);
});
afterAll(async () => {
  await server.close().finally(client.close);
  rmSync(folder, { recursive: true });
});

/** Binds a policy to the ConfigMap of its own name, and resolves with the answer to creating that. */
async function createUnder(name, spec, validationActions = ['Deny']) {
  const rule = { apiGroups: [''], apiVersions: ['v1'], operations: ['CREATE'], resources: ['configmaps'] };
  const matchConstraints = { resourceRules: [{ ...rule, resourceNames: [name] }] };
  const specs = {
    validatingadmissionpolicies: { matchConstraints, ...spec },
    validatingadmissionpolicybindings: { policyName: name, validationActions },
  };
  for (const [plural, each] of Object.entries(specs)) {
    const path = `/apis/admissionregistration.k8s.io/v1/${plural}`;
    const { status, body } = await client.request('POST', path, { metadata: { name }, spec: each });
    expect(status, body.message).toBe(201);
  }
  return () =>
    client.request('POST', '/api/v1/namespaces/default/configmaps?dryRun=All', { metadata: { name } });
}

const refusal = (create) =>
  vi.waitFor(async () => {
    const { status, body } = await create();
    expect(status).toBe(422);
    return body.message;
  });

it('records failures and computed annotations in the audit event', async () => {
  const validations = [{ expression: 'true' }, { expression: 'false', message: 'no' }];
  const auditAnnotations = [
    { key: 'who', valueExpression: 'request.name' },
    { key: 'nothing', valueExpression: 'null' },
  ];
  const create = await createUnder('audited', { validations, auditAnnotations }, ['Audit']);
  await vi.waitFor(async () => {
    const { status, headers } = await create();
    expect(status).toBe(201);
    const lines = readFileSync(auditLogPath, 'utf8').split('\n');
    const { annotations } = JSON.parse(lines.findLast((line) => line.includes(headers['audit-id'])));
    expect(annotations['audited/who']).toBe('audited');
    expect(annotations).not.toHaveProperty(['audited/nothing']);
    expect(JSON.parse(annotations['validation.policy.admission.k8s.io/validation_failure'])).toEqual([
      {
        message: 'no',
        policy: 'audited',
        binding: 'audited',
        expressionIndex: 1,
        validationActions: ['Audit'],
      },
    ]);
  });
});

it('refuses once the validations have spent their budget', async () => {
  const validations = Array(30).fill({ expression: 'authorizer.path("/").check("get").allowed()' });
  expect(await refusal(await createUnder('costly', { validations }))).toContain('running out of cost budget');
});

it('refuses when a variable reaches itself', async () => {
  const variables = [{ name: 'own', expression: 'dyn(variables).own' }];
  const create = await createUnder('own', {
    variables,
    validations: [{ expression: 'variables.own == 1' }],
  });
  expect(await refusal(create)).toContain('it depends on itself');
});
