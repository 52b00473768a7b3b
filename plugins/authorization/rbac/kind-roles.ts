// The ClusterRoles through which a kind joins `view`, `edit` and `admin`.
import { qualify } from '../../../runtime/errors/status-error.js';
import type { ResourceRegistration, Scheme } from '../../../runtime/scheme.js';
import { aggregateTo, role } from './defaults/notation.js';
import type { PolicyRule, RbacObject } from './objects.js';

const PREFIX = 'kindsmith:aggregate-to-';
const MANAGED_BY = 'app.kubernetes.io/managed-by';
const READING = ['get', 'list', 'watch'];

export const isKindRole = ({ kind, metadata }: RbacObject): boolean =>
  kind === 'ClusterRole' &&
  Boolean(metadata.name?.startsWith(PREFIX)) &&
  metadata.labels?.[MANAGED_BY] === 'kindsmith';

/**
 * Status and other parts are written by roles of their own. Only writers reach a subresource with a kind of
 * its own: an action, a terminal, a port-forward or a proxy.
 */
function rulesFor(group: string, resource: ResourceRegistration, writes: boolean): PolicyRule[] {
  const rule = (path: string, verbs: readonly string[], all: boolean) => ({
    verbs: verbs.filter((verb) => all || READING.includes(verb)),
    apiGroups: [group],
    resources: [path],
  });
  const ofSubresources = (resource.subresources ?? []).flatMap(({ name, kind, verbs }) => {
    const isAction = kind !== undefined && name !== 'scale';
    if (isAction && !writes) return [];
    return rule(`${resource.plural}/${name}`, verbs, writes && kind !== undefined);
  });
  const rules = [rule(resource.plural, resource.verbs, writes), ...ofSubresources];
  return rules.filter(({ verbs }) => verbs.length > 0);
}

/** A role has the rules of every served version of its kind. */
export function kindRoles(scheme: Scheme): RbacObject[] {
  const roles = new Map<string, RbacObject>();
  for (const { group, resources } of scheme.groups.flatMap(({ versions }) => versions)) {
    for (const resource of resources) {
      for (const whole of resource.roles ?? []) {
        const name = `${PREFIX}${whole}:${qualify(resource.plural, group)}`;
        const rules = [...(roles.get(name)?.rules ?? []), ...rulesFor(group, resource, whole !== 'view')];
        const part = role(name, [...new Map(rules.map((rule) => [JSON.stringify(rule), rule])).values()]);
        part.metadata.labels = { [MANAGED_BY]: 'kindsmith', ...aggregateTo(whole) };
        roles.set(name, part);
      }
    }
  }
  return [...roles.values()];
}
