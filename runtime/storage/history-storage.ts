import type { History } from './history.js';
import { isStorable } from './keys.js';
import {
  StorageError,
  type Change,
  type ChangeBatch,
  type Content,
  type Decision,
  type ListRange,
  type Page,
  type Snapshot,
  type Storage,
  type StoredRecord,
  type WatchRange,
} from './storage.js';
import { Watch } from './watch.js';
import type { Watchers } from './watchers.js';
import { checkWrite } from './writes.js';

export interface StorageOptions {
  /** Every so many milliseconds, history older than that is compacted. Five minutes by default; 0 is never. */
  readonly compactionInterval?: number;
  /** The clock that times to live go by, in milliseconds since 1970. */
  readonly now?: () => number;
  /** The store must be empty. It has no revision before this one, and its first write is later. */
  readonly startAt?: number;
  /** Hears of failures that no caller waits for. */
  onError?(error: unknown): void;
}

const COMPACTION_INTERVAL = 5 * 60_000;

/** What all back ends share: reads and watches come from a history, and each write is a compare-and-swap. */
export abstract class HistoryStorage implements Storage {
  protected readonly history: History;
  readonly #watchers: Watchers;
  readonly #compactionTimer: NodeJS.Timeout | undefined;
  #closing: Promise<void> | undefined;

  constructor(history: History, watchers: Watchers, options: StorageOptions) {
    this.history = history;
    this.#watchers = watchers;
    this.#compactionTimer = this.#compactRegularly(options);
  }

  /** Replaces `previous` with `content`. Resolves with nothing if the key no longer holds `previous`. */
  protected abstract commit(
    key: string,
    previous: StoredRecord | undefined,
    content: Content | undefined,
  ): Promise<Change | undefined>;

  protected abstract holder(claim: string): string | undefined;

  /** Is called once, when no more writes can begin. */
  protected abstract shutDown(): Promise<void>;

  abstract compact(revision: number): Promise<void>;

  async revision(): Promise<number> {
    this.history.checkOpen();
    return this.history.head;
  }

  async get(key: string): Promise<StoredRecord | undefined> {
    return this.history.get(key);
  }

  async holderOf(claim: string): Promise<string | undefined> {
    this.history.checkOpen();
    return isStorable(claim) ? this.holder(claim) : undefined;
  }

  async list(prefix: string, range: ListRange): Promise<Page> {
    return this.history.list(prefix, range);
  }

  count(prefix: string, snapshot: Snapshot): Promise<number> {
    return this.history.count(prefix, snapshot);
  }

  async create(key: string, content: Content): Promise<StoredRecord> {
    const change = await this.#write(key, undefined, content);
    if (!change?.current) throw new StorageError('KeyExists', `key ${key} exists`);
    return change.current;
  }

  async guaranteedUpdate(
    key: string,
    decide: (current: StoredRecord | undefined) => Promise<Decision>,
  ): Promise<Change | undefined> {
    for (;;) {
      const current = this.history.get(key);
      const decision = await decide(current);
      if (decision === 'keep' || (decision === 'delete' && !current)) return undefined;
      const change = await this.#write(key, current, decision === 'delete' ? undefined : decision);
      if (change) return change;
    }
  }

  async delete(key: string, revision: number): Promise<Change | undefined> {
    const current = this.history.get(key);
    return current?.revision === revision ? this.#write(key, current, undefined) : undefined;
  }

  watch(prefix: string, range: WatchRange): AsyncIterable<ChangeBatch> {
    return { [Symbol.asyncIterator]: () => new Watch(this.history, this.#watchers, prefix, range) };
  }

  close(): Promise<void> {
    this.history.closed = true;
    clearInterval(this.#compactionTimer);
    return (this.#closing ??= this.shutDown());
  }

  #write(key: string, previous: StoredRecord | undefined, content: Content | undefined) {
    this.history.checkOpen();
    checkWrite(key, content);
    return this.commit(key, previous, content);
  }

  #compactRegularly(options: StorageOptions): NodeJS.Timeout | undefined {
    const interval = options.compactionInterval ?? COMPACTION_INTERVAL;
    if (interval === 0) return undefined;
    let seen = this.history.head;
    return setInterval(() => {
      this.compact(seen).catch((error: unknown) => options.onError?.(error));
      seen = this.history.head;
    }, interval).unref();
  }
}
