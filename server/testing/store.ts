import { storedRecords } from '../../plugins/stored/objects.js';
import type { Clock } from '../../runtime/clock.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { openMemoryStorage } from '../../runtime/storage/memory.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { wrapStorage } from '../../runtime/storage/wrap.js';
import type { ServerConfig } from '../options.js';
import type { Activity } from './activity.js';

/** Storage in memory, whose times to live and whose history go by the clock. */
export function openStore({ etcdCompactionInterval: interval, logger }: ServerConfig, clock: Clock): Storage {
  const onError = (error: unknown) => logger.error('storage failed', { error });
  const store = openMemoryStorage({ compactionInterval: 0, now: clock.now, onError });

  function compactLater(seen: number): void {
    const due = clock.now() + interval;
    const compact = async () => {
      const head = await store.revision();
      compactLater(head);
      // The clock may have jumped over the next round too.
      await store.compact(clock.now() >= due + interval ? head : seen);
    };
    clock.after(interval, () => compact().catch(onError));
  }
  if (interval > 0) compactLater(0);
  return store;
}

/** The store would do so itself, but up to a second later. */
export async function removeExpired(store: Storage, now: number): Promise<void> {
  const records = await storedRecords(store, '/', await store.revision());
  const due = records.filter(({ expires = Infinity }) => expires <= now);
  await Promise.all(due.map(({ key, revision }) => store.delete(key, revision)));
}

/** One assembly's way to storage. Once it is cut, nothing that was under way there can write. */
export function cuttable(storage: Storage, { track }: Activity): { view: Storage; cut(): Promise<void> } {
  const writes = new Set<Promise<unknown>>();
  let isCut = false;

  function check(): void {
    if (isCut)
      throw new StatusError('ServiceUnavailable', 'the server was reset while this request was under way');
  }
  function begin<T>(write: Promise<T>): Promise<T> {
    const forget = () => writes.delete(write);
    writes.add(write);
    write.then(forget, forget);
    return track(write);
  }

  const view = wrapStorage(storage, {
    async create(key, content) {
      check();
      return begin(storage.create(key, content));
    },
    async delete(key, revision) {
      check();
      return begin(storage.delete(key, revision));
    },
    guaranteedUpdate(key, decide) {
      let finish = () => {};
      // A decision may take as long as a webhook does, so the write counts only from when it is made.
      const update = storage.guaranteedUpdate(key, async (current) => {
        finish();
        const decision = await decide(current);
        check();
        if (decision !== 'keep') void begin(new Promise<void>((resolve) => (finish = resolve)));
        return decision;
      });
      return update.finally(() => finish());
    },
    list: (prefix, range) => track(storage.list(prefix, range)),
  });
  async function cut(): Promise<void> {
    isCut = true;
    await Promise.allSettled(writes);
  }
  return { view, cut };
}
