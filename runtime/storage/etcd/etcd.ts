import { StatusError } from '../../errors/status-error.js';
import { UserError } from '../../errors/user-error.js';
import { HistoryStorage, type StorageOptions } from '../history-storage.js';
import {
  StorageError,
  type Content,
  type ListRange,
  type Page,
  type Snapshot,
  type Storage,
  type StoredRecord,
} from '../storage.js';
import { Cluster, type ClusterOptions } from './cluster.js';
import { Follower } from './follower.js';
import { isInRegistry, Layout } from './layout.js';
import { countInEtcd, listInEtcd } from './ranges.js';
import { Writer } from './writer.js';

export interface EtcdOptions extends ClusterOptions, StorageOptions {
  readonly prefix: string;
}

/** While no request does, a member is asked this often, so that watchers are not left on one that has gone quiet. */
const HEARTBEAT_MS = 1000;

/** Reads come from a cache that follows etcd, and writes are compare-and-swap in etcd. */
class EtcdStorage extends HistoryStorage implements Storage {
  readonly #cluster: Cluster;
  readonly #layout: Layout;
  readonly #follower: Follower;
  readonly #writer: Writer;
  readonly #heartbeat: NodeJS.Timeout;
  /** The question that is on its way, and the one that later callers share. */
  #asking: Promise<number> | undefined;
  #askingNext: Promise<number> | undefined;

  constructor(cluster: Cluster, layout: Layout, follower: Follower, options: EtcdOptions) {
    super(follower.history, follower.watchers, options);
    this.#cluster = cluster;
    this.#layout = layout;
    this.#follower = follower;
    this.#writer = new Writer(cluster, layout, follower, options.now ?? Date.now);
    this.#heartbeat = this.#beatRegularly(options);
  }

  async catchUp(): Promise<void> {
    this.history.checkOpen();
    await this.#follower.reach(await this.#presentRevision(), true);
  }

  override async list(prefix: string, range: ListRange): Promise<Page> {
    if (!this.#isOnlyInEtcd(prefix, range)) return super.list(prefix, range);
    return listInEtcd(this.#cluster, this.#layout, prefix, range);
  }

  override async count(prefix: string, snapshot: Snapshot): Promise<number> {
    if (!this.#isOnlyInEtcd(prefix, snapshot)) return super.count(prefix, snapshot);
    return countInEtcd(this.#cluster, this.#layout, prefix, snapshot);
  }

  async compact(wanted: number): Promise<void> {
    this.history.checkOpen();
    const revision = Math.min(wanted, this.history.head);
    if (revision <= this.#layout.origin) return;
    this.#follower.forget(revision);
    const request = { revision: this.#layout.etcdRevision(revision) };
    await this.#cluster
      .read((etcd, options) => etcd.kv.compact(request, options))
      .catch((error: unknown) => {
        // Another replica has gone as far, or this one is closing.
        if (!(error instanceof StorageError)) throw error;
      });
  }

  protected holder(claim: string): string | undefined {
    return this.#follower.cache.holderOf(claim);
  }

  protected commit(key: string, previous: StoredRecord | undefined, content: Content | undefined) {
    return this.#writer.write(key, previous, content);
  }

  protected async shutDown(): Promise<void> {
    clearInterval(this.#heartbeat);
    await this.#writer.finish();
    this.#follower.stop(new StorageError('Closed', 'the storage is closed'));
    this.#cluster.close();
  }

  /** As for the next page of a list that began on a replica which has run for longer. */
  #isOnlyInEtcd(prefix: string, { revision }: Snapshot): boolean {
    this.history.checkOpen();
    return revision < this.history.compacted && revision >= this.#layout.origin && isInRegistry(prefix);
  }

  /** A question that was asked before the call may miss a write that the caller knows of, so it waits for the next. */
  #presentRevision(): Promise<number> {
    if (this.#askingNext) return this.#askingNext;
    const ask = () => {
      this.#askingNext = undefined;
      return (this.#asking = this.#askQuorum().finally(() => (this.#asking = undefined)));
    };
    return this.#asking ? (this.#askingNext = this.#asking.then(ask, ask)) : ask();
  }

  async #askQuorum(): Promise<number> {
    const known = this.history.head;
    const request = { key: this.#layout.formatKey, count_only: true };
    const ask = async () => {
      const { header } = await this.#cluster.read((etcd, options) => etcd.kv.range(request, options));
      return this.#layout.revisionOf(header.revision);
    };
    let revision = await ask();
    if (revision < known) {
      // In some releases a member that was paused gives a stale answer, so another is heard first.
      this.#cluster.giveUp(this.#cluster.leaving);
      revision = await ask();
    }
    if (revision < known) this.#follower.disown(`it has gone back from revision ${known} to ${revision}`);
    return revision;
  }

  #beatRegularly({ onError }: EtcdOptions): NodeJS.Timeout {
    let [last, isBeating, isFailing] = [0, false, false];
    const beat = async () => {
      isBeating = true;
      try {
        // The revision of the beat before, so that writes which are on their way cause no nudge.
        await this.#follower.reach(last, true);
        last = await this.#presentRevision();
        isFailing = false;
      } catch (error) {
        if (!isFailing && !this.history.closed) onError?.(error);
        [last, isFailing] = [0, true];
      }
      isBeating = false;
    };
    return setInterval(() => void (isBeating || beat()), HEARTBEAT_MS).unref();
  }
}

/** Storage that several processes share. Throws `UserError` if etcd does not answer, or its prefix cannot be used. */
export async function openEtcdStorage(options: EtcdOptions): Promise<Storage> {
  const cluster = await Cluster.open(options);
  try {
    const layout = await Layout.establish(cluster, options.prefix, options.startAt);
    const follower = new Follower(cluster, layout, (error) => options.onError?.(error));
    await follower.start();
    return new EtcdStorage(cluster, layout, follower, options);
  } catch (cause) {
    cluster.close();
    if (!(cause instanceof StatusError)) throw cause;
    const urls = options.servers.map((server) => new URL(server).origin).join(',');
    throw new UserError(`--etcd-servers ${urls}: ${cause.message}`, { cause });
  }
}
