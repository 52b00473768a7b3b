/** What is kept under a key. */
export interface Content {
  /** JSON in the kind's storage version, without the resource version. */
  readonly value: Buffer;
  /** Names the schema that `value` was written under. ASCII, at most 255 characters. */
  readonly fingerprint: string;
  /**
   * Whole seconds after this write at which the key is deleted, unless it has been written again. That is
   * a delete like any other, which comes no sooner, and may come a little later. A read does not give it back.
   */
  readonly ttl?: number;
  /**
   * Names that only one key may hold, of the same form as keys. A write takes these and releases the key's
   * others, in the same atomic step, as a delete releases all. If one is held, it throws `ClaimHeld`.
   */
  readonly claims?: readonly string[];
}

/** One version of a key. It never changes, and its bytes stay valid for as long as it is held. */
export interface StoredRecord extends Content {
  readonly key: string;
  /** The revision of the write that made it. */
  readonly revision: number;
  /** When its time to live ends, in milliseconds since 1970. */
  readonly expires?: number;
  /** It is not under the encryption key that a write would use, so even an update that changes nothing writes. */
  readonly stale?: boolean;
}

/** One write. A create has no `previous`, and a delete no `current`. In etcd, keys that expire together share a revision. */
export interface Change {
  readonly key: string;
  readonly revision: number;
  readonly current: StoredRecord | undefined;
  readonly previous: StoredRecord | undefined;
}

export interface ChangeBatch {
  readonly changes: readonly Change[];
  /** Every change under the prefix up to this revision has now been given. */
  readonly revision: number;
}

export interface Snapshot {
  readonly revision: number;
  /** Only keys greater than this one count. */
  readonly after?: string;
}

export interface ListRange extends Snapshot {
  /** The most records to give. A page may hold fewer, to bound its bytes and its time. */
  readonly limit?: number;
  /** Only these keys count. They are in order, and under the prefix. */
  readonly keys?: readonly string[];
}

export interface Page {
  readonly records: readonly StoredRecord[];
  /** Where to go on from, as `after`. Absent only if nothing is left. */
  readonly next?: string;
}

export interface WatchRange {
  /** The first change given is later than this revision, which may not have been reached yet. */
  readonly after: number;
  /** Ends the watch once it has given every change up to this revision, and none beyond. */
  readonly until?: number;
  /** Ends the watch, without an error. */
  readonly signal?: AbortSignal;
  /** After so many milliseconds without a change, an empty batch reports the revision. */
  readonly progressInterval?: number;
  /** Is told whether the reader has taken every change so far and is waiting, whenever that may have changed. */
  readonly onIdle?: (isIdle: boolean) => void;
}

/** What `guaranteedUpdate` should do with a key: write this, delete it, or leave it as it is. */
export type Decision = Content | 'delete' | 'keep';

export type StorageErrorCode = 'KeyExists' | 'Compacted' | 'Closed';

/** A write has failed for want of room. Its message is fit for clients. */
export class DiskFull extends Error {
  override readonly name = 'DiskFull';

  constructor(cause: Error) {
    super("the change cannot be stored: the server's disk is full or failing", { cause });
  }
}

export class StorageError extends Error {
  override readonly name = 'StorageError';
  readonly code: StorageErrorCode;

  constructor(code: StorageErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** A write has changed nothing, because another key holds one of its claims. */
export class ClaimHeld extends Error {
  override readonly name = 'ClaimHeld';
  readonly claim: string;
  readonly holder: string;

  constructor(claim: string, holder: string) {
    super(`${claim} is held by ${holder}`);
    this.claim = claim;
    this.holder = holder;
  }
}

/**
 * Keys and their history under one revision, which each write raises and which never goes back.
 * A write is acknowledged, readable and shown to watchers only once it is durable. Keys are ordered by
 * their UTF-8 bytes. A prefix ends with a slash. Asking for history that has been compacted throws
 * `Compacted`.
 */
export interface Storage {
  /**
   * Only where other processes write too. Once it resolves, reads see every write that any of them had
   * acknowledged before the call.
   */
  catchUp?(): Promise<void>;

  /** At least as late as every write that this process acknowledged before the call, and at least 1. */
  revision(): Promise<number>;

  get(key: string): Promise<StoredRecord | undefined>;

  /** The key that holds a claim now. */
  holderOf(claim: string): Promise<string | undefined>;

  /** Records in order of key, as they stood at a revision that has been reached. */
  list(prefix: string, range: ListRange): Promise<Page>;

  count(prefix: string, snapshot: Snapshot): Promise<number>;

  /** Throws `KeyExists` rather than overwrite. */
  create(key: string, content: Content): Promise<StoredRecord>;

  /**
   * Carries out what `decide` makes of the current record, and asks again whenever another write to the
   * key came first. An error from `decide` ends it. Resolves with the change, or nothing if there was none.
   */
  guaranteedUpdate(
    key: string,
    decide: (current: StoredRecord | undefined) => Promise<Decision>,
  ): Promise<Change | undefined>;

  /** Deletes the key if it still stands at `revision`, and resolves with the change if it did. */
  delete(key: string, revision: number): Promise<Change | undefined>;

  /**
   * Each change under the prefix, once and in order. Watchers that keep up are given the same `Change`
   * objects, so that what is derived from one can be shared. What waits for a slow reader is bounded.
   */
  watch(prefix: string, range: WatchRange): AsyncIterable<ChangeBatch>;

  /** Forgets the history before a revision. */
  compact(revision: number): Promise<void>;

  /** Finishes the writes under way, and ends every watch. */
  close(): Promise<void>;
}
