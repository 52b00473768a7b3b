import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Lmdb from 'lmdb';
import { LmdbTables } from './lmdb-tables.js';
import { RevisionLog, type StorageOptions } from './revision-log.js';
import type { Storage } from './storage.js';

const ENVIRONMENT = {
  // A commit then resolves only once it is on the disk.
  overlappingSync: false,
  eventTurnBatching: false,
  pageSize: 8192,
  // Address space, not memory. It grows when it is full.
  mapSize: 16 * 1024 ** 3,
  permissionsMode: 0o600,
  encoding: 'binary',
} as const;

/** Durable storage in a data folder, which one process at a time may use. */
export async function openLmdbStorage(folder: string, options?: StorageOptions): Promise<Storage> {
  mkdirSync(join(folder, 'store'), { recursive: true, mode: 0o700 });
  // The CommonJS entry is one file, and loads in little over half the time.
  const lmdb = createRequire(import.meta.url)('lmdb') as typeof Lmdb;
  const root = lmdb.open(join(folder, 'store', 'data.mdb'), ENVIRONMENT);
  return new RevisionLog(new LmdbTables(root), options);
}
