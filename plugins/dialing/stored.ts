import type { Resource } from '../../runtime/meta/types.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';

/** An object as it was stored, without loading its kind. `T` is the generated type of its storage version. */
export function storedObject<T extends Resource>({ value, revision }: StoredRecord): T {
  // It passed validation on its way in.
  const object = JSON.parse(value.toString()) as T;
  object.metadata.resourceVersion = String(revision);
  return object;
}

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
