import { setImmediate as nextTurn } from 'node:timers/promises';
import type { StorageOptions } from './history-storage.js';
import { countUpTo, scanSorted, type KeyRange } from './keys.js';
import { RevisionLog } from './revision-log.js';
import type { Storage, StoredRecord } from './storage.js';
import {
  deadlineKey,
  deadlineOf,
  EMPTY,
  parseDeadlineKey,
  type Append,
  type Deadline,
  type Link,
  type LogEntry,
  type Sweep,
  type Tables,
} from './tables.js';

/** Storage that lasts as long as the process. */
export function openMemoryStorage(options?: Omit<StorageOptions, 'startAt'>): Storage {
  return new RevisionLog(new MemoryTables(), options);
}

class MemoryTables implements Tables {
  readonly opened = EMPTY;
  readonly #versions = new Map<number, Append>();
  readonly #latest = new Map<string, Link>();
  readonly #sortedKeys: string[] = [];
  readonly #deadlines: string[] = [];
  readonly #holders = new Map<string, string>();

  holderOf(claim: string): string | undefined {
    return this.#holders.get(claim);
  }

  latest(key: string): Link {
    return this.#latest.get(key) ?? 0;
  }

  scan(range: KeyRange, visit: (key: string, latest: Link) => boolean): void {
    scanSorted(this.#sortedKeys, range, (key) => visit(key, this.latest(key)));
  }

  entry(revision: number): LogEntry {
    const version = this.#versions.get(revision);
    if (!version) throw new Error(`revision ${revision} is missing from the log`);
    const { key, previous, record } = version;
    return { key, previous, deleted: !record, size: record?.value.length ?? 0 };
  }

  record(_key: string, revision: number): StoredRecord {
    const record = this.#versions.get(revision)?.record;
    if (!record) throw new Error(`revision ${revision} is missing from the log`);
    return record;
  }

  deadlines(limit: number): Deadline[] {
    return this.#deadlines.slice(0, limit).map(parseDeadlineKey);
  }

  async commit(appends: readonly Append[], sweep: Sweep | undefined): Promise<void> {
    for (const revision of sweep?.revisions ?? []) this.#versions.delete(revision);
    for (const key of sweep?.keys ?? []) {
      this.#latest.delete(key);
      this.#sortedKeys.splice(countUpTo(this.#sortedKeys, key) - 1, 1);
    }
    for (const { key, revision, previous, record, cancels, claims } of appends) {
      claims?.released.forEach((claim) => this.#holders.delete(claim));
      claims?.taken.forEach((claim) => this.#holders.set(claim, key));
      this.#replaceDeadline(cancels, deadlineOf(record));
      this.#versions.set(revision, { key, revision, previous, record });
      if (!this.#latest.has(key)) this.#sortedKeys.splice(countUpTo(this.#sortedKeys, key), 0, key);
      this.#latest.set(key, record ? revision : -revision);
    }
    // As with a disk, a run of writes leaves the event loop its turn.
    await nextTurn();
  }

  async close(): Promise<void> {
    this.#versions.clear();
    this.#latest.clear();
    this.#holders.clear();
    this.#sortedKeys.length = 0;
    this.#deadlines.length = 0;
  }

  #replaceDeadline(cancelled: Deadline | undefined, added: Deadline | undefined): void {
    const all = this.#deadlines;
    if (cancelled) all.splice(countUpTo(all, deadlineKey(cancelled)) - 1, 1);
    if (added) all.splice(countUpTo(all, deadlineKey(added)), 0, deadlineKey(added));
  }
}
