import { setTimeout as sleep } from 'node:timers/promises';
import type { IKeyValue, IWatchResponse } from 'etcd3';
import { isCompacted } from '../../registry/revisions.js';
import { History } from '../history.js';
import { compareKeys } from '../keys.js';
import { StorageError, type Change, type StoredRecord } from '../storage.js';
import { Watchers } from '../watchers.js';
import { Cache } from './cache.js';
import { PATIENCE_MS, unreachable, type Cluster } from './cluster.js';
import type { Layout } from './layout.js';
import { pagesOf } from './ranges.js';
import { openStream, type WatchStream } from './stream.js';

const PAUSE_MS = 100;
/** The watch is asked where it stands if a wait sees it not move for this long. */
const NUDGE_MS = 20;
/** If that does not help either, it is opened anew on another member. */
const STUCK_MS = 3000;

interface Waiter {
  readonly revision: number;
  readonly since: number;
  /** Whether the revision may be of a write elsewhere in etcd, which the watch would never report. */
  readonly mayBeForeign: boolean;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Keeps a cache of a store up to date from one watch, without a gap, and tells the store's watchers. */
export class Follower {
  readonly cache = new Cache();
  readonly history = new History(this.cache, { revision: 0, compacted: 0 });
  readonly watchers = new Watchers();
  /** The last write that took a claim. */
  claimsRevision = 0;
  readonly #cluster: Cluster;
  readonly #layout: Layout;
  readonly #onError: (error: unknown) => void;
  #stream: WatchStream | undefined;
  #waiters: Waiter[] = [];
  #timer: NodeJS.Timeout | undefined;
  #movedAt = 0;
  #fencing = false;
  #failure: Error | undefined;

  constructor(cluster: Cluster, layout: Layout, onError: (error: unknown) => void) {
    this.#cluster = cluster;
    this.#layout = layout;
    this.#onError = onError;
  }

  async start(): Promise<void> {
    // A load whose revision is compacted away between two pages begins again.
    await this.#load().catch((error: unknown) => (isCompacted(error) ? this.#load() : Promise.reject(error)));
    void this.#run();
  }

