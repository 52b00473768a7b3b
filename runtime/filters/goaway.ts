import { Http2ServerRequest } from 'node:http2';
import type { Filter } from '../http/exchange.js';

export interface GoawayPolicy {
  /** The share of HTTP/2 requests that end their connection. */
  readonly chance: number;
  /** A client whose User-Agent begins with one of these is spared. */
  readonly exemptUserAgents: readonly string[];
}

/**
 * Now and then asks a client to take its next requests to a new connection, and so maybe to another replica.
 *
 * One GOAWAY names the last stream that was taken. Those up to it run to their end, and later ones reach no
 * handler, so a client may send them again. An earlier GOAWAY as a warning would gain nothing: nghttp2
 * ignores new streams after any that Node sends.
 */
export function goaway({ chance, exemptUserAgents }: GoawayPolicy): Filter {
  const isExempt = (agent: string) => exemptUserAgents.some((prefix) => agent.startsWith(prefix));
  return (ctx, next) => {
    if (Math.random() < chance && ctx.req instanceof Http2ServerRequest && !isExempt(ctx.get('user-agent'))) {
      const { session } = ctx.req.stream;
      // Requests that arrived together with this one are taken first.
      setImmediate(() => session?.close());
    }
    return next();
  };
}
