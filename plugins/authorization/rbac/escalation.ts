// Nobody may give a right that they lack, unless they may `escalate` the role or `bind` it.
import { PRIVILEGED_GROUP, type Authorizer } from '../../../runtime/access.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import { badRequest, forbidden, notFound, StatusError } from '../../../runtime/errors/status-error.js';
import type { Plugin } from '../../../runtime/plugin.js';
import { deepEqual } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import { joinErrors } from '../union.js';
import { isRbacPlural, pluralOf, RBAC, storageKey, type PolicyRule, type RbacObject } from './objects.js';
import type { Grant, Policy } from './policy.js';
import { countRights, missingRules } from './rules.js';
import type { PolicySource } from './stored-policy.js';

/** Each right is checked alone, and a small rule can spell out billions. */
const MAX_RIGHTS = 50_000;

const EVERYTHING: PolicyRule[] = [
  { verbs: ['*'], apiGroups: ['*'], resources: ['*'] },
  { verbs: ['*'], nonResourceURLs: ['*'] },
];

const quoteAll = (items: readonly string[]) => `[${items.map((item) => quote(item)).join(' ')}]`;

function showRule(rule: PolicyRule): string {
  const lists = Object.entries({
    APIGroups: rule.apiGroups,
    Resources: rule.resources,
    NonResourceURLs: rule.nonResourceURLs,
    ResourceNames: rule.resourceNames,
    Verbs: rule.verbs,
  });
  return `{${lists.flatMap(([name, items]) => (items ? `${name}:${quoteAll(items)}` : [])).join(', ')}}`;
}

function requireHeld(policy: Policy, request: AdmissionRequest, wanted: readonly PolicyRule[]): void {
  const { user, namespace, resource, name } = request;
  if (countRights(wanted) > MAX_RIGHTS) {
    const why = `the rules spell out more than ${MAX_RIGHTS} permissions, too many to compare with those held; granting them takes the escalate or bind verb`;
    throw forbidden(resource, name, why);
  }
  const { rules, absent } = policy.rulesOf(user, namespace);
  const missing = [...new Set(missingRules(rules, wanted).map(showRule))].sort();
  if (missing.length === 0) return;
  const errors = joinErrors(absent.map((role) => notFound(resource, role.name).message));
  const who = `user ${quote(user.name)} (groups=${quoteAll(user.groups)})`;
  const why = `${who} is attempting to grant RBAC permissions not currently held:\n${missing.join('\n')}`;
  throw forbidden(resource, name, errors ? `${why}; resolution errors: [${errors}]` : why);
}

function checkRole(policy: Policy, request: AdmissionRequest, role: RbacObject, old?: RbacObject): void {
  requireHeld(policy, request, role.rules ?? []);
  const aggregates = [role, old].some((each) => each?.aggregationRule?.clusterRoleSelectors?.length);
  if (aggregates && missingRules(policy.rulesOf(request.user, '').rules, EVERYTHING).length > 0) {
    const why = 'must have cluster-admin privileges to use the aggregationRule';
    throw forbidden(request.resource, request.name, why);
  }
}

function checkBinding(policy: Policy, request: AdmissionRequest, { kind, name }: Grant['roleRef']): void {
  if (kind !== 'Role' && kind !== 'ClusterRole')
    throw new StatusError('', `unsupported role reference kind: ${quote(kind)}`, undefined, { code: 500 });
  if (kind === 'Role' && !request.namespace) throw badRequest('Namespace parameter required.');
  if (!name) throw badRequest('Name parameter required.');
  const role = policy.role(storageKey(kind, request.namespace, name));
  if (!role) throw notFound(request.resource, name);
  requireHeld(policy, request, role.rules);
}

/** What the garbage collector writes grants nothing. */
function withoutBookkeeping({ metadata, ...content }: RbacObject) {
  const ignored = { ownerReferences: undefined, finalizers: undefined, managedFields: undefined };
  return { ...content, metadata: { ...metadata, ...ignored } };
}

/** It has to follow every other plugin, so that it sees what they have made of the object. */
export function escalationGuard(current: PolicySource, authorize: Authorizer): Plugin {
  async function may({ user, namespace }: AdmissionRequest, verb: string, plural: string, name: string) {
    const resource = { group: RBAC, version: '*', plural, subresource: '', namespace, name };
    return (await authorize({ user, verb, path: '', resource })).decision === 'allow';
  }

  async function check(request: AdmissionRequest, object: RbacObject, old?: RbacObject): Promise<void> {
    if (old && deepEqual(withoutBookkeeping(object), withoutBookkeeping(old))) return;
    const { plural } = request.resource;
    if (plural.endsWith('bindings')) {
      const { kind = '', name = '' } = object.roleRef ?? {};
      if (await may(request, 'bind', pluralOf(kind), name)) return;
      return checkBinding(await current(), request, { kind, name });
    }
    // A POST has no name in its URL, so no rule that lists names applies to it.
    if (await may(request, 'escalate', plural, old || request.applies ? request.name : '')) return;
    checkRole(await current(), request, object, old);
  }

  function mutate(request: AdmissionRequest): Promise<void> | undefined {
    const { resource, user, object, oldObject } = request;
    if (resource.group !== RBAC || !isRbacPlural(resource.plural)) return undefined;
    if (!object || user.groups.includes(PRIVILEGED_GROUP)) return undefined;
    // Both have been decoded as objects of that resource.
    return check(request, object as RbacObject, oldObject as RbacObject | undefined);
  }

  return { name: 'rbac-escalation', admission: { mutate } };
}
