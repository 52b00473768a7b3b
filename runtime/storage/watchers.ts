import type { Change } from './storage.js';

export interface Subscriber {
  readonly prefix: string;
  /** Whether it must hear of every commit, and not only of those under its prefix. */
  readonly followsHead: boolean;
  /** Takes a change of so many bytes. Returns true for the first since the last `flush`. */
  offer(change: Change, bytes: number): boolean;
  /** A commit has been offered whole. */
  flush(): void;
  end(): void;
  /** Ends it with an error, and drops what it has not given yet. */
  fail(error: Error): void;
}

/** Finds the watchers of a change at a cost that does not depend on how many others there are. */
export class Watchers {
  readonly #byPrefix = new Map<string, Set<Subscriber>>();
  readonly #followingHead = new Set<Subscriber>();

  add(subscriber: Subscriber): void {
    const peers = this.#byPrefix.get(subscriber.prefix) ?? new Set();
    this.#byPrefix.set(subscriber.prefix, peers.add(subscriber));
    if (subscriber.followsHead) this.#followingHead.add(subscriber);
  }

  remove(subscriber: Subscriber): void {
    const peers = this.#byPrefix.get(subscriber.prefix);
    peers?.delete(subscriber);
    if (peers?.size === 0) this.#byPrefix.delete(subscriber.prefix);
    this.#followingHead.delete(subscriber);
  }

  publish(changes: readonly Change[]): void {
    if (this.#byPrefix.size === 0) return;
    const touched = [...this.#followingHead];
    for (const change of changes) {
      const { key, current, previous } = change;
      const bytes = (current?.value.length ?? 0) + (previous?.value.length ?? 0);
      for (let slash = key.indexOf('/'); slash >= 0; slash = key.indexOf('/', slash + 1)) {
        const peers = this.#byPrefix.get(key.slice(0, slash + 1));
        if (peers)
          for (const subscriber of peers) if (subscriber.offer(change, bytes)) touched.push(subscriber);
      }
    }
    for (const subscriber of touched) subscriber.flush();
  }

  failAll(error: Error): void {
    for (const peers of this.#byPrefix.values()) for (const subscriber of peers) subscriber.fail(error);
  }

  endAll(): void {
    for (const peers of this.#byPrefix.values()) for (const subscriber of peers) subscriber.end();
  }
}
