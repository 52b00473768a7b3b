import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { User } from '../../runtime/access.js';
import { BEARER_PROTOCOL } from '../authentication/bearer.js';

const HOP_BY_HOP = /^(:|proxy-|(connection|keep-alive|te|trailer|transfer-encoding|upgrade|http2-settings)$)/;

/** Some servers read an underscore as a hyphen. A cookie may hold a pass to this server. */
const IDENTITY = /^(x[-_]remote[-_]|impersonate[-_]|(authorization|cookie)$)/;

/** The proxy sets these itself. */
const OF_THE_PROXY = ['host', 'content-length', 'expect', 'sec-websocket-protocol'];

const itemsOf = (list = '') => list.split(',').map((item) => item.trim());

/** Those of a message's headers that are not about its connection. */
export function endToEnd({ headers, rawHeaders }: IncomingMessage): Record<string, string[]> {
  const named = new Set(itemsOf(headers.connection?.toLowerCase()));
  const kept = new Map<string, string[]>();
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const name = rawHeaders[index]?.toLowerCase() ?? '';
    if (HOP_BY_HOP.test(name) || named.has(name)) continue;
    kept.set(name, [...(kept.get(name) ?? []), rawHeaders[index + 1] ?? '']);
  }
  return Object.fromEntries(kept);
}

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

/** A client's headers, with the user that it was found to be in place of whatever it said of itself. */
export function forwardedHeaders(request: IncomingMessage, user: User): OutgoingHttpHeaders {
  const all = endToEnd(request);
  const passed = Object.entries(all).filter(([name]) => !IDENTITY.test(name) && !OF_THE_PROXY.includes(name));
  const protocols = itemsOf(request.headers['sec-websocket-protocol']).filter(
    (each) => each && !each.startsWith(BEARER_PROTOCOL),
  );
  const hops = [...(all['x-forwarded-for'] ?? []), request.socket.remoteAddress].filter(Boolean);
  return {
    ...Object.fromEntries(passed),
    ...(protocols.length > 0 && { 'sec-websocket-protocol': protocols.join(', ') }),
    ...(hops.length > 0 && { 'x-forwarded-for': hops.join(', ') }),
    ...identityHeaders(user),
  };
}
