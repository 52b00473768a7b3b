import { setImmediate as nextTurn } from 'node:timers/promises';
import { backOff, pause } from '../../runtime/client/call.js';
import type { Logger } from '../../runtime/logger.js';
import { isCompacted } from '../../runtime/registry/revisions.js';
import type { Change, Storage } from '../../runtime/storage/storage.js';
import { Lag } from './lag.js';
import { ROOT, slicesOf } from './objects.js';

export interface Observer {
  /** Is told of each stored object as if it were new, and then of every write, so it has to be cheap. */
  observe(change: Change): void;
  /** Changes were missed: every object is about to be told again. */
  reset?(): void;
}

/** One watch of all that is stored, for all controllers. It parses nothing and keeps nothing. */
export class Feed {
  readonly #observers: Observer[] = [];
  readonly #lag = new Lag();
  #waiting: { revision: number; resolve(): void }[] = [];
  /** Zero while catching up. */
  #revision = 0;

  /** Call it before `run`. */
  subscribe(observer: Observer): void {
    this.#observers.push(observer);
  }

  /** Resolves once observers know of every object, and of each write up to this one. Never, if the feed stops. */
  async reach(revision = 1): Promise<void> {
    while (this.#revision < revision)
      await new Promise<void>((resolve) => this.#waiting.push({ revision, resolve }));
  }

  /** Like `reach`, for all that storage shows now. Its own revision will not do, as that can move without a change. */
  async reachPresent(): Promise<void> {
    await this.reach();
    await this.#lag.over();
  }

  /** Ends once the signal aborts, and never rejects. */
  async run(storage: Storage, logger: Logger, signal: AbortSignal): Promise<void> {
    await nextTurn();
    for (let failures = 0; !signal.aborted;) {
      try {
        return await this.#follow(storage, signal);
      } catch (error) {
        if (signal.aborted) return;
        this.#revision = 0;
        for (const observer of this.#observers) observer.reset?.();
        if (isCompacted(error)) continue;
        logger.error('the controllers could not read storage', { error });
        await pause(backOff(failures++, 100, 30_000), signal).catch(() => {});
      }
    }
  }

  async #follow(storage: Storage, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const after = await storage.revision();
    for await (const records of slicesOf(storage, ROOT, after)) {
      signal.throwIfAborted();
      for (const current of records)
        this.#tell({ key: current.key, revision: current.revision, current, previous: undefined });
    }
    this.#advance(after);
    // Writes that are not of objects take revisions too, and someone may wait for one.
    for await (const { changes, revision } of storage.watch('/', { after, signal, onIdle: this.#lag.note })) {
      for (const change of changes) if (change.key.startsWith(ROOT)) this.#tell(change);
      this.#advance(revision);
    }
  }

  #tell(change: Change): void {
    for (const observer of this.#observers) observer.observe(change);
  }

  #advance(revision: number): void {
    this.#revision = revision;
    if (this.#waiting.length === 0) return;
    for (const waiter of this.#waiting) if (waiter.revision <= revision) waiter.resolve();
    this.#waiting = this.#waiting.filter((waiter) => waiter.revision > revision);
  }
}
