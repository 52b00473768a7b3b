import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Lmdb from 'lmdb';
import { errorReason } from '../errors/system-error.js';
import { UserError } from '../errors/user-error.js';
import { DataFolder } from './data-folder.js';
import type { StorageOptions } from './history-storage.js';
import { textKeys } from './lmdb-encoding.js';
import { hasSoundHeader, hasSoundTrees } from './lmdb-file.js';
import { LmdbTables, TABLE_NAMES } from './lmdb-tables.js';
import { RevisionLog } from './revision-log.js';
import type { Storage } from './storage.js';
import type { Tables } from './tables.js';

const ENVIRONMENT = {
  // A commit then resolves only once it is on the disk, and is not readable before.
  overlappingSync: false,
  // The committer makes the batches.
  eventTurnBatching: false,
  // Several objects share a page. With 4 kB pages most would take one each.
  pageSize: 16384,
  // Address space, not memory. Outgrowing it works, but leaves the old mapping resident.
  mapSize: 16 * 1024 ** 3,
  permissionsMode: 0o600,
  keyEncoder: textKeys,
  encoding: 'binary',
} as const;

/** Durable storage in a data folder. Throws `UserError` if the folder is in use, or cannot be used. */
export async function openLmdbStorage(path: string, options?: StorageOptions): Promise<Storage> {
  // The CommonJS entry is one file, and loads in little over half the time. `require` has no types.
  const lmdb = createRequire(import.meta.url)('lmdb') as typeof Lmdb;
  const folder = new DataFolder(path);
  let root: Lmdb.RootDatabase | undefined;
  try {
    const established = folder.prepare();
    checkBeforeOpening(folder, established);
    root = lmdb.open(folder.dataFile, ENVIRONMENT);
    return new RevisionLog(openTables(root, folder, established, options?.startAt), options);
  } catch (error) {
    await root?.close();
    if (error instanceof UserError || !(error instanceof Error)) throw error;
    throw folder.refusal(`cannot be used: ${errorReason(error)}`, error);
  }
}

function checkBeforeOpening(folder: DataFolder, established: boolean): void {
  // Opening it a second time would make the kernel drop this process's locks.
  if (folder.isOwnedByThisProcess()) throw folder.refusal('is in use by another server in this process');
  if (!statSync(folder.dataFile, { throwIfNoEntry: false })?.size) {
    if (established) throw folder.damage('store/data.mdb is missing or empty');
  } else if (!hasSoundHeader(folder.dataFile)) {
    throw folder.damage('store/data.mdb is not a data file');
  }
}

function openTables(
  root: Lmdb.RootDatabase,
  folder: DataFolder,
  established: boolean,
  startAt?: number,
): Tables {
  const claim = claimAlone(root, folder);
  let disown: (() => void) | undefined;
  try {
    if (!hasSoundTrees(folder.dataFile)) throw folder.damage('store/data.mdb is cut short or overwritten');
    if (isForeign(root, claim, established)) {
      throw folder.damage('store/data.mdb was not written by kindsmith');
    }
    disown = folder.markOwned();
    const tables = new LmdbTables(root, disown, startAt);
    if (!established) folder.recordFormat();
    return tables;
  } catch (error) {
    disown?.();
    throw error;
  } finally {
    claim.done();
  }
}

/**
 * Becomes the only reader. lmdb lists its readers, and knows a dead one by a lock that the kernel has
 * released, whatever became of its pid. The write lock makes looking and claiming one step.
 */
function claimAlone(root: Lmdb.RootDatabase, folder: DataFolder): Lmdb.Transaction {
  return root.transactionSync(() => {
    root.readerCheck();
    const pid = /^ *(\d+) /m.exec(root.readerList())?.[1];
    if (pid) throw folder.refusal(`is in use by process ${pid}: stop it, or use another folder`);
    return root.useReadTransaction();
  });
}

/** A store that is not yet established may lack some of its tables. */
function isForeign(root: Lmdb.RootDatabase, transaction: Lmdb.Transaction, established: boolean): boolean {
  const names = [...root.getKeys({ start: '\0', limit: TABLE_NAMES.length + 1, transaction })];
  // lmdb ends the name of a table with NUL.
  const ours = TABLE_NAMES.filter((name) => names.includes(`${name}\0`));
  return ours.length < names.length || (established && ours.length < TABLE_NAMES.length);
}
