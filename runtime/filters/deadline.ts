import { Http2ServerRequest } from 'node:http2';
import { badRequest } from '../errors/status-error.js';
import type { Deadlines } from '../http/deadlines.js';
import type { Exchange, Filter } from '../http/exchange.js';
import { isLongRunning, type RequestInfo } from '../http/request-info.js';
import { writeHead } from '../http/respond.js';
import { timedOut } from '../http/timed-out.js';
import { parseDuration } from '../values/duration.js';
import { quote } from '../values/quote.js';

export interface Timeouts {
  /** In milliseconds, for every request that is not long-running. */
  readonly request: number;
  /** A watch that sets no limit lasts between this and twice this. Zero is for ever. */
  readonly minWatchSeconds: number;
}

/** With more than this still to be sent, a request is under way although its handler is done. */
const BACKLOG_BYTES = 64 * 1024;
/** How long a client that is still sending has to read the answer before its stream is reset. */
const LINGER_MS = 1000;

/** In the words of Go's `time` package. */
function durationFault(text: string): string {
  const terms = /(\d+\.?\d*|\.\d+)([^\d.]*)/gy;
  for (const [, , unit = ''] of text.replace(/^[+-]/, '').matchAll(terms)) {
    if (!unit) return `missing unit in duration ${quote(text)}`;
    if (parseDuration(`1${unit}`) === undefined)
      return `unknown unit ${quote(unit)} in duration ${quote(text)}`;
  }
  return `invalid duration ${quote(text)}`;
}

/** In milliseconds. A client can only shorten its time. */
function timeoutOf({ query, target }: RequestInfo, longest: number): number {
  const text = query.get('timeout');
  if (!text) return longest;
  const nanoseconds = parseDuration(text);
  if (nanoseconds !== undefined)
    return nanoseconds > 0 ? Math.min(Number(nanoseconds) / 1e6, longest) : longest;
  // A kind's own stream may have an option of this name.
  if (target && !['', 'status', 'scale'].includes(target.subresource)) return longest;
  throw badRequest(`invalid timeout specified in the request URL - time: ${durationFault(text)}`);
}

/** Whatever the client accepts, as kube-apiserver sends it. */
function sendTimeout(ctx: Exchange): void {
  const status = timedOut().toStatus();
  const { message, reason, code } = status;
  const body = `${JSON.stringify({ metadata: {}, status: 'Failure', message, reason, details: {}, code })}\n`;
  ctx.state.witness?.concluded(status);
  const { req, res } = ctx;
  if (!req.complete) {
    if (req instanceof Http2ServerRequest) setTimeout(() => req.stream.close(), LINGER_MS).unref();
    else res.shouldKeepAlive = false;
  }
  writeHead(ctx, 504, 'text/plain; charset=utf-8', { 'content-length': body.length });
  res.end(body);
}

/** Ends the exchange. Its handler may run on, but can neither store nor answer anything. */
function giveUp(ctx: Exchange): void {
  if (ctx.res.headersSent) ctx.res.destroy(timedOut());
  else sendTimeout(ctx);
  ctx.state.timedOut = true;
  // Whatever waits for the body, a seat or another server stops as it would if the client had left.
  ctx.req.emit('aborted');
}

/** Bounds every request that is not long-running, and keeps it in `deadlines` while it is under way. */
export function deadline(deadlines: Deadlines, { request, minWatchSeconds }: Timeouts): Filter {
  return (ctx, next) => {
    const { state, res } = ctx;
    state.minWatchSeconds = minWatchSeconds;
    if (isLongRunning(state.info)) return next();
    const timeout = timeoutOf(state.info, request);
    if (timeout < 1) return sendTimeout(ctx);
    return new Promise<void>((resolve, reject) => {
      const lift = deadlines.add({
        due: performance.now() + timeout,
        expire() {
          giveUp(ctx);
          lift();
          resolve();
        },
      });
      state.liftDeadline = lift;
      next().then(
        () => {
          if (res.writableLength > BACKLOG_BYTES && ctx.req.socket.writable) res.once('close', lift);
          else lift();
          resolve();
        },
        (error: unknown) => {
          lift();
          if (state.timedOut) state.logFailure?.(error);
          else reject(error);
        },
      );
    });
  };
}
