import { constants } from 'node:os';
import type { Database, GetOptions, RootDatabase, RootDatabaseOptions, Transaction } from 'lmdb';
import type { KeyRange } from './keys.js';
import {
  decodeEntry,
  decodeRecord,
  encodeVersion,
  numberKeys,
  numberValues,
  textKeys,
} from './lmdb-encoding.js';
import { DiskFull, type StoredRecord } from './storage.js';
import {
  deadlineKey,
  deadlineOf,
  EMPTY,
  parseDeadlineKey,
  type Append,
  type Deadline,
  type Horizon,
  type Link,
  type LogEntry,
  type Sweep,
  type Tables,
} from './tables.js';

export const TABLE_NAMES = ['versions', 'keys', 'horizon', 'deadlines', 'claims'];

const NUMBERS_BY_TEXT: RootDatabaseOptions = { keyEncoder: textKeys, encoder: numberValues };
const BYTES_BY_TEXT: RootDatabaseOptions = { keyEncoder: textKeys, encoding: 'binary' };
const BYTES_BY_NUMBER: RootDatabaseOptions = { keyEncoder: numberKeys, encoding: 'binary' };

/** Promises that a key is the greatest, so that a page is left full when it splits. */
const FILL_PAGES = { append: true };

/** lmdb's types omit these options, and that a large value comes as a plain view of the file. */
interface Versions extends Pick<Database<Buffer, number>, 'getKeys' | 'remove'> {
  put(revision: number, bytes: Buffer, options: typeof FILL_PAGES): Promise<boolean>;
  getBinaryFast(revision: number, options: GetOptions): Uint8Array | undefined;
}

export class LmdbTables implements Tables {
  readonly opened: Tables['opened'];
  readonly #root: RootDatabase;
  readonly #versions: Versions;
  readonly #keys: Database<Link, string>;
  readonly #horizon: Database<number, keyof Horizon>;
  readonly #deadlines: Database<Buffer, string>;
  readonly #claims: Database<Buffer, string>;
  /** Every read uses this transaction. One is open at all times, as the claim on the folder. */
  readonly #reading: { transaction: Transaction };
  readonly #onClosed: () => void;

  constructor(root: RootDatabase, onClosed: () => void, startAt?: number) {
    this.#root = root;
    this.#onClosed = onClosed;
    this.#versions = root.openDB('versions', BYTES_BY_NUMBER);
    this.#keys = root.openDB('keys', NUMBERS_BY_TEXT);
    this.#horizon = root.openDB('horizon', NUMBERS_BY_TEXT);
    this.#deadlines = root.openDB('deadlines', BYTES_BY_TEXT);
    this.#claims = root.openDB('claims', BYTES_BY_TEXT);
    this.#reading = { transaction: root.useReadTransaction() };

    const compacted = this.#horizon.get('compacted', this.#reading) ?? EMPTY.compacted;
    const swept = this.#horizon.get('swept', this.#reading) ?? EMPTY.swept;
    // The end is given, because lmdb's default is not a number.
    const [last = EMPTY.revision] = this.#versions.getKeys({
      reverse: true,
      end: 0,
      limit: 1,
      ...this.#reading,
    });
    // The latest write is gone from the log if it was a delete and has been swept.
    this.opened = { compacted, swept, revision: Math.max(last, swept) };
    if (startAt !== undefined) this.opened = this.#startAt(startAt);
  }

  #startAt(revision: number): Tables['opened'] {
    if (this.opened.revision > EMPTY.revision) {
      this.#reading.transaction.done();
      throw new RangeError('it is not empty; choose another with --data-dir');
    }
    this.#root.transactionSync(() => {
      this.#horizon.putSync('compacted', revision);
      this.#horizon.putSync('swept', revision);
    });
    return { compacted: revision, swept: revision, revision };
  }

  latest(key: string): Link {
    return this.#keys.get(key, this.#reading) ?? 0;
  }

  holderOf(claim: string): string | undefined {
    return this.#claims.get(claim, this.#reading)?.toString();
  }

  scan({ after, before }: KeyRange, visit: (key: string, latest: Link) => boolean): void {
    const range = { start: after, exclusiveStart: true, end: before, ...this.#reading };
    for (const { key, value } of this.#keys.getRange(range)) if (!visit(key, value)) return;
  }

  entry(revision: number): LogEntry {
    return decodeEntry(this.#borrowVersion(revision));
  }

  record(key: string, revision: number): StoredRecord {
    return decodeRecord(this.#borrowVersion(revision), key, revision);
  }

  deadlines(limit: number): Deadline[] {
    return [...this.#deadlines.getKeys({ start: '0', limit, ...this.#reading })].map(parseDeadlineKey);
  }

  async commit(appends: readonly Append[], sweep: Sweep | undefined): Promise<void> {
    // Encoded first, because lmdb would commit the part of a batch that came before an exception.
    const versions = appends.map((append) => ({ append, bytes: encodeVersion(append) }));
    const outcomes: Promise<boolean>[] = [];
    const committed = this.#root.batch(() => {
      if (sweep) this.#enqueueSweep(sweep);
      for (const { append, bytes } of versions) {
        outcomes.push(this.#versions.put(append.revision, bytes, FILL_PAGES));
        void this.#keys.put(append.key, append.record ? append.revision : -append.revision);
        this.#enqueueDeadlines(append);
        this.#enqueueClaims(append);
      }
    });
    try {
      await Promise.all([committed, ...outcomes]);
    } catch (error) {
      const cause = await causeOf(error);
      throw isLackOfRoom(cause) ? new DiskFull(cause) : cause;
    }
    const stale = this.#reading.transaction;
    this.#reading.transaction = this.#root.useReadTransaction();
    stale.done();
  }

  async close(): Promise<void> {
    this.#reading.transaction.done();
    await this.#root.close();
    this.#onClosed();
  }

  #enqueueDeadlines({ cancels, record }: Append): void {
    const deadline = deadlineOf(record);
    if (cancels) void this.#deadlines.remove(deadlineKey(cancels));
    if (deadline) void this.#deadlines.put(deadlineKey(deadline), Buffer.alloc(0));
  }

  #enqueueClaims({ key, claims }: Append): void {
    claims?.released.forEach((claim) => void this.#claims.remove(claim));
    claims?.taken.forEach((claim) => void this.#claims.put(claim, Buffer.from(key)));
  }

  #enqueueSweep({ revisions, keys, horizon }: Sweep): void {
    for (const revision of revisions) void this.#versions.remove(revision);
    for (const key of keys) void this.#keys.remove(key);
    void this.#horizon.put('compacted', horizon.compacted);
    void this.#horizon.put('swept', horizon.swept);
  }

  /** The bytes are valid only until the next read. */
  #borrowVersion(revision: number): Buffer {
    const bytes = this.#versions.getBinaryFast(revision, this.#reading);
    if (!bytes) throw new Error(`revision ${revision} is missing from the log`);
    return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}

/** lmdb gives the reason for a failed commit as a second rejection, which must not go unhandled. */
async function causeOf(error: unknown): Promise<unknown> {
  const reason = error instanceof Error && 'commitError' in error ? error.commitError : undefined;
  return reason instanceof Promise ? reason.catch((cause: unknown) => cause) : error;
}

/** lmdb reports a write that only partly fitted as EIO. */
function isLackOfRoom(error: unknown): error is Error {
  const { ENOSPC, EDQUOT, EFBIG, EIO } = constants.errno;
  return (
    error instanceof Error && 'code' in error && [ENOSPC, EDQUOT, EFBIG, EIO].includes(Number(error.code))
  );
}
