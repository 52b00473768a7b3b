import { isCompacted } from '../../runtime/registry/revisions.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';
import type { PluginContext } from '../../runtime/plugin.js';
import { Lag } from './lag.js';

interface Follower {
  /** Gets a revision from which changes follow: at first, and again whenever some were missed. */
  onReset(revision: number): Promise<void> | void;
  onChange(key: string, current: StoredRecord | undefined, previous: StoredRecord | undefined): void;
  /** No more changes will come. */
  onFailure?(): void;
}

/** Resolves after the first reset, and goes on until the signal aborts. It loads no kind. */
export async function follow(
  storage: Storage,
  prefix: string,
  { signal, logger }: PluginContext,
  follower: Follower,
): Promise<Lag> {
  const lag = new Lag();
  async function reset(): Promise<number> {
    const revision = await storage.revision();
    await follower.onReset(revision);
    return revision;
  }
  async function watch(after: number): Promise<void> {
    try {
      for await (const { changes } of storage.watch(prefix, { after, signal, onIdle: lag.note })) {
        for (const { key, current, previous } of changes)
          if (!signal.aborted) follower.onChange(key, current, previous);
      }
    } catch (error) {
      if (!isCompacted(error)) throw error;
      return watch(await reset());
    }
  }
  void watch(await reset())
    .catch((error: unknown) => {
      follower.onFailure?.();
      if (!signal.aborted) logger.error('stopped following changes', { prefix, error });
    })
    .finally(() => lag.note(true));
  return lag;
}
