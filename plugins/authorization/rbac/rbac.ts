import type { Scheme } from '../../../runtime/scheme.js';
import type { Mode } from '../union.js';
import { rbacAuthorizer } from './authorizer.js';
import type { PolicySource } from './stored-policy.js';

/** The RBAC mode, with the default roles and bindings that it starts from. */
export function rbac(policy: PolicySource, schemeOf: () => Scheme): Mode {
  const postStart = async () => (await import('./bootstrap.js')).bootstrapRoles(schemeOf());
  return { ...rbacAuthorizer(policy), plugins: [{ name: 'rbac-bootstrap-roles', postStart }] };
}
