import type { ICompare, IRequestOp } from 'etcd3';
import { ClaimHeld, type Change, type Content, type StoredRecord } from '../storage.js';
import { claimsMoved } from '../writes.js';
import type { Cluster } from './cluster.js';
import type { Follower } from './follower.js';
import { decodeRecord, encodeRecord, type Layout } from './layout.js';
import { Leases } from './leases.js';

/** The turn that all writes which take claims wait for. No key is empty. */
const CLAIMS = '';
/** A write that takes longer was probably lost with a member. Turns only save work, so the next may begin. */
const TURN_MS = 2500;

/** Makes each write one transaction of at most two keys, however many claims it has. */
export class Writer {
  readonly #cluster: Cluster;
  readonly #layout: Layout;
  readonly #follower: Follower;
  readonly #leases: Leases;
  readonly #now: () => number;
  readonly #turns = new Map<string, Promise<unknown>>();
  readonly #unfinished = new Set<Promise<unknown>>();

  constructor(cluster: Cluster, layout: Layout, follower: Follower, now: () => number) {
    this.#cluster = cluster;
    this.#layout = layout;
    this.#follower = follower;
    this.#leases = new Leases(cluster);
    this.#now = now;
  }

  /** Replaces `previous` with `content`. Resolves with nothing if the key no longer holds `previous`. */
  write(
    key: string,
    previous: StoredRecord | undefined,
    content: Content | undefined,
  ): Promise<Change | undefined> {
    const taken = claimsMoved(previous, content)?.taken ?? [];
    const write = () => this.#write(key, previous, content, taken);
    return this.#inTurn(key, taken.length > 0 ? () => this.#inTurn(CLAIMS, write) : write);
  }

  async finish(): Promise<void> {
    await Promise.allSettled(this.#unfinished);
  }

  /** Rivals in this process wait for each other here, and the losers never trouble etcd. */
  #inTurn<T>(name: string, act: () => Promise<T>): Promise<T> {
    const earlier = this.#turns.get(name);
    let pass: () => void;
    const turn = new Promise<void>((resolve) => (pass = resolve));
    const leave = () => {
      if (this.#turns.get(name) === turn) this.#turns.delete(name);
      pass();
    };
    const begin = () => {
      const timer = setTimeout(leave, TURN_MS);
      return act().finally(() => {
        clearTimeout(timer);
        this.#unfinished.delete(result);
        leave();
      });
    };
    this.#turns.set(name, turn);
    const result: Promise<T> = earlier?.then(begin) ?? begin();
    this.#unfinished.add(result);
    return result;
  }

  async #write(
    key: string,
    previous: StoredRecord | undefined,
    content: Content | undefined,
    taken: readonly string[],
  ) {
    const [layout, follower] = [this.#layout, this.#follower];
    const expected = previous?.revision ?? 0;
    const value =
      content && encodeRecord(content, content.ttl && Math.ceil(this.#now()) + content.ttl * 1000);
    const lease = content?.ttl ? await this.#leases.lasting(content.ttl) : undefined;
    const target = layout.etcdKey(key);
    while (Math.max(follower.cache.latest(key), 0) === expected) {
      const compare = [layout.standsAt(target, expected), layout.isIntact];
      const success: IRequestOp[] = [
        value ? { request_put: { key: target, value, lease } } : { request_delete_range: { key: target } },
      ];
      if (taken.length > 0) {
        // The cache knows every claim that is held, unless another has been taken since.
        taken.forEach((claim) => this.#checkFree(claim));
        compare.push(layout.standsAt(layout.claimsKey, follower.claimsRevision));
        success.push({ request_put: { key: layout.claimsKey } });
      }
      const { succeeded, revision } = await this.#commit(compare, success);
      if (succeeded) {
        // The write is durable whatever becomes of the watch, and a later `catchUp` waits for it.
        await follower.reach(revision, false).catch(() => {});
        return { key, revision, current: value && decodeRecord(key, revision, value), previous };
      }
      await follower.reach(revision, true);
      if (taken.length === 0 && Math.max(follower.cache.latest(key), 0) === expected)
        throw new Error(`etcd and this server disagree on the key ${String(target)}`);
    }
    return undefined;
  }

  async #commit(compare: ICompare[], success: IRequestOp[]) {
    try {
      const { succeeded, header } = await this.#cluster.write((etcd, options) =>
        etcd.kv.txn({ compare, success }, options),
      );
      return { succeeded, revision: this.#layout.revisionOf(header.revision) };
    } catch (error) {
      this.#leases.forget();
      throw error;
    }
  }

  #checkFree(claim: string): void {
    const holder = this.#follower.cache.holderOf(claim);
    if (holder !== undefined) throw new ClaimHeld(claim, holder);
  }
}
