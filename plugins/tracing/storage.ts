import type { Storage } from '../../runtime/storage/storage.js';
import { wrapStorage } from '../../runtime/storage/wrap.js';

type Within = <T>(name: string, key: string, action: () => Promise<T>) => Promise<T>;

/** Reads and writes pass through `within`. All else is the back end's own. */
export function tracedStorage(storage: Storage, within: Within): Storage {
  return wrapStorage(storage, {
    get: (key) => within('Get', key, () => storage.get(key)),
    list: (prefix, range) => within('List', prefix, () => storage.list(prefix, range)),
    count: (prefix, snapshot) => within('Count', prefix, () => storage.count(prefix, snapshot)),
    create: (key, content) => within('Create', key, () => storage.create(key, content)),
    guaranteedUpdate: (key, decide) =>
      within('GuaranteedUpdate', key, () => storage.guaranteedUpdate(key, decide)),
    delete: (key, revision) => within('Delete', key, () => storage.delete(key, revision)),
  });
}
