import { timingSafeEqual } from 'node:crypto';
import { PRIVILEGED_GROUP, type User } from '../../runtime/access.js';

export const ADMINISTRATOR: User = { name: 'admin', groups: [PRIVILEGED_GROUP, 'system:authenticated'] };

/** Tells the administrator's bearer token, in a time that says nothing of its content. */
export function adminTokenTest(token: string): (sent: string) => boolean {
  const expected = Buffer.from(token);
  return (sent) => {
    const actual = Buffer.from(sent);
    return actual.length === expected.length && timingSafeEqual(actual, expected);
  };
}
