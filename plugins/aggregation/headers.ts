import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { User } from '../../runtime/access.js';

const HOP_BY_HOP = /^(:|proxy-|(connection|keep-alive|te|trailer|transfer-encoding|upgrade|http2-settings)$)/;

/** Some servers read an underscore as a hyphen. A cookie may hold a pass to this server. */
const IDENTITY = /^(x[-_]remote[-_]|impersonate[-_]|(authorization|cookie)$)/;

/** The proxy sets these itself. */
const OF_THE_PROXY = ['host', 'content-length', 'expect', 'sec-websocket-protocol'];

/** How a browser, which can set no header on a WebSocket, sends its token. */
const BEARER_PROTOCOL = 'base64url.bearer.authorization.k8s.io.';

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

export function identityHeaders({ name, groups }: User): OutgoingHttpHeaders {
  return { 'x-remote-user': inUtf8(name), 'x-remote-group': groups.map(inUtf8) };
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
