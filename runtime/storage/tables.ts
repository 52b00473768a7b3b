import type { KeyRange } from './keys.js';
import type { StoredRecord } from './storage.js';

/** Points to a write by its revision, negated if the write was a delete. Zero points to none. */
export type Link = number;

/** What the log says of a write, apart from its content. */
export interface LogEntry {
  readonly key: string;
  readonly deleted: boolean;
  /** The write to the same key before this one. */
  readonly previous: Link;
  /** The bytes of the value. */
  readonly size: number;
}

export interface Append {
  readonly key: string;
  readonly revision: number;
  readonly previous: Link;
  /** Absent for a delete. */
  readonly record: StoredRecord | undefined;
}

export interface Horizon {
  /** No revision before this one can be read. */
  readonly compacted: number;
  /** What the writes up to this revision made obsolete has been removed. */
  readonly swept: number;
}

/** One slice of a compaction. */
export interface Sweep {
  readonly revisions: readonly number[];
  readonly keys: readonly string[];
  readonly horizon: Horizon;
}

/**
 * What a back end keeps for a `RevisionLog`: the versions, by revision, and a link from each key to its
 * latest version. Reads are synchronous, and are given only storable keys.
 */
export interface Tables {
  /** How things stood when the tables were opened. */
  readonly opened: Horizon & { readonly revision: number };

  latest(key: string): Link;

  /** Visits keys in order, deleted ones too, until `visit` returns false. */
  scan(range: KeyRange, visit: (key: string, latest: Link) => boolean): void;

  /** The version must exist. */
  entry(revision: number): LogEntry;

  /** The version must exist, belong to `key`, and not be a delete. */
  record(key: string, revision: number): StoredRecord;

  /** Applies the sweep and then the appends, durably, all or nothing. Calls never overlap. */
  commit(appends: readonly Append[], sweep: Sweep | undefined): Promise<void>;

  close(): Promise<void>;
}

/** An empty store stands at revision 1, so that 0 is free to mean "any". */
export const EMPTY: Tables['opened'] = { revision: 1, compacted: 0, swept: 1 };
