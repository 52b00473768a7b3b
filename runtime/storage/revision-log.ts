import { Committer } from './committer.js';
import { Expiry } from './expiry.js';
import { History } from './history.js';
import { isStorable, MAX_KEY_BYTES } from './keys.js';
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
import type { Tables } from './tables.js';
import { Watch } from './watch.js';
import { Watchers } from './watchers.js';

export interface StorageOptions {
  /** Every so many milliseconds, history older than that is compacted. Five minutes by default; 0 is never. */
  readonly compactionInterval?: number;
  /** The clock that times to live go by, in milliseconds since 1970. */
  readonly now?: () => number;
  /** Hears of failures that no caller waits for. */
  onError?(error: unknown): void;
}

const COMPACTION_INTERVAL = 5 * 60_000;
const MAX_FINGERPRINT_LENGTH = 255;
/** More than any Go duration. */
const MAX_TTL = 1e10;

/** Storage for one process: a log of every write, kept in a back end's tables. */
export class RevisionLog implements Storage {
  readonly #tables: Tables;
  readonly #history: History;
  readonly #watchers = new Watchers();
  readonly #committer: Committer;
  readonly #expiry: Expiry;
  readonly #compactionTimer: NodeJS.Timeout | undefined;
  #closing: Promise<void> | undefined;

  constructor(tables: Tables, options: StorageOptions = {}) {
    this.#tables = tables;
    this.#history = new History(tables);
    const { now = Date.now } = options;
    const publish = (changes: readonly Change[]) => {
      this.#watchers.publish(changes);
      this.#expiry.notice(changes);
    };
    this.#committer = new Committer(tables, this.#history, publish, now);
    this.#expiry = new Expiry(tables, {
      now,
      remove: (key, revision) => this.delete(key, revision),
      onError: (error) => options.onError?.(error),
    });
    this.#compactionTimer = this.#compactRegularly(options);
  }

  async revision(): Promise<number> {
    this.#history.checkOpen();
    return this.#history.head;
  }

  async get(key: string): Promise<StoredRecord | undefined> {
    return this.#history.get(key);
  }

  async holderOf(claim: string): Promise<string | undefined> {
    this.#history.checkOpen();
    return isStorable(claim) ? this.#tables.holderOf(claim) : undefined;
  }

  async list(prefix: string, range: ListRange): Promise<Page> {
    return this.#history.list(prefix, range);
  }

  count(prefix: string, snapshot: Snapshot): Promise<number> {
    return this.#history.count(prefix, snapshot);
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
      const current = this.#history.get(key);
      const decision = await decide(current);
      if (decision === 'keep' || (decision === 'delete' && !current)) return undefined;
      const change = await this.#write(key, current, decision === 'delete' ? undefined : decision);
      if (change) return change;
    }
  }

  async delete(key: string, revision: number): Promise<Change | undefined> {
    const current = this.#history.get(key);
    return current?.revision === revision ? this.#write(key, current, undefined) : undefined;
  }

  watch(prefix: string, range: WatchRange): AsyncIterable<ChangeBatch> {
    return { [Symbol.asyncIterator]: () => new Watch(this.#history, this.#watchers, prefix, range) };
  }

  async compact(revision: number): Promise<void> {
    const history = this.#history;
    history.checkOpen();
    if (revision > history.compacted) history.compacted = Math.min(revision, history.head);
    await this.#committer.sweep();
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    this.#history.closed = true;
    this.#expiry.stop();
    clearInterval(this.#compactionTimer);
    await this.#committer.finish();
    this.#watchers.endAll();
    await this.#tables.close();
  }

  /** What the tables could not hold is refused here, so that it cannot fail a batch of others' writes. */
  #write(key: string, previous: StoredRecord | undefined, content: Content | undefined) {
    this.#history.checkOpen();
    if (!isStorable(key) || content?.claims?.some((claim) => !isStorable(claim))) {
      throw new RangeError(`a claim or a key must be 1 to ${MAX_KEY_BYTES} bytes of UTF-8, without NUL`);
    }
    if (content && content.fingerprint.length > MAX_FINGERPRINT_LENGTH) {
      throw new RangeError(`a fingerprint must be at most ${MAX_FINGERPRINT_LENGTH} characters`);
    }
    const ttl = content?.ttl;
    if (ttl !== undefined && !(Number.isInteger(ttl) && ttl >= 1 && ttl <= MAX_TTL)) {
      throw new RangeError(`a time to live must be 1 to ${MAX_TTL} whole seconds`);
    }
    return this.#committer.write(key, previous, content);
  }

  #compactRegularly(options: StorageOptions): NodeJS.Timeout | undefined {
    const interval = options.compactionInterval ?? COMPACTION_INTERVAL;
    if (interval === 0) return undefined;
    let seen = this.#history.head;
    return setInterval(() => {
      this.compact(seen).catch((error: unknown) => options.onError?.(error));
      seen = this.#history.head;
    }, interval).unref();
  }
}
