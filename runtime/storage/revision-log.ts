import { Committer } from './committer.js';
import { Expiry } from './expiry.js';
import { History } from './history.js';
import { HistoryStorage, type StorageOptions } from './history-storage.js';
import { loggedVersions } from './logged-versions.js';
import type { Change, Content, StoredRecord } from './storage.js';
import type { Tables } from './tables.js';
import { Watchers } from './watchers.js';

/** Storage for one process: a log of every write, kept in a back end's tables. */
export class RevisionLog extends HistoryStorage {
  readonly #tables: Tables;
  readonly #watchers: Watchers;
  readonly #committer: Committer;
  readonly #expiry: Expiry;

  constructor(tables: Tables, options: StorageOptions = {}) {
    const watchers = new Watchers();
    super(new History(loggedVersions(tables), tables.opened), watchers, options);
    this.#tables = tables;
    this.#watchers = watchers;
    const { now = Date.now } = options;
    const publish = (changes: readonly Change[]) => {
      watchers.publish(changes);
      this.#expiry.notice(changes);
    };
    this.#committer = new Committer(tables, this.history, publish, now);
    this.#expiry = new Expiry(tables, {
      now,
      remove: (key, revision) => this.delete(key, revision),
      onError: (error) => options.onError?.(error),
    });
  }

  async compact(revision: number): Promise<void> {
    const { history } = this;
    history.checkOpen();
    if (revision > history.compacted) history.compacted = Math.min(revision, history.head);
    await this.#committer.sweep();
  }

  protected holder(claim: string): string | undefined {
    return this.#tables.holderOf(claim);
  }

  protected commit(key: string, previous: StoredRecord | undefined, content: Content | undefined) {
    return this.#committer.write(key, previous, content);
  }

  protected async shutDown(): Promise<void> {
    this.#expiry.stop();
    await this.#committer.finish();
    this.#watchers.endAll();
    await this.#tables.close();
  }
}
