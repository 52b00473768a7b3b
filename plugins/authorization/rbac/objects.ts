// The four kinds of RBAC, as far as they are alike.
import type { PolicyRule, Subject } from '../../../generated/definitions/io.k8s.api.rbac.v1/types.js';
import type { ClusterRole, RoleBinding } from '../../../generated/rbac.authorization.k8s.io/v1/types.js';
import type { Scheme } from '../../../runtime/scheme.js';

export type { PolicyRule, Subject };

export const RBAC = 'rbac.authorization.k8s.io';
export const RBAC_KEYS = `/registry/${RBAC}/`;

const KINDS = ['ClusterRole', 'ClusterRoleBinding', 'Role', 'RoleBinding'] as const;

/** A role or a binding. Only a binding has a `roleRef`. */
export type RbacObject = { apiVersion: string; kind: string } & Pick<
  ClusterRole,
  'metadata' | 'rules' | 'aggregationRule'
> &
  Partial<Pick<RoleBinding, 'roleRef' | 'subjects'>>;

export const pluralOf = (kind: string): string => `${kind.toLowerCase()}s`;

export const isRbacPlural = (plural: string): boolean => KINDS.map(pluralOf).includes(plural);

export const storageKey = (kind: string, namespace: string, name: string): string =>
  `${RBAC_KEYS}${pluralOf(kind)}/${kind.startsWith('Cluster') ? '' : `${namespace}/`}${name}`;

export const keyOfObject = ({ kind, metadata: { namespace = '', name = '' } }: RbacObject): string =>
  storageKey(kind, namespace, name);

/** Empty for any other resource, such as one that a CRD has added to the group. */
export const kindAt = (key: string): string =>
  KINDS.find((kind) => key.startsWith(`${RBAC_KEYS}${pluralOf(kind)}/`)) ?? '';

/** Which of the four `--runtime-config` has left on. */
export function servedKinds(scheme: Scheme): Set<string> {
  return new Set(KINDS.filter((kind) => scheme.isFixed({ group: RBAC, plural: pluralOf(kind) })));
}
