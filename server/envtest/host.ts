// The etcd stand-in's side of the handover: it keeps the data, and runs one API server at a time on it.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { UserError } from '../../runtime/errors/user-error.js';
import type { StorageOptions } from '../../runtime/storage/history-storage.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { type Order, send } from './handover.js';
import { exitCodeOf } from './stand-in.js';

/** A socket's whole path may have 103 bytes on macOS. */
const MAX_TMPDIR_BYTES = 70;

interface Run {
  /** False once it has begun to stop. */
  isWanted: boolean;
  stop(): void;
  readonly done: Promise<number>;
}

/** envtest deletes a folder of its own making when etcd stops, so only one that the test named is written to. */
const isKept = (dataDir: string) => dataDir !== '' && !basename(dataDir).startsWith('k8s_test_framework_');

async function openStore(folder: string | undefined, options: StorageOptions): Promise<Storage> {
  if (folder) return (await import('../../runtime/storage/lmdb.js')).openLmdbStorage(folder, options);
  return (await import('../../runtime/storage/memory.js')).openMemoryStorage(options);
}

function privateSocketPath(): string {
  const parent = Buffer.byteLength(resolve(tmpdir())) > MAX_TMPDIR_BYTES ? '/tmp' : tmpdir();
  const folder = mkdtempSync(resolve(parent, 'kindsmith-etcd-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return join(folder, 'socket');
}

export async function openHost(dataDir = ''): Promise<{ socket: string; close(): Promise<void> }> {
  const folder = isKept(dataDir) ? resolve(dataDir, 'kindsmith') : undefined;
  let store: Storage | undefined;
  let last: Run | undefined;
  const storage = async (options: StorageOptions) => (store ??= await openStore(folder, options));

  async function obey(socket: Socket, text: string): Promise<number | void> {
    if (last?.isWanted)
      throw new UserError('the etcd stand-in serves one API server at a time; use a real etcd for several');
    const print = (line: string) => send(socket, { line });
    const [earlier, stopping] = [last?.done, new AbortController()];
    const stopped = once(stopping.signal, 'abort');
    const serve = async () => {
      await earlier;
      // The other end is this same program.
      const order = JSON.parse(text) as Order;
      process.chdir(order.cwd);
      await (await import('./serve.js')).serveOrder(order, { stopped, print, storage });
    };
    const stop = () => {
      run.isWanted = false;
      stopping.abort();
    };
    const run: Run = { isWanted: true, stop, done: exitCodeOf(serve().finally(stop), print) };
    last = run;
    socket.on('end', stop).on('close', stop);
    return run.done;
  }

  const server = createServer({ allowHalfOpen: true }, (socket) => {
    // A sender that has died is noticed when its connection closes.
    socket.on('error', () => {});
    const lines = createInterface(socket).on('error', () => {});
    lines.once('line', (text) => {
      const outcome = exitCodeOf(obey(socket, text), (line) => send(socket, { line }));
      void outcome.then((code) => send(socket, { code }));
    });
  });
  const socket = privateSocketPath();
  await once(server.listen(socket), 'listening');

  async function close(): Promise<void> {
    server.close();
    last?.stop();
    await last?.done;
    await store?.close();
  }
  return { socket, close };
}
