import type { Storage } from './storage.js';

/** Storage with some methods of its own. The others pass straight through. */
export function wrapStorage(storage: Storage, own: Partial<Storage>): Storage {
  return {
    catchUp: storage.catchUp?.bind(storage),
    revision: () => storage.revision(),
    get: (key) => storage.get(key),
    holderOf: (claim) => storage.holderOf(claim),
    list: (prefix, range) => storage.list(prefix, range),
    count: (prefix, snapshot) => storage.count(prefix, snapshot),
    create: (key, content) => storage.create(key, content),
    guaranteedUpdate: (key, decide) => storage.guaranteedUpdate(key, decide),
    delete: (key, revision) => storage.delete(key, revision),
    watch: (prefix, range) => storage.watch(prefix, range),
    compact: (revision) => storage.compact(revision),
    close: () => storage.close(),
    ...own,
  };
}
