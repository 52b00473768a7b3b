import { StatusError } from '../errors/status-error.js';
import type { Resource } from '../meta/types.js';
import type { Awaitable } from '../values/json.js';
import { snapshot } from './list.js';
import type { Location } from './location.js';
import type { SelectOptions } from './options.js';
import { changesOf, mayPass, needsNewList, pacer } from './watch.js';

/** Handlers run one at a time, in order, each after the cache has changed. They must not change the objects. */
export interface InformerOptions<T> extends SelectOptions {
  onAdd?(object: T): Awaitable<unknown>;
  onUpdate?(object: T, old: T): Awaitable<unknown>;
  /** If the deletion itself was missed, this gets the last state that was seen. */
  onDelete?(object: T): Awaitable<unknown>;
  /** Gets the failures of handlers and of requests. By default they go to `process.emitWarning`. */
  onError?(error: unknown): void;
}

/** A cache of objects that keeps itself up to date. */
export interface Informer<T> {
  /** Resolves once the cache holds the first list. Rejects if that is refused, or the informer is stopped first. */
  readonly synced: Promise<void>;
  /** `namespace` is needed only where the informer spans all of them. */
  get(name: string, namespace?: string): T | undefined;
  list(): T[];
  /** Resolves once no handler runs any more, so a handler must not wait for it. */
  stop(): Promise<void>;
}

const keyOf = ({ name = '', namespace = '' }: Resource['metadata']) => `${namespace}/${name}`;

export class RunningInformer<T extends Resource> implements Informer<T> {
  readonly synced: Promise<void>;
  readonly #at: Location;
  readonly #options: InformerOptions<T>;
  readonly #stopping = new AbortController();
  readonly #ended: Promise<void>;
  #cache = new Map<string, T>();

  constructor(at: Location, options: InformerOptions<T> = {}) {
    this.#at = at;
    this.#options = options;
    const { signal } = options;
    const abort = () => this.#stopping.abort(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);

    let running = Promise.resolve();
    this.synced = new Promise((resolve, reject) => {
      running = this.#run(resolve).catch((error: unknown) => {
        if (!this.#stopping.signal.aborted) this.#report(error);
        reject(error);
      });
    });
    // Nobody has to wait for it: `onError` is told too.
    this.synced.catch(() => {});
    this.#ended = running.finally(() => signal?.removeEventListener('abort', abort));
  }

  get(name: string, namespace = this.#at.namespaceFor()): T | undefined {
    return this.#cache.get(keyOf({ name, namespace }));
  }

  list(): T[] {
    return [...this.#cache.values()];
  }

  stop(): Promise<void> {
    this.#stopping.abort(new Error('the informer was stopped'));
    return this.#ended;
  }

  async #run(onSynced: () => void): Promise<void> {
    const { signal } = this.#stopping;
    const { labelSelector, fieldSelector } = this.#options;
    const selection = { labelSelector, fieldSelector, signal };
    let from: { resourceVersion: string; heard?: boolean } | undefined;
    let synced = false;
    for (const wait = pacer(signal); ;) {
      let advanced = false;
      try {
        if (!from) {
          const { items, resourceVersion } = await snapshot<T>(this.#at, selection);
          const old = this.#cache;
          this.#cache = new Map(items.map((object) => [keyOf(object.metadata), object]));
          from = { resourceVersion };
          synced = true;
          onSynced();
          await this.#announceDifferences(old);
        }
        for await (const { type, object } of changesOf<T>(this.#at, from, selection)) {
          advanced = true;
          await (type === 'DELETED' ? this.#remove(object) : this.#put(object));
        }
      } catch (error) {
        if (needsNewList(error)) from = undefined;
        // Once in use, it outlasts a lost permission or a kind that is away for a while.
        else if (mayPass(error) || (synced && error instanceof StatusError)) this.#report(error);
        else throw error;
      }
      await wait(advanced || from?.heard === true);
    }
  }

  async #announceDifferences(old: ReadonlyMap<string, T>): Promise<void> {
    for (const [key, object] of old)
      if (!this.#cache.has(key)) await this.#tell(() => this.#options.onDelete?.(object));
    for (const [key, object] of this.#cache) await this.#announce(object, old.get(key));
  }

  async #announce(object: T, old: T | undefined): Promise<void> {
    const options = this.#options;
    if (old && old.metadata.uid === object.metadata.uid) {
      if (old.metadata.resourceVersion !== object.metadata.resourceVersion)
        await this.#tell(() => options.onUpdate?.(object, old));
      return;
    }
    if (old) await this.#tell(() => options.onDelete?.(old));
    await this.#tell(() => options.onAdd?.(object));
  }

  #put(object: T): Promise<void> {
    const old = this.#cache.get(keyOf(object.metadata));
    this.#cache.set(keyOf(object.metadata), object);
    return this.#announce(object, old);
  }

  #remove(object: T): Promise<void> {
    this.#cache.delete(keyOf(object.metadata));
    return this.#tell(() => this.#options.onDelete?.(object));
  }

  async #tell(handle: () => Awaitable<unknown>): Promise<void> {
    const { signal } = this.#stopping;
    signal.throwIfAborted();
    try {
      await handle();
    } catch (error) {
      // A handler that shares the informer's signal has only stopped with it.
      if (!signal.aborted || error !== signal.reason) this.#report(error);
    }
  }

  #report(error: unknown): void {
    const warn = (what: unknown) => process.emitWarning(what instanceof Error ? what : String(what));
    try {
      (this.#options.onError ?? warn)(error);
    } catch (failure) {
      warn(failure);
    }
  }
}
