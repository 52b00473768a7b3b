// The headers that pass a proxy.
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';

/** How a browser, which can set no header on a WebSocket, sends its token. */
export const BEARER_PROTOCOL = 'base64url.bearer.authorization.k8s.io.';

/** How the name begins of the cookie that holds a pass to this server's docs. */
export const PASS_COOKIE = '__Secure-docs-';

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

/** A client's headers, without its credentials or whatever it said of who it is. */
export function forwardedHeaders(request: IncomingMessage): OutgoingHttpHeaders {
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
  };
}

/** A client's cookies but for this server's own, for the sites that keep their sessions in them. */
export function foreignCookies({ headers }: IncomingMessage): OutgoingHttpHeaders {
  const all = (headers.cookie ?? '').split(';').map((each) => each.trim());
  const foreign = all.filter((each) => each && !each.startsWith(PASS_COOKIE));
  return foreign.length > 0 ? { cookie: foreign.join('; ') } : {};
}
