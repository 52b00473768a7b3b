import type { Exchange } from '../../runtime/http/exchange.js';
import { escapePath, forward, type Reply } from '../../runtime/http/forward.js';
import type { RequestInfo } from '../../runtime/http/request-info.js';
import { isUpgrade } from '../../runtime/http/upgrade.js';
import type { Connection } from './connection.js';
import { identityHeaders } from './headers.js';

/** How long an answer may take to begin. */
const PATIENCE_MS = 60_000;

/** Spelt anew from what was authorized, so that no other parser reads it differently, as some do a `\` or a `;`. */
function urlOf({ path, query }: RequestInfo): string {
  const escaped = escapePath(path).replaceAll(';', '%3B');
  return query.size > 0 ? `${escaped}?${query}` : escaped;
}

function refuseRedirect(reply: Reply): Reply {
  if (reply.status < 300 || reply.status >= 400 || !reply.headers.location?.[0]) return reply;
  const text = Buffer.from('the backend attempted to redirect this request, which is not permitted\n');
  const headers = {
    'cache-control': ['no-cache, private'],
    'content-type': ['text/plain; charset=utf-8'],
    'content-length': [String(text.length)],
    'x-content-type-options': ['nosniff'],
  };
  return { status: 502, headers, body: [text] };
}

/** Passes a request on to an extension server, in the name of the user that it was found to come from. */
export function proxy(ctx: Exchange, connection: Connection): Promise<void> {
  const { info, user, endings, traceHeaders } = ctx.state;
  const isLong = info.verb === 'watch' || isUpgrade(ctx);
  return forward(ctx, {
    path: urlOf(info),
    // The caller's `tracestate` must not stay beside another `traceparent`.
    headers: { ...identityHeaders(user), ...(traceHeaders && { tracestate: [], ...traceHeaders }) },
    endings: [connection.closed, ...(isLong ? endings : [])],
    patience: PATIENCE_MS,
    send: (outgoing) => connection.send(outgoing),
    revise: refuseRedirect,
  });
}
