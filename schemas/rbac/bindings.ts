// The hooks of RoleBindings and ClusterRoleBindings, which differ only in having a namespace.
import { field, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { Subject } from '../../generated/definitions/io.k8s.api.rbac.v1/types.js';
import type { ClusterRoleBinding, RoleBinding } from '../../generated/rbac.authorization.k8s.io/v1/types.js';
import { dnsSubdomain, pathSegment } from '../../runtime/meta/names.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkEach, checkOneOf, checkText } from '../common/checks.js';

type Binding = RoleBinding | ClusterRoleBinding;

const RBAC = 'rbac.authorization.k8s.io';

/** The API group of each kind of subject. */
const SUBJECTS = new Map([
  ['ServiceAccount', ''],
  ['User', RBAC],
  ['Group', RBAC],
]);

export function defaults({ roleRef, subjects = [] }: Binding): void {
  roleRef.apiGroup ||= RBAC;
  for (const subject of subjects) subject.apiGroup ??= SUBJECTS.get(subject.kind);
}

function validateSubject(subject: Subject, path: string, namespaced: boolean): FieldError[] {
  const { kind, name, namespace, apiGroup = '' } = subject;
  const group = SUBJECTS.get(kind);
  const errors = name ? [] : [field.required(`${path}.name`)];
  if (group === undefined) return [...errors, field.notSupported(`${path}.kind`, kind, [...SUBJECTS.keys()])];
  const isAccount = kind === 'ServiceAccount';
  if (isAccount && name) errors.push(...checkText(`${path}.name`, name, dnsSubdomain));
  errors.push(...checkOneOf(`${path}.apiGroup`, apiGroup, [group]));
  if (isAccount && !namespaced && !namespace) errors.push(field.required(`${path}.namespace`));
  return errors;
}

export function validate({ metadata, roleRef, subjects }: Binding): FieldError[] {
  const namespaced = Boolean(metadata.namespace);
  return [
    ...checkOneOf('roleRef.apiGroup', roleRef.apiGroup, [RBAC]),
    ...checkOneOf('roleRef.kind', roleRef.kind, namespaced ? ['Role', 'ClusterRole'] : ['ClusterRole']),
    ...(roleRef.name
      ? checkText('roleRef.name', roleRef.name, pathSegment)
      : [field.required('roleRef.name')]),
    ...checkEach('subjects', subjects, (subject, path) => validateSubject(subject, path, namespaced)),
  ];
}

export function validateUpdate({ roleRef }: Binding, { old }: UpdateContext<Binding>): FieldError[] {
  if (deepEqual(roleRef, old.roleRef)) return [];
  const shown = { APIGroup: roleRef.apiGroup, Kind: roleRef.kind, Name: roleRef.name };
  return [field.invalid('roleRef', shown, 'cannot change roleRef')];
}

export function cells({ roleRef, subjects = [] }: Binding): Cells {
  const all = (wanted: string) =>
    subjects
      .filter(({ kind }) => kind === wanted)
      .map(({ kind, namespace = '', name }) => (kind === 'ServiceAccount' ? `${namespace}/${name}` : name))
      .join(', ');
  return {
    Role: `${roleRef.kind}/${roleRef.name}`,
    Users: all('User'),
    Groups: all('Group'),
    ServiceAccounts: all('ServiceAccount'),
  };
}
