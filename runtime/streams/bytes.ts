import { Readable } from 'node:stream';
import type { Exchange } from '../http/exchange.js';
import { beginStream, writeHead } from '../http/respond.js';
import type { ByteSource } from './hooks.js';
import { asksForWebSocket, type Lifetime } from './wire.js';

/** A stream of buffers, whose closing closes the source. */
function readableOf(source: ByteSource): Readable {
  if (source instanceof Readable && !source.readableObjectMode && !source.readableEncoding) return source;
  const readable = Readable.from(source instanceof Uint8Array ? [source] : source, { objectMode: false });
  // An iterator that waits for data would be closed only once some had come.
  if (source instanceof Readable) readable.once('close', () => source.destroy());
  return readable;
}

function drained({ res }: Exchange, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    function settle() {
      res.off('drain', settle);
      signal.removeEventListener('abort', settle);
      resolve();
    }
    res.on('drain', settle);
    signal.addEventListener('abort', settle);
    if (signal.aborted) settle();
  });
}

/** A reader may pause, as a pager does, for as long as the source may be quiet. */
async function sendOverHttp(ctx: Exchange, source: Readable, { idleTimeout, signal, end }: Lifetime) {
  const idle = idleTimeout > 0 ? setTimeout(end, idleTimeout) : undefined;
  writeHead(ctx, 200, 'text/plain', { 'x-content-type-options': 'nosniff' });
  beginStream(ctx);
  try {
    for await (const chunk of source) {
      idle?.refresh();
      if (!ctx.res.write(chunk)) await drained(ctx, signal);
    }
    ctx.res.end();
  } finally {
    clearTimeout(idle);
  }
}

export async function serveBytes(ctx: Exchange, given: ByteSource | undefined, lifetime: Lifetime) {
  if (given === undefined) {
    return void ctx.res.writeHead(204, { 'cache-control': 'no-cache, private' }).end();
  }
  const source = readableOf(given).on('error', () => {});
  const close = () => source.destroy();
  lifetime.signal.addEventListener('abort', close);
  if (lifetime.signal.aborted) close();
  try {
    if (!asksForWebSocket(ctx)) return await sendOverHttp(ctx, source, lifetime);
    await (await import('./websocket/bytes.js')).sendOverWebSocket(ctx, source, lifetime);
  } catch (error) {
    // A WebSocket is closed before its source's failure is passed on.
    if (!lifetime.signal.aborted || asksForWebSocket(ctx)) throw error;
    // What was cut short must not look whole.
    ctx.res.destroy(new Error('the stream was ended early'));
  } finally {
    close();
  }
}
