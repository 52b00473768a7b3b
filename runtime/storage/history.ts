import { setImmediate as nextTurn } from 'node:timers/promises';
import { countUpTo, isStorable, rangeOf, type KeyRange } from './keys.js';
import {
  StorageError,
  type Change,
  type ChangeBatch,
  type ListRange,
  type Page,
  type Snapshot,
  type StoredRecord,
} from './storage.js';
import type { Link, Tables } from './tables.js';

/** How much is read at a stretch, so that no read holds up the event loop for long. */
const SLICE_BYTES = 1024 * 1024;
const SLICE_KEYS = 4096;
const SLICE_REVISIONS = 1024;

/** Reads the tables as they stood at any revision from `compacted` to `head`. */
export class History {
  /** The latest durable write. Whatever the tables hold beyond it is invisible. */
  head: number;
  compacted: number;
  closed = false;
  readonly #tables: Tables;

  constructor(tables: Tables) {
    this.#tables = tables;
    this.head = tables.opened.revision;
    this.compacted = tables.opened.compacted;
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
    return this.#follow(key, this.#rewind(this.#tables.latest(key), this.head));
  }

  list(prefix: string, { revision, after, limit = Infinity, keys }: ListRange): Page {
    this.#checkReadable(revision);
    const records: StoredRecord[] = [];
    const range = rangeOf(prefix, after);
    if (!range) return { records };

    let bytes = 0;
    const next = this.#visitSlice(range, keys, (key, latest) => {
      const link = this.#rewind(latest, revision);
      if (link <= 0) return true;
      if (records.length >= limit || bytes >= SLICE_BYTES) return false;
      const record = this.#tables.record(key, link);
      records.push(record);
      bytes += record.value.length;
      return true;
    });
    return next === undefined ? { records } : { records, next };
  }

  async count(prefix: string, { revision, after }: Snapshot): Promise<number> {
    let count = 0;
    const tally = (_key: string, latest: Link): boolean => {
      if (this.#rewind(latest, revision) > 0) count++;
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
    const changes: Change[] = [];
    const last = Math.min(until, this.head, after + SLICE_REVISIONS);
    let revision = Math.max(after, 1);
    for (let bytes = 0; revision < last && bytes < SLICE_BYTES;) {
      const { key, deleted, previous: link, size } = this.#tables.entry(++revision);
      bytes += size;
      if (!key.startsWith(prefix)) continue;
      const current = deleted ? undefined : this.#tables.record(key, revision);
      const previous = this.#follow(key, link);
      bytes += previous?.value.length ?? 0;
      changes.push({ key, revision, current, previous });
    }
    return { changes, revision };
  }

  #checkReadable(revision: number): void {
    this.checkOpen();
    this.#checkRetained(revision);
    if (!(revision <= this.head)) throw new RangeError(`revision ${revision} has not been reached`);
  }

  /** Follows a key's versions back to the one that stood at a revision. */
  #rewind(latest: Link, revision: number): Link {
    let link = latest;
    while (Math.abs(link) > revision) link = this.#tables.entry(Math.abs(link)).previous;
    return link;
  }

  #follow(key: string, link: Link): StoredRecord | undefined {
    return link > 0 ? this.#tables.record(key, link) : undefined;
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
      slice.every((key) => visit(key, isStorable(key) ? this.#tables.latest(key) : 0));
    } else {
      this.#tables.scan(range, visit);
    }
    return next;
  }
}
