import type { Attributes } from '../../../runtime/access.js';
import { quote } from '../../../runtime/values/quote.js';
import { joinErrors, type Mode } from '../union.js';
import { RBAC } from './objects.js';
import type { Grant } from './policy.js';
import type { Right } from './rules.js';
import type { PolicySource } from './stored-policy.js';

function rightFor({ verb, path, resource }: Attributes): Right {
  if (!resource) return { verb, path };
  const { group, plural, subresource, name } = resource;
  return { verb, group, resource: subresource ? `${plural}/${subresource}` : plural, subresource, name };
}

const notFound = (roles: readonly Grant['roleRef'][]) =>
  joinErrors(roles.map(({ kind, name }) => `${kind.toLowerCase()}.${RBAC} ${quote(name)} not found`));

/** Allows what a role of the user's allows, and never denies. */
export function rbacAuthorizer(current: PolicySource): Mode {
  return {
    async authorize(attributes) {
      const policy = await current();
      const right = rightFor(attributes);
      const absent: Grant['roleRef'][] = [];
      for (const grant of policy.grantsOf(attributes.user, attributes.resource?.namespace ?? '')) {
        const role = policy.role(grant.roleKey);
        if (!role) absent.push(grant.roleRef);
        else if (role.allows(right)) return { decision: 'allow', reason: grant.reason };
      }
      return { decision: 'none', reason: absent.length > 0 ? `RBAC: ${notFound(absent)}` : undefined };
    },
    async rulesFor(user, namespace) {
      const { rules, absent } = (await current()).rulesOf(user, namespace);
      const listed = rules.map((rule) => ({ ...rule, verbs: rule.verbs ?? [] }));
      return {
        resourceRules: listed.filter(({ resources }) => resources),
        nonResourceRules: listed.filter(({ nonResourceURLs }) => nonResourceURLs),
        incomplete: false,
        error: notFound(absent),
      };
    },
  };
}
