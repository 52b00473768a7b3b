import { setImmediate as nextTurn } from 'node:timers/promises';
import { countUpTo, isStorable, rangeOf, type KeyRange } from './keys.js';
import {
  StorageError,
  type ChangeBatch,
  type ListRange,
  type Page,
  type Snapshot,
  type StoredRecord,
} from './storage.js';
import type { Link, Tables } from './tables.js';

/** How much is read at a stretch, so that no read holds up the event loop for long. */
export const SLICE_BYTES = 1024 * 1024;
const SLICE_KEYS = 4096;

/** The versions of keys, wherever a back end keeps them. */
export interface Versions extends Pick<Tables, 'latest' | 'scan' | 'record'> {
  /** Follows a key's versions back to the one that stood at a revision. */
  rewind(key: string, latest: Link, revision: number): Link;
  /** A first slice of the changes later than `after`, and no later than `until`, which has been reached. */
  changes(prefix: string, after: number, until: number): ChangeBatch;
}

/** Reads the keys as they stood at any revision from `compacted` to `head`. */
export class History {
  /** The latest durable write. Whatever is held beyond it is invisible. */
  head: number;
  compacted: number;
  closed = false;
  readonly #versions: Versions;

  constructor(versions: Versions, opened: { revision: number; compacted: number }) {
    this.#versions = versions;
    this.head = opened.revision;
    this.compacted = opened.compacted;
  }

  checkOpen(): void {
    if (this.closed) throw new StorageError('Closed', 'the storage is closed');
  }

  #checkRetained(revision: number): void {
    if (revision < this.compacted) {
      throw new StorageError('Compacted', `revision ${revision} has been compacted (${this.compacted})`);
    }
  }

  get(key: string): StoredRecord | undefined {
    this.checkOpen();
    if (!isStorable(key)) return undefined;
    const link = this.#versions.rewind(key, this.#versions.latest(key), this.head);
    return link > 0 ? this.#versions.record(key, link) : undefined;
  }

  list(prefix: string, { revision, after, limit = Infinity, keys }: ListRange): Page {
    this.#checkReadable(revision);
    const records: StoredRecord[] = [];
    const range = rangeOf(prefix, after);
    if (!range) return { records };

    let bytes = 0;
    const next = this.#visitSlice(range, keys, (key, latest) => {
      const link = this.#versions.rewind(key, latest, revision);
      if (link <= 0) return true;
      if (records.length >= limit || bytes >= SLICE_BYTES) return false;
      const record = this.#versions.record(key, link);
      records.push(record);
      bytes += record.value.length;
      return true;
    });
    return next === undefined ? { records } : { records, next };
  }

  async count(prefix: string, { revision, after }: Snapshot): Promise<number> {
    let count = 0;
    const tally = (key: string, latest: Link): boolean => {
      if (this.#versions.rewind(key, latest, revision) > 0) count++;
      return true;
    };
    for (let next = after; ; await nextTurn()) {
      this.#checkReadable(revision);
      const range = rangeOf(prefix, next);
      next = range && this.#visitSlice(range, undefined, tally);
      if (next === undefined) return count;
    }
  }

  /** The first slice of the changes later than `after`, and no later than `until`. */
  changes(prefix: string, after: number, until: number): ChangeBatch {
    this.#checkRetained(after);
    return this.#versions.changes(prefix, after, Math.min(until, this.head));
  }

  #checkReadable(revision: number): void {
    this.checkOpen();
    this.#checkRetained(revision);
    if (!(revision <= this.head)) throw new RangeError(`revision ${revision} has not been reached`);
  }

  /** Offers keys until one is refused or the slice is full. Returns where to go on from, if any is left. */
  #visitSlice(
    range: KeyRange,
    only: readonly string[] | undefined,
    accept: (key: string, latest: Link) => boolean,
  ): string | undefined {
    let accepted = range.after;
    let next: string | undefined;
    let visits = 0;
    const visit = (key: string, latest: Link): boolean => {
      if (visits++ < SLICE_KEYS && accept(key, latest)) accepted = key;
      else next = accepted;
      return next === undefined;
    };
    if (only) {
      const start = countUpTo(only, range.after);
      const slice = only.slice(start, start + SLICE_KEYS + 1);
      slice.every((key) => visit(key, isStorable(key) ? this.#versions.latest(key) : 0));
    } else {
      this.#versions.scan(range, visit);
    }
    return next;
  }
}