  /** Resolves once the cache holds every change up to a revision that etcd has reached. */
  reach(revision: number, mayBeForeign: boolean): Promise<void> {
    if (this.#failure) return Promise.reject(this.#failure);
    if (revision <= this.history.head) return Promise.resolve();
    this.#timer ??= setInterval(() => this.#urge(), NUDGE_MS);
    return new Promise((resolve, reject) =>
      this.#waiters.push({ revision, since: Date.now(), mayBeForeign, resolve, reject }),
    );
  }

  forget(revision: number): void {
    if (revision <= this.history.compacted) return;
    this.history.compacted = revision;
    this.cache.forget(revision);
  }

  /** Nothing is followed from now on, and every wait fails with `error`. */
  stop(error: Error): void {
    this.#failure ??= error;
    clearInterval(this.#timer);
    for (const { reject } of this.#waiters.splice(0)) reject(error);
    this.watchers.endAll();
  }

  /** What this process and its clients remember no longer holds, and only a restart forgets all of it. */
  disown(why: string): void {
    if (this.#failure) return;
    const error = unreachable(`${why}; restart this server`);
    this.#onError(error);
    this.stop(error);
  }

  async #run(): Promise<void> {
    for (; !this.#failure; await sleep(PAUSE_MS, undefined, { ref: false })) {
      const { member, leaving } = this.#cluster;
      try {
        const receive = (response: IWatchResponse) => this.#receive(response);
        this.#stream = await openStream(member, this.#layout, this.history.head, leaving, receive);
        const how = await this.#stream.ended;
        this.#stream = undefined;
        if (how === 'compacted') await this.#load();
        else this.#cluster.giveUp(leaving);
      } catch {
        // The heartbeat reports an etcd that stays away.
        this.#cluster.giveUp(leaving);
      }
    }
  }

  #decode(key: string, entry: IKeyValue): StoredRecord | undefined {
    try {
      return this.#layout.recordOf(key, entry);
    } catch (error) {
      return void this.#onError(error);
    }
  }

  /** Reads everything anew. The changes in between are lost, so every watcher must list again. */
  async #load(): Promise<void> {
    const layout = this.#layout;
    const records: StoredRecord[] = [];
    let [head, claims, origin] = [0, 0, 0];
    for await (const { revision, entries } of pagesOf(this.#cluster, layout.all)) {
      head = layout.revisionOf(revision);
      for (const entry of entries) {
        const key = layout.keyOf(entry);
        const record = key === undefined ? undefined : this.#decode(key, entry);
        if (record) records.push(record);
        else if (entry.key.equals(layout.claimsKey)) claims = layout.revisionOf(entry.mod_revision);
        else if (entry.key.equals(layout.formatKey)) origin = layout.revisionOf(entry.mod_revision);
      }
    }
    if (origin !== layout.origin) return this.disown('the store in it was removed or replaced');
    this.cache.load(records, records.map(({ key }) => key).sort(compareKeys));
    this.claimsRevision = claims;
    this.history.compacted = head;
    this.watchers.failAll(new StorageError('Compacted', `changes before revision ${head} were missed`));
    this.#advance(head, []);
  }

  #receive({ header, events }: IWatchResponse): void {
    const layout = this.#layout;
    const { head } = this.history;
    if (this.#failure) return;
    // Only an answer without events promises that all up to its header's revision have been sent.
    let revision = events.length === 0 ? layout.revisionOf(header.revision) : head;
    const changes: Change[] = [];
    for (const { type, kv } of events) {
      revision = layout.revisionOf(kv.mod_revision);
      if (revision <= head) continue;
      const key = layout.keyOf(kv);
      if (key !== undefined) {
        const change = this.cache.apply(key, revision, type === 'Put' ? this.#decode(key, kv) : undefined);
        if (change) changes.push(change);
      } else if (kv.key.equals(layout.claimsKey)) this.claimsRevision = type === 'Put' ? revision : 0;
      else if (kv.key.equals(layout.formatKey)) return this.disown('the store in it was removed or replaced');
    }
    if (revision > head) this.#advance(revision, changes);
  }

  #advance(head: number, changes: readonly Change[]): void {
    this.history.head = head;
    this.#movedAt = Date.now();
    this.watchers.publish(changes);
    this.forget(this.cache.overflow() ?? 0);
    for (const { revision, resolve } of this.#waiters) if (revision <= head) resolve();
    this.#waiters = this.#waiters.filter(({ revision }) => revision > head);
  }

  #urge(): void {
    const now = Date.now();
    while (this.#waiters[0] && now - this.#waiters[0].since >= PATIENCE_MS)
      this.#waiters.shift()?.reject(unreachable('its changes do not arrive'));
    const oldest = this.#waiters[0];
    if (!oldest) {
      clearInterval(this.#timer);
      this.#timer = undefined;
      return;
    }
    const still = now - Math.max(oldest.since, this.#movedAt);
    if (still >= STUCK_MS) {
      this.#movedAt = now;
      this.#cluster.giveUp(this.#cluster.leaving);
    } else if (still >= NUDGE_MS && this.#waiters.some(({ mayBeForeign }) => mayBeForeign)) {
      // What has arrived while this process was busy is read first.
      setImmediate(() => this.#waiters.includes(oldest) && this.#nudge());
    }
  }

  #nudge(): void {
    if (this.#stream?.requestProgress) return this.#stream.requestProgress();
    if (this.#fencing || !this.#stream) return;
    this.#fencing = true;
    const done = () => void (this.#fencing = false);
    const layout = this.#layout;
    const fence = { compare: [layout.isIntact], success: [{ request_put: { key: layout.fenceKey } }] };
    // If it fails, the wait does too.
    this.#cluster.read((etcd, options) => etcd.kv.txn(fence, options)).then(done, done);
  }
}
