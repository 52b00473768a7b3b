import type { UserInfo } from '../../generated/definitions/io.k8s.api.authentication.v1/types.js';
import type { User } from '../../runtime/access.js';

export function userInfoOf({ name, uid, groups, extra = {} }: User): UserInfo {
  const extras = Object.entries(extra).map(([key, values]) => [key, [...values]]);
  return { username: name, uid, groups: [...groups], extra: Object.fromEntries(extras) };
}
