import { setImmediate as nextTurn } from 'node:timers/promises';
import { SERVER_USER } from '../../runtime/client/in-process.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { addressOf, prefixOf } from '../../runtime/registry/collection.js';
import type { Store } from '../../runtime/registry/store.js';
import type { Storage } from '../../runtime/storage/storage.js';
import type { Entry } from './catalog.js';

/** So many deletes share a commit, and other requests get their turn in between. */
const BATCH = 200;

async function deleteKey(store: Store, key: string): Promise<void> {
  const request = { user: SERVER_USER, dryRun: false, manager: 'kube-apiserver', warn() {} };
  await store.delete({ ...request, ...addressOf(store.collection, key) }, {}).catch((error: unknown) => {
    if (!(error instanceof StatusError && error.reason === 'NotFound')) throw error;
  });
}

/** An object that cannot be deleted keeps no other from it. The first failure is thrown at the end. */
async function deleteAll(store: Store, prefix: string, signal: AbortSignal): Promise<void> {
  const { storage } = store.collection;
  let failure: PromiseRejectedResult | undefined;
  let after: string | undefined;
  do {
    const page = await storage.list(prefix, { revision: await storage.revision(), after, limit: BATCH });
    const results = await Promise.allSettled(page.records.map(({ key }) => deleteKey(store, key)));
    failure ??= results.find((result) => result.status === 'rejected');
    after = page.next;
    await nextTurn(undefined, { signal });
  } while (after !== undefined);
  if (failure) throw failure.reason;
}

/** Says false if an object has come into being since `revision`, as one can on another replica. */
async function untilEmpty(
  storage: Storage,
  prefix: string,
  revision: number,
  signal: AbortSignal,
): Promise<boolean> {
  let left = await storage.count(prefix, { revision });
  if (left === 0) return true;
  for await (const { changes } of storage.watch(prefix, { after: revision, signal })) {
    if (changes.some(({ previous }) => !previous)) return false;
    left -= changes.filter(({ current }) => !current).length;
    if (left === 0) return true;
  }
  throw new Error('the wait for finalizers was cut short');
}

/** Deletes the objects of a CRD that refuses creates, and resolves once their finalizers have let them go. */
export async function purge(storage: Storage, entry: Entry, signal: AbortSignal): Promise<void> {
  const prefix = prefixOf({ resource: entry.resource, namespaced: false });
  await entry.guard.settled();
  let revision: number;
  do {
    revision = await storage.revision();
    const count = await storage.count(prefix, { revision });
    if (count > 0 && entry.kind) await deleteAll(await entry.kind.store(), prefix, signal);
  } while (!(await untilEmpty(storage, prefix, revision, signal)));
}
