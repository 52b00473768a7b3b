import type {
  FlowSchemaSpec,
  NonResourcePolicyRule,
  ResourcePolicyRule,
  Subject,
} from '../../generated/definitions/io.k8s.api.flowcontrol.v1/types.js';
import type { Attributes, ResourceAttributes, User } from '../../runtime/access.js';

const allows = (list: readonly string[] | null | undefined, value: string) =>
  !!list && (list[0] === '*' || list.includes(value));

function isSubject({ user, group, serviceAccount }: Subject, { name, groups }: User): boolean {
  if (user) return user.name === '*' || user.name === name;
  if (group) return group.name === '*' || groups.includes(group.name);
  if (!serviceAccount) return false;
  const prefix = `system:serviceaccount:${serviceAccount.namespace}:`;
  return serviceAccount.name === '*' ? name.startsWith(prefix) : name === prefix + serviceAccount.name;
}

function coversResource(
  rule: ResourcePolicyRule,
  { group, plural, subresource, namespace }: ResourceAttributes,
): boolean {
  return (
    allows(rule.apiGroups, group) &&
    allows(rule.resources, subresource ? `${plural}/${subresource}` : plural) &&
    (namespace ? allows(rule.namespaces, namespace) : rule.clusterScope === true)
  );
}

/** A URL covers what lies below it, with or without a final `/*`. */
function coversPath({ nonResourceURLs }: NonResourcePolicyRule, path: string): boolean {
  return !!nonResourceURLs?.some(
    (url) => url === '*' || url === path || path.startsWith(`${url.replace(/\/\*?$/, '')}/`),
  );
}

export function matches({ rules }: FlowSchemaSpec, { user, verb, path, resource }: Attributes): boolean {
  return !!rules?.some(
    ({ subjects, resourceRules, nonResourceRules }) =>
      subjects?.some((subject) => isSubject(subject, user)) &&
      (resource
        ? resourceRules?.some((rule) => allows(rule.verbs, verb) && coversResource(rule, resource))
        : nonResourceRules?.some((rule) => allows(rule.verbs, verb) && coversPath(rule, path))),
  );
}

/** What tells the flows of one schema apart. */
export function distinguisherOf(
  { distinguisherMethod }: FlowSchemaSpec,
  { user, resource }: Attributes,
): string {
  if (!distinguisherMethod) return '';
  return distinguisherMethod.type === 'ByUser' ? user.name : (resource?.namespace ?? '');
}
