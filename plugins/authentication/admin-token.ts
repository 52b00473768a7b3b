import { timingSafeEqual } from 'node:crypto';
import { PRIVILEGED_GROUP, type Authenticator, type User } from '../../runtime/access.js';

export const ADMINISTRATOR: User = { name: 'admin', groups: [PRIVILEGED_GROUP, 'system:authenticated'] };
const ANONYMOUS: User = { name: 'system:anonymous', groups: ['system:unauthenticated'] };

/** Knows the administrator's bearer token. A request with no token is anonymous, and one with another is refused. */
export function adminTokenOrAnonymous(token: string): Authenticator {
  const expected = Buffer.from(token);
  return ({ headers }) => {
    const sent = /^bearer +(\S+)/i.exec(headers.authorization ?? '')?.[1];
    if (sent === undefined) return ANONYMOUS;
    const actual = Buffer.from(sent);
    return actual.length === expected.length && timingSafeEqual(actual, expected) ? ADMINISTRATOR : undefined;
  };
}
