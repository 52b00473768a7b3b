// The user that a ServiceAccount is.
import type { User } from '../../runtime/access.js';
import type { AccountClaim } from './settings.js';

export const usernameOf = ({ namespace, serviceaccount }: AccountClaim): string =>
  `system:serviceaccount:${namespace}:${serviceaccount.name}`;

/** `id` is that of the token. */
export function userOf(account: AccountClaim, id?: string): User {
  const { namespace, serviceaccount, pod, node } = account;
  const extras = Object.entries({
    'credential-id': id && `JTI=${id}`,
    'node-name': node?.name,
    'node-uid': node?.uid,
    'pod-name': pod?.name,
    'pod-uid': pod?.uid,
  }).flatMap(([key, value]) => (value ? [[`authentication.kubernetes.io/${key}`, [value]] as const] : []));
  return {
    name: usernameOf(account),
    uid: serviceaccount.uid,
    groups: ['system:serviceaccounts', `system:serviceaccounts:${namespace}`],
    ...(extras.length > 0 && { extra: Object.fromEntries(extras) }),
  };
}
