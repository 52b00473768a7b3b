import { cached } from '../../values/lazy.js';
import {
  StorageError,
  type Change,
  type ChangeBatch,
  type Content,
  type Storage,
  type StoredRecord,
} from '../storage.js';
import { wrapStorage } from '../wrap.js';
import { decrypt, encrypt, isPlain, Undecryptable, type Keyring } from './keyring.js';

/**
 * Keeps the values of any back end encrypted. A record that cannot be decrypted fails whatever would read,
 * replace or delete it. The keyring is asked anew each time, so its answers may change.
 */
export function encrypted(storage: Storage, keyring: Keyring): Storage {
  const opened = new WeakMap<Change, Change>();

  const isOpen = (record?: StoredRecord) => !record || isPlain(keyring(record.key), record.value);

  function open(record: StoredRecord): StoredRecord {
    if (isOpen(record)) return record;
    const { value, stale } = decrypt(keyring(record.key), record.key, record.value);
    return { ...record, value, stale };
  }

  function seal(key: string, content: Content): Content {
    const value = encrypt(keyring(key), key, content.value);
    return value === content.value ? content : { ...content, value };
  }

  function withSides(change: Change, current?: StoredRecord, previous?: StoredRecord): Change {
    return current === change.current && previous === change.previous
      ? change
      : { ...change, current, previous };
  }

  function openChange(change: Change): Change {
    const { current, previous } = change;
    if (isOpen(current) && isOpen(previous)) return change;
    return cached(opened, change, () =>
      withSides(change, current && open(current), previous && open(previous)),
    );
  }

  /** History under a key that has been retired is as good as gone. A new list tells if the present is too. */
  function openBatch({ changes, revision }: ChangeBatch): ChangeBatch {
    try {
      return { changes: changes.map(openChange), revision };
    } catch (error) {
      throw error instanceof Undecryptable ? new StorageError('Compacted', error.message) : error;
    }
  }

  /** No generator, since that could not be ended while it waits. */
  function openBatches(batches: AsyncIterator<ChangeBatch>): AsyncIterator<ChangeBatch> {
    return {
      async next() {
        const step = await batches.next();
        try {
          return step.done ? step : { value: openBatch(step.value) };
        } catch (error) {
          await batches.return?.();
          throw error;
        }
      },
      return: batches.return?.bind(batches),
    };
  }

  // A write answers with the plaintext that it had, so that a change of keys cannot fail it once it is made.
  return wrapStorage(storage, {
    async create(key, content) {
      const record = await storage.create(key, seal(key, content));
      return record.value === content.value ? record : { ...record, value: content.value };
    },
    async guaranteedUpdate(key, decide) {
      let previous: StoredRecord | undefined;
      let value: Buffer | undefined;
      const change = await storage.guaranteedUpdate(key, async (stored) => {
        const decision = await decide((previous = stored && open(stored)));
        if (typeof decision === 'string') return decision;
        value = decision.value;
        return seal(key, decision);
      });
      const stored = change?.current;
      const current = stored && value && value !== stored.value ? { ...stored, value } : stored;
      return change && withSides(change, current, previous);
    },
    async delete(key, revision) {
      const stored = await storage.get(key);
      const previous = stored?.revision === revision ? open(stored) : undefined;
      const change = previous && (await storage.delete(key, revision));
      return change && withSides(change, undefined, previous);
    },
    async get(key) {
      const record = await storage.get(key);
      return record && open(record);
    },
    async list(prefix, range) {
      const page = await storage.list(prefix, range);
      return { ...page, records: page.records.map(open) };
    },
    watch: (prefix, range) => ({
      [Symbol.asyncIterator]: () => openBatches(storage.watch(prefix, range)[Symbol.asyncIterator]()),
    }),
  });
}
