import type { Versions } from '../history.js';
import { countUpTo, scanSorted, type KeyRange } from '../keys.js';
import type { Change, ChangeBatch, StoredRecord } from '../storage.js';
import type { Link } from '../tables.js';

/** Beyond this much, the oldest history is forgotten before its time. */
const HISTORY_BYTES = 256 * 1024 * 1024;
/** About what a change costs besides the value that it keeps alive. */
const CHANGE_BYTES = 400;
const SLICE_CHANGES = 1024;
const SLICE_BYTES = 1024 * 1024;

/** A version of a key. The oldest that is known stands for all revisions from its own on. */
interface Node {
  readonly revision: number;
  readonly record: StoredRecord | undefined;
  earlier: Node | undefined;
}

const linkTo = (node: Node | undefined): Link => (!node ? 0 : node.record ? node.revision : -node.revision);
const weightOf = ({ previous }: Change) => CHANGE_BYTES + (previous?.value.length ?? 0);

/** Every record of a store, and its recent changes, in memory. Several changes may share a revision. */
export class Cache implements Versions {
  #latest = new Map<string, Node>();
  #sortedKeys: string[] = [];
  #holders = new Map<string, string>();
  #log: { readonly change: Change; readonly node: Node }[] = [];
  #logBytes = 0;

  /** Forgets all else. */
  load(records: readonly StoredRecord[], sortedKeys: string[]): void {
    this.#latest = new Map(
      records.map((record) => [record.key, { revision: record.revision, record, earlier: undefined }]),
    );
    this.#holders = new Map(records.flatMap(({ key, claims = [] }) => claims.map((claim) => [claim, key])));
    this.#sortedKeys = sortedKeys;
    this.#log = [];
    this.#logBytes = 0;
  }

  /** Gives nothing for the delete of a key that was not there. */
  apply(key: string, revision: number, current: StoredRecord | undefined): Change | undefined {
    const earlier = this.#latest.get(key);
    const change = { key, revision, current, previous: earlier?.record };
    if (!current && !change.previous) return undefined;
    const node = { revision, record: current, earlier };
    if (!earlier) this.#sortedKeys.splice(countUpTo(this.#sortedKeys, key), 0, key);
    this.#latest.set(key, node);
    change.previous?.claims?.forEach((claim) => this.#holders.delete(claim));
    current?.claims?.forEach((claim) => this.#holders.set(claim, key));
    this.#log.push({ change, node });
    this.#logBytes += weightOf(change);
    return change;
  }

  /** The revision up to which history should be forgotten for want of room, if any should. */
  overflow(): number | undefined {
    if (this.#logBytes <= HISTORY_BYTES) return undefined;
    let excess = this.#logBytes - HISTORY_BYTES * 0.95;
    return this.#log.find(({ change }) => (excess -= weightOf(change)) <= 0)?.change.revision;
  }

  /** Drops what no read at `revision` or later needs. */
  forget(revision: number): void {
    const keys = this.#latest.size;
    for (const { change, node } of this.#log.splice(0, this.#countUpTo(revision))) {
      this.#logBytes -= weightOf(change);
      node.earlier = undefined;
      if (!node.record && this.#latest.get(change.key) === node) this.#latest.delete(change.key);
    }
    if (this.#latest.size < keys) this.#sortedKeys = this.#sortedKeys.filter((key) => this.#latest.has(key));
  }

  holderOf(claim: string): string | undefined {
    return this.#holders.get(claim);
  }

  latest(key: string): Link {
    return linkTo(this.#latest.get(key));
  }

  scan(range: KeyRange, visit: (key: string, latest: Link) => boolean): void {
    scanSorted(this.#sortedKeys, range, (key) => visit(key, this.latest(key)));
  }

  rewind(key: string, _latest: Link, revision: number): Link {
    return linkTo(this.#nodeAt(key, revision));
  }

  record(key: string, revision: number): StoredRecord {
    const record = this.#nodeAt(key, revision)?.record;
    if (!record) throw new Error(`revision ${revision} is missing from the cache`);
    return record;
  }

  changes(prefix: string, after: number, until: number): ChangeBatch {
    const changes: Change[] = [];
    const start = this.#countUpTo(after);
    let [revision, bytes] = [after, 0];
    for (let index = start; ; index++) {
      const change = this.#log[index]?.change;
      if (!change || change.revision > until) return { changes, revision: Math.max(after, until) };
      const isFull = index - start >= SLICE_CHANGES || bytes >= SLICE_BYTES;
      if (isFull && change.revision > revision) return { changes, revision };
      revision = change.revision;
      if (!change.key.startsWith(prefix)) continue;
      changes.push(change);
      bytes += (change.current?.value.length ?? 0) + (change.previous?.value.length ?? 0);
    }
  }

  #nodeAt(key: string, revision: number): Node | undefined {
    let node = this.#latest.get(key);
    while (node && node.revision > revision) node = node.earlier;
    return node;
  }

  /** How many changes of the log are no later than `revision`. */
  #countUpTo(revision: number): number {
    let low = 0;
    for (let high = this.#log.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((this.#log[middle]?.change.revision ?? 0) <= revision) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
