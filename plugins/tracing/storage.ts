import type { Storage } from '../../runtime/storage/storage.js';

type Within = <T>(name: string, key: string, action: () => Promise<T>) => Promise<T>;

/** Reads and writes pass through `within`. All else is the back end's own. */
export function tracedStorage(storage: Storage, within: Within): Storage {
  const traced: Partial<Storage> = {
    get: (key) => within('Get', key, () => storage.get(key)),
    list: (prefix, range) => within('List', prefix, () => storage.list(prefix, range)),
    count: (prefix, snapshot) => within('Count', prefix, () => storage.count(prefix, snapshot)),
    create: (key, content) => within('Create', key, () => storage.create(key, content)),
    guaranteedUpdate: (key, decide) =>
      within('GuaranteedUpdate', key, () => storage.guaranteedUpdate(key, decide)),
    delete: (key, revision) => within('Delete', key, () => storage.delete(key, revision)),
  };
  return new Proxy(storage, {
    get(target, name) {
      const member: unknown = Reflect.get(Object.hasOwn(traced, name) ? traced : target, name);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}
