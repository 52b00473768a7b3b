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

/** A record as the tables hold it. */
export type Version = Omit<StoredRecord, 'stale'>;

/** When the version at a revision is to be deleted. */
export interface Deadline {
  readonly expires: number;
  readonly revision: number;
}

const DIGITS = 16;

export function deadlineOf(version: Version | undefined): Deadline | undefined {
  return version?.expires === undefined
    ? undefined
    : { expires: version.expires, revision: version.revision };
}

/** Text that sorts as deadlines do. */
export function deadlineKey({ expires, revision }: Deadline): string {
  return String(expires).padStart(DIGITS, '0') + String(revision).padStart(DIGITS, '0');
}

export function parseDeadlineKey(key: string): Deadline {
  return { expires: Number(key.slice(0, DIGITS)), revision: Number(key.slice(DIGITS)) };
}

export interface Append {
  readonly key: string;
  readonly revision: number;
  readonly previous: Link;
  /** Absent for a delete. */
  readonly record: Version | undefined;
  /** The deadline of the version that this replaces. */
  readonly cancels?: Deadline;
  /** Absent if neither this version nor the one that it replaces has a claim. */
  readonly claims?: { readonly taken: readonly string[]; readonly released: readonly string[] };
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

  holderOf(claim: string): string | undefined;

  /** Visits keys in order, deleted ones too, until `visit` returns false. */
  scan(range: KeyRange, visit: (key: string, latest: Link) => boolean): void;

  /** The version must exist. */
  entry(revision: number): LogEntry;

  /** The version must exist, belong to `key`, and not be a delete. */
  record(key: string, revision: number): Version;

  /** The earliest deadlines, in order. Only the latest version of a key has one. */
  deadlines(limit: number): Deadline[];

  /** Applies the sweep and then the appends, durably, all or nothing. Calls never overlap. */
  commit(appends: readonly Append[], sweep: Sweep | undefined): Promise<void>;

  close(): Promise<void>;
}

/** An empty store stands at revision 1, so that 0 is free to mean "any". */
export const EMPTY: Tables['opened'] = { revision: 1, compacted: 0, swept: 1 };
