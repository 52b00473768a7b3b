// A short way to write roles and bindings.
import { RBAC, type PolicyRule, type RbacObject, type Subject } from '../objects.js';

/** Roles by name. */
export type RoleTable = Readonly<Record<string, readonly PolicyRule[]>>;

export const AUTOUPDATE = 'rbac.authorization.kubernetes.io/autoupdate';

export const aggregateTo = (role: string) => ({ [`${RBAC}/aggregate-to-${role}`]: 'true' });

/** Each argument is a list of words. The core group is `core`. */
export function allow(verbs: string, groups: string, resources: string, names?: string): PolicyRule {
  return {
    verbs: verbs.split(' '),
    apiGroups: groups.split(' ').map((group) => (group === 'core' ? '' : group)),
    resources: resources.split(' '),
    ...(names && { resourceNames: names.split(' ') }),
  };
}

export function allowPaths(verbs: string, paths: string): PolicyRule {
  return { verbs: verbs.split(' '), nonResourceURLs: paths.split(' ') };
}

export const READ = 'get list watch';
export const WRITE = 'create delete deletecollection patch update';
export const RECORD_EVENTS = allow('create patch update', 'core events.k8s.io', 'events');

export const user = (name: string): Subject => ({ kind: 'User', apiGroup: RBAC, name });
export const group = (name: string): Subject => ({ kind: 'Group', apiGroup: RBAC, name });
export const account = (name: string): Subject => ({
  kind: 'ServiceAccount',
  name,
  namespace: 'kube-system',
});

function object(kind: string, name: string, namespace?: string): RbacObject {
  return {
    apiVersion: `${RBAC}/v1`,
    kind: namespace ? kind : `Cluster${kind}`,
    metadata: {
      labels: { 'kubernetes.io/bootstrapping': 'rbac-defaults' },
      name,
      namespace,
      annotations: { [AUTOUPDATE]: 'true' },
    },
  };
}

/** Without a namespace, a ClusterRole. */
export function role(name: string, rules: readonly PolicyRule[], namespace?: string): RbacObject {
  return { ...object('Role', name, namespace), rules: rules.length > 0 ? [...rules] : undefined };
}

/** To a role of the same scope, and by default of the same name. */
export function binding(name: string, subjects: Subject[], namespace?: string, roleName = name): RbacObject {
  return {
    ...object('RoleBinding', name, namespace),
    ...(subjects.length > 0 && { subjects }),
    roleRef: { apiGroup: RBAC, kind: namespace ? 'Role' : 'ClusterRole', name: roleName },
  };
}
