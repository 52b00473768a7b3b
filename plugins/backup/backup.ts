import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Exchange } from '../../runtime/http/exchange.js';
import { beginStream, closeSignal, writeChunk, writeHead } from '../../runtime/http/respond.js';
import type { StoredRecord } from '../../runtime/storage/storage.js';
import { slicesOf } from '../stored/objects.js';
import { encodeBackup, type BackedUp } from './format.js';
import type { AtRest } from './paths.js';

/** What remains of a record's time to live. One that is overdue gets a last second. */
export function remainingTtl({ expires }: StoredRecord): number | undefined {
  return expires === undefined ? undefined : Math.max(1, Math.ceil((expires - Date.now()) / 1000));
}

async function* recordsAt(atRest: AtRest, revision: number): AsyncGenerator<BackedUp[]> {
  const outside = new Map(atRest.credentials().map((record) => [record.key, record]));
  yield [...outside.values()];
  for await (const records of slicesOf(atRest.storage, '/', revision)) {
    yield records
      .filter(({ key }) => !outside.has(key))
      .map((record) => ({ ...record, ttl: remainingTtl(record) }));
  }
}

/** Reads no faster than the client does. A failure breaks the stream off before its end is written. */
export async function sendBackup(ctx: Exchange, atRest: AtRest): Promise<void> {
  const head = { revision: await atRest.storage.revision(), time: new Date().toISOString() };
  const closed = closeSignal(ctx);
  writeHead(ctx, 200, 'application/gzip', { 'cache-control': 'no-store' });
  beginStream(ctx);
  async function drain(chunks: AsyncIterable<Buffer>) {
    for await (const chunk of chunks) if (!(await writeChunk(ctx, chunk, closed))) return;
    ctx.res.end();
  }
  const bytes = encodeBackup(head, recordsAt(atRest, head.revision));
  await pipeline(bytes, createGzip({ chunkSize: 64 * 1024 }), drain).catch((error: unknown) => {
    if (!closed.aborted) throw error;
  });
}
