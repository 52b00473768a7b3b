import type { OutgoingHttpHeaders } from 'node:http';
import type { User } from '../../runtime/access.js';
import { inHeaderName, inUtf8 } from '../../runtime/client/header-text.js';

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
