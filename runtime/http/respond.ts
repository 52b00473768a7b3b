// Answers are written straight to Node's response, and `ctx.body` is never sent.
import type { OutgoingHttpHeaders } from 'node:http';
import { Http2ServerResponse } from 'node:http2';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Exchange } from './exchange.js';
import { checkDeadline } from './timed-out.js';

/** Smaller answers are not worth compressing. */
const COMPRESS_FROM_BYTES = 128 * 1024;
/** Smaller answers are sent whole, which costs less. */
const STREAM_FROM_BYTES = 512 * 1024;
/** With less than this unsent, a writer goes on: Node's own mark is below one batch of a busy watch. */
const BACKLOG_BYTES = 256 * 1024;
/** A client that reads nothing for this long is dropped. */
const STALL_LIMIT_MS = 30_000;

/** Throws if the request may no longer be answered so. */
function headOf({ state }: Exchange, status: number, type: string, headers?: OutgoingHttpHeaders) {
  checkDeadline(state);
  if (status < 300) state.beforeSuccess?.();
  return { 'cache-control': 'no-cache, private', 'content-type': type, ...headers };
}

export function writeHead(ctx: Exchange, status: number, type: string, headers?: OutgoingHttpHeaders): void {
  ctx.res.writeHead(status, headOf(ctx, status, type, headers));
}

/**
 * For an answer that is whole. In HTTP/2, Node's `writeHead` leaves room for trailers, and so ends each answer a
 * turn later with an empty frame. An audit has to see it called.
 */
function writeOnlyHead({ res, state }: Exchange, status: number, head: OutgoingHttpHeaders): void {
  if (!(res instanceof Http2ServerResponse) || res.stream.closed || res.stream.destroyed || state.witness)
    return void res.writeHead(status, head);
  res.statusCode = status;
  res.stream.respond(Object.assign({ ':status': status }, res.getHeaders(), head));
}

/** Sends the head of an answer that may go on for ever, and which therefore holds no seat and has no deadline. */
export function beginStream({ res, state }: Exchange): void {
  res.flushHeaders();
  state.releaseSeat?.();
  state.liftDeadline?.();
}

const takesGzip = ({ req }: Exchange) =>
  /(^|,)\s*gzip\s*($|,|;(?!\s*q=0(\.0*)?\s*($|,)))/i.test(String(req.headers['accept-encoding']));

/** Resolves with whether the client is still there, once it is ready for more. `patient` sets no limit. */
export function writeChunk(
  { res, state }: Exchange,
  chunk: Buffer,
  closed: AbortSignal,
  patient = false,
): boolean | Promise<boolean> {
  if (closed.aborted) return false;
  state.sentBytes = (state.sentBytes ?? 0) + chunk.length;
  if (res.write(chunk) || res.writableLength < BACKLOG_BYTES) return true;
  return new Promise((resolve) => {
    const drop = () => res.destroy(new Error('the client stopped reading'));
    const timer = patient ? undefined : setTimeout(drop, STALL_LIMIT_MS);
    function settle() {
      clearTimeout(timer);
      res.off('drain', settle);
      closed.removeEventListener('abort', settle);
      resolve(!closed.aborted);
    }
    res.on('drain', settle);
    closed.addEventListener('abort', settle);
  });
}

/** Aborted once the response has ended or its client has gone. */
export function closeSignal(ctx: Exchange): AbortSignal {
  const controller = new AbortController();
  const abort = () => controller.abort();
  if (ctx.req.aborted || ctx.res.destroyed || ctx.state.timedOut) abort();
  ctx.res.once('close', abort);
  // A response that waits its turn on an HTTP/1.1 connection is never told that the connection closed.
  ctx.req.once('aborted', abort);
  return controller.signal;
}

async function stream(
  ctx: Exchange,
  status: number,
  type: string,
  chunks: AsyncIterable<Buffer> | Buffer[],
  headers?: OutgoingHttpHeaders,
) {
  const closed = closeSignal(ctx);
  async function drain(source: AsyncIterable<Buffer> | Buffer[]) {
    for await (const chunk of source) if (!(await writeChunk(ctx, chunk, closed))) return;
    ctx.res.end();
  }
  if (!takesGzip(ctx)) {
    writeHead(ctx, status, type, headers);
    return drain(chunks);
  }
  writeHead(ctx, status, type, { ...headers, 'content-encoding': 'gzip', vary: 'Accept, Accept-Encoding' });
  await pipeline(chunks, createGzip({ level: 1, chunkSize: 64 * 1024 }), drain).catch((error: unknown) => {
    if (!closed.aborted) throw error;
  });
}

export async function send(
  ctx: Exchange,
  status: number,
  type: string,
  body: Buffer,
  headers?: OutgoingHttpHeaders,
) {
  if (body.length >= COMPRESS_FROM_BYTES && ctx.method !== 'HEAD' && takesGzip(ctx))
    return stream(ctx, status, type, [body], headers);
  writeOnlyHead(ctx, status, headOf(ctx, status, type, { ...headers, 'content-length': body.length }));
  ctx.state.sentBytes = body.length;
  ctx.res.end(body);
}

async function* joined(first: Buffer[], rest: AsyncGenerator<Buffer>) {
  yield* first.splice(0);
  yield* rest;
}

/** Streams with back-pressure. Until enough has come to begin, a failure can still be a Status. */
export async function sendChunks(
  ctx: Exchange,
  status: number,
  type: string,
  chunks: AsyncGenerator<Buffer>,
) {
  const first: Buffer[] = [];
  for (let size = 0; size < STREAM_FROM_BYTES;) {
    const { done, value } = await chunks.next();
    if (done) return send(ctx, status, type, Buffer.concat(first));
    first.push(value);
    size += value.length;
  }
  await stream(ctx, status, type, joined(first, chunks));
}

export function sendText(ctx: Exchange, status: number, text: string): Promise<void> {
  return send(ctx, status, 'text/plain; charset=utf-8', Buffer.from(text), {
    'x-content-type-options': 'nosniff',
  });
}

/** Answers 304 if the client already has this tag. */
export async function sendTagged(
  ctx: Exchange,
  tag: string,
  type: string,
  body: () => Promise<Buffer>,
  headers?: OutgoingHttpHeaders,
) {
  const tagged = { etag: `"${tag}"`, vary: 'Accept', ...headers };
  if (!ctx.get('if-none-match').includes(tagged.etag)) return send(ctx, 200, type, await body(), tagged);
  writeHead(ctx, 304, type, tagged);
  ctx.res.end();
}
