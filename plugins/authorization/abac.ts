import type { Attributes, User } from '../../runtime/access.js';
import type { Policy } from './abac-file.js';
import type { Mode } from './union.js';

const READ = ['get', 'list', 'watch'];

const matches = (pattern: string, value: string) => pattern === '*' || pattern === value;

/** A policy that names nobody is for nobody. */
function isFor({ user, group }: Policy, { name, groups }: User): boolean {
  return Boolean(user || group) && (!user || user === name) && (!group || groups.includes(group));
}

function allows(policy: Policy, { user, verb, path, resource }: Attributes): boolean {
  if (!isFor(policy, user) || (policy.readonly && !READ.includes(verb))) return false;
  if (resource) {
    return (
      matches(policy.namespace, resource.namespace) &&
      matches(policy.apiGroup, resource.group) &&
      matches(policy.resource, resource.plural)
    );
  }
  const pattern = policy.nonResourcePath;
  return pattern.endsWith('*') ? path.startsWith(pattern.slice(0, -1)) : path === pattern;
}

const verbsOf = ({ readonly }: Policy) => (readonly ? READ : ['*']);

/** Allows what any of the policies does. */
export function abacMode(policies: readonly Policy[]): Mode {
  return {
    authorize: (attributes) =>
      policies.some((policy) => allows(policy, attributes))
        ? { decision: 'allow' }
        : { decision: 'none', reason: 'No policy matched.' },
    rulesFor(user, namespace) {
      const held = policies.filter((policy) => isFor(policy, user) && matches(policy.namespace, namespace));
      return {
        resourceRules: held
          .filter((policy) => policy.resource)
          .map((policy) => ({
            verbs: verbsOf(policy),
            apiGroups: [policy.apiGroup],
            resources: [policy.resource],
          })),
        nonResourceRules: held
          .filter((policy) => policy.nonResourcePath)
          .map((policy) => ({ verbs: verbsOf(policy), nonResourceURLs: [policy.nonResourcePath] })),
        incomplete: false,
      };
    },
  };
}
