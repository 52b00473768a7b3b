import type { History } from './history.js';
import { ClaimHeld, type Change, type Content, type StoredRecord } from './storage.js';
import { planSweep } from './sweep.js';
import { deadlineOf, type Append, type Tables, type Version } from './tables.js';
import { claimsMoved } from './writes.js';

const BATCH_WRITES = 1024;
const BATCH_BYTES = 8 * 1024 * 1024;

interface Waiter<T> {
  readonly resolve: (result: T) => void;
  readonly reject: (error: unknown) => void;
}

interface Write extends Waiter<Change | undefined> {
  readonly key: string;
  readonly previous: StoredRecord | undefined;
  readonly content: Content | undefined;
}

interface Accepted extends Append {
  readonly write: Write;
  readonly change: Change;
}

/**
 * The one writer of the tables. It has one commit under way at a time, and all that arrives meanwhile
 * shares the next.
 */
export class Committer {
  readonly #tables: Tables;
  readonly #history: History;
  readonly #publish: (changes: readonly Change[]) => void;
  readonly #now: () => number;
  readonly #writes: Write[] = [];
  #compactions: (Waiter<void> & { readonly revision: number })[] = [];
  #swept: number;
  #running: Promise<void> | undefined;

  constructor(
    tables: Tables,
    history: History,
    publish: (changes: readonly Change[]) => void,
    now: () => number,
  ) {
    this.#now = now;
    this.#tables = tables;
    this.#history = history;
    this.#publish = publish;
    this.#swept = tables.opened.swept;
  }

  /** Replaces `previous` with `content`. Resolves with nothing if the key no longer holds `previous`. */
  write(key: string, previous: StoredRecord | undefined, content: Content | undefined) {
    return new Promise<Change | undefined>((resolve, reject) => {
      this.#writes.push({ key, previous, content, resolve, reject });
      this.#running ??= this.#run();
    });
  }

  /** Resolves once all that the history's compaction has made obsolete is removed. */
  sweep(): Promise<void> {
    if (this.#swept >= this.#history.compacted) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.#compactions.push({ revision: this.#history.compacted, resolve, reject });
      this.#running ??= this.#run();
    });
  }

  /** Finishes the writes. A sweep is cut short: the next one takes up where it stopped. */
  async finish(): Promise<void> {
    await this.#running;
  }

  async #run(): Promise<void> {
    // Lets the caller make further writes, and note that this is running.
    await Promise.resolve();
    try {
      while (this.#writes.length > 0 || this.#compactions.length > 0) await this.#commit();
    } finally {
      this.#running = undefined;
    }
  }

  async #commit(): Promise<void> {
    const history = this.#history;
    const batch = this.#takeBatch();
    try {
      const horizon = { compacted: history.compacted, swept: this.#swept };
      const sweep = this.#compactions.length > 0 ? planSweep(this.#tables, horizon, batch.length) : undefined;
      if (batch.length === 0 && !sweep) return;
      await this.#tables.commit(batch, sweep);
      if (sweep) this.#recordSweep(sweep.horizon.swept, horizon.compacted);
    } catch (error) {
      for (const { write } of batch) write.reject(error);
      for (const compaction of this.#compactions.splice(0)) compaction.reject(error);
      return;
    }
    history.head += batch.length;
    for (const { write, change } of batch) write.resolve(change);
    this.#publish(batch.map(({ change }) => change));
  }

  #recordSweep(swept: number, compacted: number): void {
    this.#swept = swept;
    const reached = this.#history.closed ? compacted : swept;
    for (const { revision, resolve } of this.#compactions) if (revision <= reached) resolve();
    this.#compactions = this.#compactions.filter(({ revision }) => revision > reached);
  }

  /**
   * Checks preconditions and assigns revisions. A second write to a key, or for a claim, waits for the next
   * batch, so that it loses only to a write that is durable and can be read.
   */
  #takeBatch(): Accepted[] {
    const batch: Accepted[] = [];
    const keys = new Set<string>();
    const taken = new Set<string>();
    let bytes = 0;
    for (const write of this.#writes.splice(0)) {
      const contested = keys.has(write.key) || write.content?.claims?.some((claim) => taken.has(claim));
      if (contested || batch.length >= BATCH_WRITES || bytes >= BATCH_BYTES) {
        this.#writes.push(write);
        continue;
      }
      const accepted = this.#accept(write, this.#history.head + batch.length + 1);
      if (!accepted) continue;
      batch.push(accepted);
      keys.add(write.key);
      accepted.claims?.taken.forEach((claim) => taken.add(claim));
      bytes += write.content?.value.length ?? 0;
    }
    return batch;
  }

  #versionOf(key: string, revision: number, { value, fingerprint, ttl, claims }: Content): Version {
    const plain = { key, revision, value, fingerprint };
    const version = claims?.length ? { ...plain, claims } : plain;
    return ttl === undefined ? version : { ...version, expires: Math.ceil(this.#now()) + ttl * 1000 };
  }

  #checkFree(claim: string): void {
    const holder = this.#tables.holderOf(claim);
    if (holder !== undefined) throw new ClaimHeld(claim, holder);
  }

  /** Answers the write at once if it cannot be accepted. */
  #accept(write: Write, revision: number): Accepted | undefined {
    const { key, previous, content } = write;
    try {
      const latest = this.#tables.latest(key);
      if (Math.max(latest, 0) === (previous?.revision ?? 0)) {
        const claims = claimsMoved(previous, content);
        claims?.taken.forEach((claim) => this.#checkFree(claim));
        const record = content && this.#versionOf(key, revision, content);
        const change = { key, revision, current: record, previous };
        return {
          key,
          revision,
          previous: latest,
          record,
          cancels: deadlineOf(previous),
          claims,
          write,
          change,
        };
      }
      write.resolve(undefined);
    } catch (error) {
      write.reject(error);
    }
    return undefined;
  }
}
