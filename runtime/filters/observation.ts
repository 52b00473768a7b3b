import { StatusError } from '../errors/status-error.js';
import type { Exchange, Filter } from '../http/exchange.js';
import type { Logger, Verbosity } from '../logger.js';
import { secondsSince } from '../metrics/metrics.js';
import { verbOf } from '../metrics/request-labels.js';
import type { RequestMetrics } from '../metrics/requests.js';

const REQUEST_LOG_LEVEL = 3;
const LONGEST_TEXT = 2048;

/** The value of any other parameter may be a secret, as a command's arguments or a proxied query may. */
const SHOWN_PARAMETERS = new Set(
  `allowWatchBookmarks container dryRun fieldManager fieldSelector fieldValidation follow force
  gracePeriodSeconds labelSelector limit pretty propagationPolicy resourceVersion resourceVersionMatch
  sendInitialEvents timeout timeoutSeconds watch`.split(/\s+/),
);

function uriOf({ path, state }: Exchange): string {
  const { query } = state.info;
  const shown = new URLSearchParams([...query].filter(([name]) => SHOWN_PARAMETERS.has(name)));
  const parts = [shown.toString(), shown.size < query.size ? '...' : ''].filter(Boolean);
  return parts.length > 0 ? `${path}?${parts.join('&')}` : path;
}

const peerOf = ({ req: { socket } }: Exchange) =>
  socket?.remoteAddress ? `${socket.remoteAddress}:${socket.remotePort}` : '';

/** Counts each request, and from verbosity 3 logs it, once it has ended. */
export function observation(requests: RequestMetrics, logger: Logger, verbosity: Verbosity): Filter {
  return async (ctx, next) => {
    const start = performance.now();
    // A stream that has closed no longer knows its peer.
    const srcIP = verbosity.level >= REQUEST_LOG_LEVEL ? peerOf(ctx) : '';
    let failure: number | undefined;
    const end = requests.begin(ctx);
    try {
      await next();
    } catch (error) {
      if (!ctx.res.headersSent) failure = StatusError.from(error).code;
      throw error;
    } finally {
      const resp = failure ?? ctx.res.statusCode;
      const seconds = secondsSince(start);
      end(resp, seconds);
      if (verbosity.level >= REQUEST_LOG_LEVEL) {
        logger.info('HTTP', {
          verb: verbOf(ctx),
          URI: uriOf(ctx).slice(0, LONGEST_TEXT),
          latency: `${(seconds * 1000).toFixed(3)}ms`,
          userAgent: ctx.get('user-agent').slice(0, LONGEST_TEXT),
          'audit-ID': String(ctx.res.getHeader('audit-id') ?? '').slice(0, LONGEST_TEXT),
          srcIP,
          resp,
        });
      }
    }
  };
}
