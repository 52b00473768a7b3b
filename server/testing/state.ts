import { ROOT, storedObject, storedRecords } from '../../plugins/stored/objects.js';
import type { Content, Storage, StoredRecord } from '../../runtime/storage/storage.js';

/** Every object, by key and in the order of their writes. A time to live is what was left of it. */
export type State = ReadonlyMap<string, Content>;

export async function capture(storage: Storage, revision: number, now: number): Promise<State> {
  const records = await storedRecords(storage, ROOT, revision);
  return new Map(
    records
      .sort((a, b) => a.revision - b.revision)
      .map(({ key, value, fingerprint, claims, expires }) => {
        const ttl = expires && Math.max(Math.ceil((expires - now) / 1000), 1);
        return [key, { value, fingerprint, claims, ttl }];
      }),
  );
}

/** Watchers are never shown an update that no client could make, and two objects never want one claim at once. */
function canBecome(record: StoredRecord, wanted: Content): boolean {
  if (record.value.equals(wanted.value)) return true;
  const [from, to] = [storedObject(record).metadata, storedObject({ ...record, ...wanted }).metadata];
  return (
    from.uid === to.uid &&
    (!from.deletionTimestamp || Boolean(to.deletionTimestamp)) &&
    (record.claims ?? []).every((claim) => wanted.claims?.includes(claim))
  );
}

/** Writes the differences straight to storage, past finalizers and admission. */
export async function restore(storage: Storage, state: State): Promise<void> {
  const records = await storedRecords(storage, ROOT, await storage.revision());
  const strays = records.filter((record) => {
    const wanted = state.get(record.key);
    return !wanted || !canBecome(record, wanted);
  });
  await Promise.all(strays.map(({ key }) => storage.guaranteedUpdate(key, async () => 'delete')));
  await Promise.all(
    [...state].map(([key, wanted]) =>
      storage.guaranteedUpdate(key, async (current) =>
        current?.value.equals(wanted.value) && wanted.ttl === undefined ? 'keep' : wanted,
      ),
    ),
  );
}
