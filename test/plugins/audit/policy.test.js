import { expect, it } from 'vitest';
import { parsePolicy } from '../../../plugins/audit/policy-file.js';
import { ruleFor } from '../../../plugins/audit/policy.js';
import { attributesOf } from '../../../runtime/http/attributes.js';
import { parseRequestInfo } from '../../../runtime/http/request-info.js';

const policyOf = (members) =>
  parsePolicy(JSON.stringify({ apiVersion: 'audit.k8s.io/v1', kind: 'Policy', ...members }));
const getting = (path) => attributesOf({ name: 'ann', groups: ['dev'] }, parseRequestInfo('GET', path));

const PATHS = {
  pod: '/api/v1/namespaces/a/pods/p',
  log: '/api/v1/namespaces/a/pods/p/log',
  scale: '/apis/apps/v1/namespaces/b/deployments/d/scale',
  nodes: '/api/v1/nodes',
  health: '/healthz/ping',
};

it.each([
  [{ users: ['ann'], userGroups: ['ops', 'dev'] }, 'pod log scale nodes health'],
  [{ users: ['bob'] }, ''],
  [{ userGroups: ['ops'] }, ''],
  [{ verbs: ['list'] }, 'nodes'],
  [{ namespaces: ['b', ''] }, 'scale nodes'],
  [{ resources: [{}] }, 'pod log nodes'],
  [{ resources: [{ resources: ['pods'] }] }, 'pod'],
  [{ resources: [{ resources: ['pods/log'] }] }, 'log'],
  [{ resources: [{ resources: ['pods/*'] }] }, 'pod log'],
  [{ resources: [{ group: '*', resources: ['*/scale'] }] }, 'scale'],
  [{ resources: [{ resources: ['*'], resourceNames: ['p'] }] }, 'pod log'],
  [{ nonResourceURLs: ['/healthz'] }, ''],
  [{ nonResourceURLs: ['/healthz*', '/api*'] }, 'health'],
])('matches %j to: %s', (conditions, expected) => {
  const policy = policyOf({ rules: [{ level: 'Metadata', ...conditions }] });
  const matched = Object.keys(PATHS).filter((name) => ruleFor(policy, getting(PATHS[name])));
  expect(matched.join(' ')).toBe(expected);
});

it('lets a rule omit more stages, and keep managed fields', () => {
  const rules = [{ level: 'Request', omitStages: ['Panic'], omitManagedFields: false }];
  expect(policyOf({ omitStages: ['RequestReceived'], omitManagedFields: true, rules })).toMatchObject([
    { omitStages: ['RequestReceived', 'Panic'], omitManagedFields: false },
  ]);
});

it.each([
  [{ level: 'All' }, '"level" takes None or Metadata or Request or RequestResponse, not "All"'],
  [{ user: ['ann'] }, 'unknown key "user"'],
  [{ verbs: 'get' }, '"verbs" must be a list of strings'],
  [{ omitStages: ['Done'] }, '"omitStages" takes'],
  [{ nonResourceURLs: ['/a/*/b'] }, 'the URL "/a/*/b"'],
  [{ nonResourceURLs: ['/a'], namespaces: ['a'] }, '"nonResourceURLs" cannot go with'],
  [{ resources: [{ group: 'apps/v1' }] }, '"apps/v1" is not the name of a group'],
  [{ resources: [{ resourceNames: ['a'] }] }, '"resourceNames" needs'],
])('refuses the rule %j', (rule, message) => {
  expect(() => policyOf({ rules: [{ level: 'None', ...rule }] })).toThrow(`rules[0]: ${message}`);
});

it('refuses another version, and a policy without rules', () => {
  expect(() => policyOf({ apiVersion: 'audit.k8s.io/v1beta1' })).toThrow(
    '"apiVersion" takes audit.k8s.io/v1',
  );
  expect(() => policyOf({ rules: [] })).toThrow('at least one rule');
});
