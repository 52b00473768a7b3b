import { expect, test } from 'vitest';
import { parsePolicies } from '../../../plugins/authorization/abac-file.js';
import { start } from '../controllers/cluster.js';
import { as, ask, fileWith, REVIEWS } from './asking.js';

const line = (spec) =>
  JSON.stringify({ apiVersion: 'abac.authorization.kubernetes.io/v1beta1', kind: 'Policy', spec });

test('policies match by subject, verb, place and path, and can be listed', async () => {
  const policies = [
    '# Readers',
    line({ user: 'ann', namespace: 'shop', resource: 'pods', readonly: true }),
    line({ user: 'bob', group: 'ops', namespace: '*', resource: '*', apiGroup: '*' }),
    '',
    line({ user: '*', nonResourcePath: '/logs/*' }),
    line({ group: '*', resource: 'selfsubjectrulesreviews', apiGroup: '*' }),
    line({ resource: 'nodes' }),
    '{"user": "old", "resource": "pods"}',
  ];
  const { client } = await start({
    authorizationMode: 'ABAC',
    authorizationPolicyFile: fileWith(policies.join('\r\n')),
  });
  const pods = { verb: 'list', resource: 'pods', namespace: 'shop' };
  for (const [subject, question, allowed] of [
    [{ user: 'ann' }, pods, true],
    [{ user: 'ann' }, { ...pods, verb: 'create' }, false],
    [{ user: 'ann' }, { ...pods, namespace: '' }, false],
    [{ user: 'ann' }, { ...pods, group: 'apps' }, false],
    [{ user: 'ann' }, { verb: 'get', resource: 'nodes' }, false],
    [{ user: 'bob' }, pods, false],
    [{ user: 'bob', groups: ['ops'] }, pods, true],
    [{ user: 'bob', groups: ['ops'] }, { path: '/metrics' }, false],
    [{ groups: ['system:authenticated'] }, { path: '/logs/a' }, true],
    [{ user: 'system:anonymous' }, { path: '/logs/a' }, false],
    [{ user: 'old' }, { ...pods, verb: 'delete', group: 'apps' }, true],
  ]) {
    expect((await ask(client, subject, question)).allowed, JSON.stringify([subject, question])).toBe(allowed);
  }
  const { body } = await client.post(
    `${REVIEWS}/selfsubjectrulesreviews`,
    { spec: { namespace: 'shop' } },
    as('ann'),
  );
  expect(body.status.resourceRules).toEqual([
    { verbs: ['get', 'list', 'watch'], apiGroups: [''], resources: ['pods'] },
  ]);
});

test.each([
  ['{"user": ', /^line 2: /],
  ['[]', 'line 2: a policy must be a JSON object'],
  [line({ readOnly: true }), 'line 2: unknown key "readOnly"'],
  [line({ readonly: 'true' }), 'line 2: readonly must be a boolean'],
  [line(), 'line 2: spec must be an object'],
  ['{"user": "a", "user": "b"}', 'line 2: a key is given twice'],
  ['{"apiVersion": "v1"}', 'line 2: apiVersion must be'],
])('%s is refused with its line', (text, message) => {
  expect(() => parsePolicies(`# first\n${text}`)).toThrow(message);
});

test('a mode and its file need each other, and a wrong file stops the start', async () => {
  const file = fileWith('\n\nnonsense');
  for (const [options, message] of [
    [{ authorizationMode: 'ABAC' }, 'ABAC, which needs --authorization-policy-file'],
    [{ authorizationMode: 'Webhook' }, 'Webhook, which needs --authorization-webhook-config-file'],
    [{ authorizationPolicyFile: file }, '--authorization-policy-file needs ABAC'],
    [{ authorizationWebhookConfigFile: file }, '--authorization-webhook-config-file needs Webhook'],
    [
      { authorizationMode: 'ABAC', authorizationPolicyFile: file },
      `--authorization-policy-file ${file}: line 3`,
    ],
    [
      { authorizationMode: 'Webhook', authorizationWebhookConfigFile: file },
      `--authorization-webhook-config-file ${file}`,
    ],
  ]) {
    await expect(start(options)).rejects.toThrow(message);
  }
});
