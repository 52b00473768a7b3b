import { StatusError } from '../errors/status-error.js';
import type { Change, Storage, StoredRecord, WatchRange } from '../storage/storage.js';
import type { Awaitable } from '../values/json.js';
import { cached } from '../values/lazy.js';
import type { Collection } from './collection.js';
import { scan } from './list.js';
import { Pacer } from './pacer.js';
import type { WatchEvent, WatchOptions } from './rest.js';
import { isCompacted, reach } from './revisions.js';
import { compileMatcher, ifMatching, type Matcher } from './selection.js';
import { ServedObject } from './served-object.js';

const BOOKMARK_INTERVAL_MS = 60_000;
const PROGRESS_INTERVAL_MS = 5000;
const END_OF_INITIAL_EVENTS = { 'k8s.io/initial-events-end': 'true' };

/** A watch of a resource that is no longer served cannot be resumed, so it is given all changes up to then. */
async function* follow(storage: Storage, prefix: string, range: WatchRange, retired?: AbortSignal) {
  let { after } = range;
  for await (const batch of storage.watch(prefix, range)) {
    after = Math.max(after, batch.revision);
    yield batch;
  }
  if (retired?.aborted) yield* storage.watch(prefix, { after, until: await storage.revision() });
}

/** Turns a collection's changes into events. Each change is made ready once, for all watchers. */
export class Broadcaster {
  readonly #collection: Collection;
  readonly #served = {
    current: new WeakMap<Change, Awaitable<ServedObject>>(),
    previous: new WeakMap<Change, Awaitable<ServedObject>>(),
  };

  /** By their first change, and then by their length and selection. */
  readonly #batches = new WeakMap<Change, Map<string, Promise<readonly WatchEvent[]>>>();
  readonly #pacer = new Pacer();

  constructor(collection: Collection) {
    this.#collection = collection;
  }

  watch(namespace: string, options: WatchOptions): AsyncIterable<readonly WatchEvent[]> {
    return this.#events(compileMatcher(this.#collection, namespace, options), options);
  }

  /** The first batch is empty, and says that the starting point is fixed: no later write will be missed. */
  async *#events(matcher: Matcher, options: WatchOptions): AsyncGenerator<readonly WatchEvent[]> {
    const { storage } = this.#collection;
    const { initialEvents, bookmarks, signal, retired } = options;
    let { revision } = options;
    if (revision === 0 || initialEvents) revision = await reach(storage, revision);
    yield [];
    this.#pacer.watchers++;
    try {
      if (initialEvents) {
        const keys = matcher.key ? [matcher.key] : undefined;
        for await (const { objects } of scan(this.#collection, matcher, { revision, keys })) {
          if (signal.aborted) return;
          yield objects.map((object) => ({ type: 'ADDED', object }));
        }
      }
      if (initialEvents && bookmarks) yield [this.#bookmark(revision, END_OF_INITIAL_EVENTS)];

      let bookmarkDue = performance.now() + BOOKMARK_INTERVAL_MS;
      const progressInterval = bookmarks ? PROGRESS_INTERVAL_MS : undefined;
      for await (const batch of follow(
        storage,
        matcher.prefix,
        { after: revision, signal, progressInterval },
        retired,
      )) {
        let events = await this.#sharedEventsOf(batch.changes, matcher);
        revision = Math.max(revision, batch.revision);
        if (bookmarks && performance.now() >= bookmarkDue) {
          events = [...events, this.#bookmark(revision)];
          bookmarkDue = performance.now() + BOOKMARK_INTERVAL_MS;
        }
        if (events.length === 0) continue;
        await this.#pacer.turn();
        yield events;
        await this.#pacer.gather();
      }
      if (bookmarks) yield [this.#bookmark(revision)];
    } catch (error) {
      if (!isCompacted(error)) throw error;
      throw new StatusError('Expired', `too old resource version: ${revision} (${await storage.revision()})`);
    } finally {
      this.#pacer.watchers--;
    }
  }

  /** Watchers that keep up are given the same changes, so those with one selection share their events. */
  #sharedEventsOf(changes: readonly Change[], matcher: Matcher): Awaitable<readonly WatchEvent[]> {
    const first = changes[0];
    if (!first) return [];
    const known = cached(this.#batches, first, () => new Map());
    return cached(known, `${changes.length} ${matcher.identity}`, () => this.#eventsOf(changes, matcher));
  }

  /** An object that enters the selection is added, and one that leaves it is deleted, in its old state. */
  async #eventsOf(changes: readonly Change[], matcher: Matcher): Promise<WatchEvent[]> {
    const events: WatchEvent[] = [];
    for (const change of changes) {
      const selected = this.#select(change, 'current', matcher);
      const current = selected instanceof Promise ? await selected : selected;
      if (current && matcher.selectsAll) {
        events.push({ type: change.previous ? 'MODIFIED' : 'ADDED', object: current });
        continue;
      }
      const previous = await this.#select(change, 'previous', matcher);
      if (current) events.push({ type: previous ? 'MODIFIED' : 'ADDED', object: current });
      else if (previous) events.push({ type: 'DELETED', object: previous });
    }
    return events;
  }

  /** One side of a change, under the change's revision, if it matches. */
  #select(
    change: Change,
    side: 'current' | 'previous',
    matcher: Matcher,
  ): Awaitable<ServedObject | undefined> {
    const record: StoredRecord | undefined = change[side];
    if (!record || !matcher.matchesRecord(record)) return undefined;
    const served = cached(this.#served[side], change, () =>
      this.#collection.codec.serve(record, change.revision),
    );
    return ifMatching(matcher, served);
  }

  #bookmark(revision: number, annotations?: Record<string, string>): WatchEvent {
    const { kind } = this.#collection;
    const metadata = { resourceVersion: String(revision), annotations };
    return {
      type: 'BOOKMARK',
      object: ServedObject.of({ apiVersion: kind.apiVersion, kind: kind.kind, metadata }),
    };
  }
}
