import type { Scheme } from '../../../runtime/scheme.js';
import type { Mode } from '../union.js';
import { rbacAuthorizer } from './authorizer.js';
import type { PolicySource } from './stored-policy.js';

/** The RBAC mode, with the default roles and bindings that it starts from. */
export function rbac(policy: PolicySource, schemeOf: () => Scheme, hasRoles = false): Mode {
  async function postStart(): Promise<void> {
    if (!hasRoles) await (await import('./bootstrap.js')).bootstrapRoles(schemeOf());
  }
  return { ...rbacAuthorizer(policy), plugins: [{ name: 'rbac-bootstrap-roles', postStart }] };
}
