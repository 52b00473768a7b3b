import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { Http2ServerRequest } from 'node:http2';
import type { Duplex } from 'node:stream';
import { finished } from 'node:stream/promises';
import { StatusError } from '../../runtime/errors/status-error.js';
import type { Exchange } from '../../runtime/http/exchange.js';
import type { RequestInfo } from '../../runtime/http/request-info.js';
import { beginStream, closeSignal, sendText, writeChunk } from '../../runtime/http/respond.js';
import { isUpgrade, switchProtocols } from '../../runtime/http/upgrade.js';
import type { Answer, Connection } from './connection.js';
import { endToEnd, forwardedHeaders } from './headers.js';

/** How long an answer may take to begin. */
const PATIENCE_MS = 60_000;

export const serviceUnavailable = (why = 'service unavailable') => new StatusError('ServiceUnavailable', why);

/** Always explicit, as Node would send the body of a GET or a DELETE unframed, to be read as another request. */
function framingOf(request: IncomingMessage): OutgoingHttpHeaders | undefined {
  const length = request.headers['content-length'];
  if (length !== undefined) return { 'content-length': length };
  const hasBody =
    request instanceof Http2ServerRequest
      ? !request.stream.endAfterHeaders
      : request.headers['transfer-encoding'];
  return hasBody ? { 'transfer-encoding': 'chunked' } : undefined;
}

/** Spelt anew from what was authorized, so that no other parser reads it differently, as some do a `\` or a `;`. */
function urlOf({ path, query }: RequestInfo): string {
  const escaped = encodeURI(path).replace(/[?#;]/g, encodeURIComponent);
  return query.size > 0 ? `${escaped}?${query}` : escaped;
}

async function ask(ctx: Exchange, connection: Connection, cancel: AbortController): Promise<Answer> {
  const upgrade = isUpgrade(ctx) ? { connection: 'Upgrade', upgrade: ctx.get('upgrade') } : undefined;
  const framing = upgrade ? undefined : framingOf(ctx.req);
  const auditId = ctx.res.getHeader('audit-id');
  const audit = auditId ? { 'audit-id': auditId } : undefined;
  const timer = setTimeout(() => cancel.abort(), PATIENCE_MS);
  try {
    return await connection.send({
      method: ctx.method,
      path: urlOf(ctx.state.info),
      headers: { ...forwardedHeaders(ctx.req, ctx.state.user), ...framing, ...upgrade, ...audit },
      body: framing && ctx.req,
      signal: cancel.signal,
    });
  } catch (error) {
    throw serviceUnavailable(
      `error trying to reach service: ${error instanceof Error ? error.message : error}`,
    );
  } finally {
    clearTimeout(timer);
  }
}

async function relay(ctx: Exchange, response: IncomingMessage, cancelled: AbortSignal): Promise<void> {
  const { statusCode = 502 } = response;
  if (statusCode >= 300 && statusCode < 400 && response.headers.location)
    return sendText(ctx, 502, 'the backend attempted to redirect this request, which is not permitted\n');
  const headers = Object.entries(endToEnd(response)).map(([name, values]) => [
    name,
    values.length > 1 ? values : values[0],
  ]);
  ctx.res.writeHead(statusCode, Object.fromEntries(headers));
  ctx.respond = false;
  if (!response.headers['content-length']) beginStream(ctx);
  try {
    for await (const chunk of response) if (!(await writeChunk(ctx, chunk, cancelled))) break;
  } catch {
    if (!cancelled.aborted) throw serviceUnavailable();
  }
  // A watch may end anywhere. Any other answer that is cut short must not look whole.
  if (cancelled.aborted && ctx.state.info.verb !== 'watch') throw serviceUnavailable();
  ctx.res.end();
}

/** Either side may hang up at any time, which is no failure of this server's. */
async function carry(from: Duplex, to: Duplex, signal: AbortSignal): Promise<void> {
  from.pipe(to);
  try {
    await finished(from, { signal });
    // Nobody reads it any more, and yet its end must be seen.
    to.resume();
  } catch {
    to.destroy();
  }
}

async function tunnel(ctx: Exchange, response: IncomingMessage, far: Duplex, signal: AbortSignal) {
  if (!isUpgrade(ctx)) throw serviceUnavailable('the service switched protocols unasked');
  const near = switchProtocols(ctx, response.headers.upgrade ?? '', endToEnd(response));
  await Promise.all([carry(near, far, signal), carry(far, near, signal)]);
  near.destroy();
}

/** Passes a request on and its answer back, both as streams. */
export async function proxy(ctx: Exchange, connection: Connection): Promise<void> {
  const cancel = new AbortController();
  const abort = () => cancel.abort();
  const isLong = ctx.state.info.verb === 'watch' || isUpgrade(ctx);
  const endings = [closeSignal(ctx), connection.closed, ...(isLong ? ctx.state.endings : [])];
  for (const ending of endings) ending.addEventListener('abort', abort);
  if (endings.some(({ aborted }) => aborted)) abort();
  let answer: Answer | undefined;
  try {
    answer = await ask(ctx, connection, cancel);
    if (answer.upgraded) await tunnel(ctx, answer.response, answer.upgraded, cancel.signal);
    else await relay(ctx, answer.response, cancel.signal);
  } finally {
    for (const ending of endings) ending.removeEventListener('abort', abort);
    // A connection whose answer was read to its end stays open for the next request.
    answer?.response.destroy();
    answer?.upgraded?.destroy();
    ctx.req.unpipe().resume();
  }
}
