// What plugins read from storage itself, so that they load no kind until they write to it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parseStoredJson } from '../../runtime/codecs/json.js';
import type { ApiObject, ObjectMeta, Resource } from '../../runtime/meta/types.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';

export const ROOT = '/registry/';

const SLICE = 256;
const DELETION_TIMESTAMP = Buffer.from('"deletionTimestamp"');

/** `prefix` is that of the whole resource. `namespace` is empty for an object of the cluster. */
export function splitKey(key: string): { prefix: string; namespace: string; name: string } {
  const start = key.indexOf('/', key.indexOf('/', ROOT.length) + 1) + 1;
  const last = key.lastIndexOf('/');
  return { prefix: key.slice(0, start), namespace: key.slice(start, last), name: key.slice(last + 1) };
}

/** The object in its storage version, whose generated type is `T`. */
export function storedObject<T extends Resource = ApiObject>({ value, revision }: StoredRecord): T {
  // Only a store writes these bytes.
  const object = parseStoredJson(value.toString()) as Resource as T;
  object.metadata.resourceVersion = String(revision);
  return object;
}

export async function readStored<T extends Resource = ApiObject>(storage: Storage, key: string) {
  const record = await storage.get(key);
  return record && storedObject<T>(record);
}

/** Parses only bytes that could say so. */
export function isDeleting(record: StoredRecord): boolean {
  return (
    record.value.includes(DELETION_TIMESTAMP) && Boolean(storedObject(record).metadata.deletionTimestamp)
  );
}

/** Whether an object has been deleted, and now waits for a finalizer or for its grace period. */
export function lingers({ deletionTimestamp, finalizers, deletionGracePeriodSeconds }: ObjectMeta): boolean {
  return Boolean(deletionTimestamp && (finalizers?.length || deletionGracePeriodSeconds));
}

/** The records of one revision, by default the latest. Other work gets a turn between slices. */
export async function* slicesOf(storage: Storage, prefix: string, at?: number) {
  const revision = at ?? (await storage.revision());
  for (let after: string | undefined; ; await nextTurn()) {
    const { records, next } = await storage.list(prefix, { revision, after, limit: SLICE });
    yield records;
    if (next === undefined) return;
    after = next;
  }
}

export async function readAll<T extends Resource>(storage: Storage, prefix: string): Promise<T[]> {
  const objects: T[] = [];
  for await (const records of slicesOf(storage, prefix)) objects.push(...records.map(storedObject<T>));
  return objects;
}

/** The records of one revision, for a caller that needs them all at once. */
export async function storedRecords(
  storage: Storage,
  prefix: string,
  revision: number,
): Promise<StoredRecord[]> {
  const pages: (readonly StoredRecord[])[] = [];
  let after: string | undefined;
  do {
    const page = await storage.list(prefix, { revision, after });
    pages.push(page.records);
    after = page.next;
  } while (after !== undefined);
  return pages.flat();
}
