import type { OutgoingHttpHeaders } from 'node:http';
import type { User } from '../../runtime/access.js';

/** Node writes each character of a header as one byte. */
const inUtf8 = (text: string) => Buffer.from(text).toString('latin1');

/** Capitals are escaped too, since a header's name loses its case. */
const inHeaderName = (key: string) =>
  key.replace(/[^a-z0-9._-]/gu, (found) => Buffer.from(found).toString('hex').replace(/../g, '%$&'));

export function identityHeaders({ name, uid, groups, extra = {} }: User): OutgoingHttpHeaders {
  const extras = Object.entries(extra).map(([key, values]) => [
    `x-remote-extra-${inHeaderName(key)}`,
    values.map(inUtf8),
  ]);
  return {
    'x-remote-user': inUtf8(name),
    ...(uid && { 'x-remote-uid': inUtf8(uid) }),
    'x-remote-group': groups.map(inUtf8),
    ...Object.fromEntries(extras),
  };
}
