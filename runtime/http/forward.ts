// Passes a request on to another server and its answer back, both as streams.
import type { ClientRequest, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { Http2ServerRequest } from 'node:http2';
import { isIPv6 } from 'node:net';
import type { Duplex, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { StatusError } from '../errors/status-error.js';
import type { Exchange } from './exchange.js';
import { endToEnd, forwardedHeaders } from './forward-headers.js';
import { beginStream, closeSignal, writeChunk } from './respond.js';
import { isUpgrade, switchProtocols } from './upgrade.js';

export interface Outgoing {
  readonly method: string;
  readonly path: string;
  readonly headers: OutgoingHttpHeaders;
  readonly body?: Readable;
  /** Also ends an answer that has begun. */
  readonly signal: AbortSignal;
}

export interface Answer {
  readonly response: IncomingMessage;
  /** The connection, if the server has switched protocols. */
  readonly upgraded?: Duplex;
}

/** What the client is sent. */
export interface Reply {
  readonly status: number;
  readonly headers: Record<string, string[]>;
  readonly body: AsyncIterable<Buffer> | Iterable<Buffer>;
}

/** The next server, and how it is treated. */
export interface Hop {
  /** Escaped, with its query. */
  readonly path: string;
  /** Added to those of the client that may pass. */
  readonly headers: OutgoingHttpHeaders;
  /** Each ends the exchange, as the client's leaving does. */
  readonly endings: readonly AbortSignal[];
  /** Milliseconds within which the answer must begin. */
  readonly patience?: number;
  /** Milliseconds without data that end the exchange, where 0 is never. Without it, a client must keep reading. */
  readonly idleTimeout?: number;
  send(outgoing: Outgoing): Promise<Answer>;
  /** Sees every answer but a switch of protocols. */
  revise(reply: Reply): Reply;
}

/** One exchange under way. */
interface Passage {
  readonly signal: AbortSignal;
  cancel(): void;
  /** Data has passed, in either direction. */
  used(): void;
}

export const serviceUnavailable = (why = 'service unavailable') => new StatusError('ServiceUnavailable', why);

export const authorityOf = ({ host, port }: { host: string; port: number }) =>
  `${isIPv6(host) ? `[${host}]` : host}:${port}`;

export const escapePath = (path: string): string => encodeURI(path).replace(/[?#]/g, encodeURIComponent);

/** Sends the body, if there is one, and resolves once the answer has begun. */
export function answerOf(sent: ClientRequest, body?: Readable): Promise<Answer> {
  if (body) body.pipe(sent);
  else sent.end();
  return new Promise((resolve, reject) => {
    sent.on('error', reject);
    sent.on('response', (response) => resolve({ response }));
    sent.on('upgrade', (response, upgraded, head) => {
      upgraded.on('error', () => {}).unshift(head);
      resolve({ response, upgraded });
    });
  });
}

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

async function ask(ctx: Exchange, hop: Hop, { signal, cancel, used }: Passage): Promise<Answer> {
  const upgrade = isUpgrade(ctx) ? { connection: 'Upgrade', upgrade: ctx.get('upgrade') } : undefined;
  const framing = upgrade ? undefined : framingOf(ctx.req);
  const auditId = ctx.res.getHeader('audit-id');
  const audit = auditId ? { 'audit-id': auditId } : undefined;
  const timer = hop.patience ? setTimeout(cancel, hop.patience) : undefined;
  try {
    return await hop.send({
      method: ctx.method,
      path: hop.path,
      headers: { ...forwardedHeaders(ctx.req), ...hop.headers, ...framing, ...upgrade, ...audit },
      // Paused, or listening would set it flowing before it is piped.
      body: framing && ctx.req.pause().on('data', used),
      signal,
    });
  } catch (error) {
    throw serviceUnavailable(
      `error trying to reach service: ${error instanceof Error ? error.message : error}`,
    );
  } finally {
    clearTimeout(timer);
  }
}

async function relay(ctx: Exchange, response: IncomingMessage, hop: Hop, { signal, used }: Passage) {
  const given = { status: response.statusCode ?? 502, headers: endToEnd(response), body: response };
  if (given.status < 200 || given.status > 599)
    throw serviceUnavailable(`the service answered with the status ${given.status}`);
  const { status, headers, body } = hop.revise(given);
  const fields = Object.entries(headers).map(([name, all]) => [name, all.length > 1 ? all : all[0]]);
  ctx.res.writeHead(status, Object.fromEntries(fields));
  if (!headers['content-length']) beginStream(ctx);
  try {
    for await (const chunk of body) {
      used();
      if (!(await writeChunk(ctx, chunk, signal, hop.idleTimeout !== undefined))) break;
    }
  } catch {
    if (!signal.aborted) throw serviceUnavailable();
  }
  // A watch may end anywhere. Any other answer that is cut short must not look whole.
  if (signal.aborted && ctx.state.info.verb !== 'watch') throw serviceUnavailable();
  ctx.res.end();
}

/** Either side may hang up at any time, which is no failure of this server's. */
async function carry(from: Duplex, to: Duplex, { signal, used }: Passage): Promise<void> {
  from.pipe(to);
  from.on('data', used);
  try {
    await finished(from, { signal });
    // Nobody reads it any more, and yet its end must be seen.
    to.resume();
  } catch {
    to.destroy();
  }
}

async function tunnel(ctx: Exchange, response: IncomingMessage, far: Duplex, passage: Passage) {
  if (!isUpgrade(ctx)) throw serviceUnavailable('the service switched protocols unasked');
  const near = switchProtocols(ctx, response.headers.upgrade ?? '', endToEnd(response));
  await Promise.all([carry(near, far, passage), carry(far, near, passage)]);
  near.destroy();
}

/** Resolves once the exchange is over and all that it held is freed. */
export async function forward(ctx: Exchange, hop: Hop): Promise<void> {
  const controller = new AbortController();
  const cancel = () => controller.abort();
  let idle = hop.idleTimeout ? setTimeout(cancel, hop.idleTimeout) : undefined;
  const passage = { signal: controller.signal, cancel, used: () => void idle?.refresh() };
  const endings = [closeSignal(ctx), ...hop.endings];
  for (const ending of endings) ending.addEventListener('abort', cancel);
  if (endings.some(({ aborted }) => aborted)) cancel();
  let answer: Answer | undefined;
  try {
    answer = await ask(ctx, hop, passage);
    passage.used();
    if (answer.upgraded) await tunnel(ctx, answer.response, answer.upgraded, passage);
    else await relay(ctx, answer.response, hop, passage);
  } finally {
    clearTimeout(idle);
    idle = undefined;
    for (const ending of endings) ending.removeEventListener('abort', cancel);
    // A connection whose answer was read to its end stays open for the next request.
    answer?.response.destroy();
    answer?.upgraded?.destroy();
    ctx.req.unpipe().resume();
  }
}
