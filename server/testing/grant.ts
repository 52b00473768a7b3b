import { namespaces } from '../../generated/core/v1/client.js';
import * as rbac from '../../generated/rbac.authorization.k8s.io/v1/client.js';
import type { Client } from '../../runtime/client/client.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { quote } from '../../runtime/values/quote.js';
import type { UserOptions } from './users.js';

const apiGroup = 'rbac.authorization.k8s.io';
const metadata = { generateName: 'test-user-' };

async function findRole(client: Client, name: string, namespace: string | undefined) {
  if (namespace && (await rbac.roles(client, namespace).find(name))) return { apiGroup, kind: 'Role', name };
  if (await rbac.clusterRoles(client).find(name)) return { apiGroup, kind: 'ClusterRole', name };
  const inNamespace = namespace ? `, nor such a Role in ${namespace}` : '';
  throw new UserError(`there is no ClusterRole ${quote(name)}${inNamespace}`);
}

/** Writes the bindings that give a user its roles and rules. */
export async function grant(
  client: Client,
  user: string,
  { roles = [], rules = [], namespace }: UserOptions,
): Promise<void> {
  const roleRefs = await Promise.all(roles.map((name) => findRole(client, name, namespace)));
  if (namespace && !(await namespaces(client).find(namespace)))
    await namespaces(client).create({ metadata: { name: namespace } });
  if (rules.length > 0) {
    const role = await rbac.clusterRoles(client).create({ metadata, rules: [...rules] });
    roleRefs.push({ apiGroup, kind: 'ClusterRole', name: role.metadata.name ?? '' });
  }
  for (const roleRef of roleRefs) {
    const binding = { metadata, roleRef, subjects: [{ apiGroup, kind: 'User', name: user }] };
    if (namespace) await rbac.roleBindings(client, namespace).create(binding);
    else await rbac.clusterRoleBindings(client).create(binding);
  }
}
