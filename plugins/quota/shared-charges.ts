import { randomUUID } from 'node:crypto';
import type { Storage } from '../../runtime/storage/storage.js';
import { cached } from '../../runtime/values/lazy.js';
import { storedRecords } from '../stored/objects.js';
import type { Charges } from './open-charges.js';

/** A mark that outlasts this was left by a replica that died. It is twice as long as a request may take by default. */
const LIFETIME_SECONDS = 120;
const MARK = { value: Buffer.from('{}'), fingerprint: '', ttl: LIFETIME_SECONDS };

const prefixOf = (namespace: string) => `/charges/${namespace}/`;

/**
 * Open charges as keys in a store that replicas share. A mark is written before the quota and deleted after
 * the object, so whoever sees a charge sees its mark or its object.
 */
export class SharedCharges implements Charges {
  readonly #storage: Storage;
  readonly #marked = new WeakMap<Promise<void>, Promise<void>>();

  constructor(storage: Storage) {
    this.#storage = storage;
  }

  add(namespace: string, ended: Promise<void>): Promise<void> {
    return cached(this.#marked, ended, async () => {
      const { key, revision } = await this.#storage.create(prefixOf(namespace) + randomUUID(), MARK);
      // One that cannot be deleted expires.
      ended.then(() => this.#storage.delete(key, revision)).catch(() => {});
    });
  }

  async settled(namespace: string, signal: AbortSignal): Promise<void> {
    const prefix = prefixOf(namespace);
    const after = await this.#storage.revision();
    const marks = await storedRecords(this.#storage, prefix, after);
    const open = new Set(marks.map(({ key }) => key));
    if (open.size === 0) return;
    // A mark that came from a backup may have lost its time to live.
    const expire = () =>
      Promise.allSettled(marks.map(({ key, revision }) => this.#storage.delete(key, revision)));
    const timer = setTimeout(() => void expire(), LIFETIME_SECONDS * 1000).unref();
    try {
      for await (const { changes } of this.#storage.watch(prefix, { after, signal })) {
        for (const { key, current } of changes) if (!current) open.delete(key);
        if (open.size === 0) return;
      }
    } finally {
      clearTimeout(timer);
    }
    throw new Error('the wait for charged writes was cut short');
  }
}
