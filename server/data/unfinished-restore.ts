import { join } from 'node:path';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Storage } from '../../runtime/storage/storage.js';
import type { ServerConfig } from '../options.js';

/** The first key that a restore writes, and which it deletes last. */
export const UNFINISHED_RESTORE = '/restore/unfinished';

/** A restore starts from the clock in microseconds. No store comes this far by counting its writes. */
const RESTORED_REVISIONS = 1e15;

async function isUnfinished(storage: Storage): Promise<boolean> {
  if (await storage.get(UNFINISHED_RESTORE)) return true;
  // A restore can also end between raising the revision and writing its first key.
  const revision = await storage.revision();
  if (revision < RESTORED_REVISIONS) return false;
  // A page of deleted keys is empty too, but is not the last.
  const { records, next } = await storage.list('/', { revision, limit: 1 });
  return records.length === 0 && next === undefined;
}

/** Gives the refusal of a store that holds only part of a backup. */
export async function unfinishedRestore(
  storage: Storage,
  { etcd, dataDir = '' }: ServerConfig,
): Promise<UserError | undefined> {
  if (!(await isUnfinished(storage))) return undefined;
  const remedy = etcd
    ? `delete etcd's keys that begin with ${etcd.prefix.replace(/\/+$/, '')}/`
    : `remove ${join(dataDir, 'store')}`;
  return new UserError(
    `a restore into this store has not finished; if it was interrupted, ${remedy} and restore again`,
  );
}
