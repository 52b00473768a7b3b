import type { History } from './history.js';
import type { Change, ChangeBatch, WatchRange } from './storage.js';
import type { Subscriber, Watchers } from './watchers.js';

/** What may wait for a reader. Past this it is dropped, and read again from the log. */
const QUEUE_CHANGES = 2048;
const QUEUE_BYTES = 8 * 1024 * 1024;

const DONE = { done: true, value: undefined } as const;

interface Reader {
  readonly resolve: (result: IteratorResult<ChangeBatch>) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * One watch. While it is live, its queue holds every change after `#given`. While it is behind, it
 * ignores what is published and reads the log, until it reaches the head.
 */
export class Watch implements AsyncIterator<ChangeBatch>, Subscriber {
  readonly prefix: string;
  readonly followsHead: boolean;
  readonly #history: History;
  readonly #watchers: Watchers;
  readonly #until: number;
  readonly #signal: AbortSignal | undefined;
  readonly #onIdle: WatchRange['onIdle'];
  readonly #readers: Reader[] = [];
  #state: 'live' | 'behind' | 'ended';
  #given: number;
  #queue: Change[] = [];
  #queuedBytes = 0;
  #failure: unknown;
  #offered = false;
  #progressDue = false;
  #progressTimer: NodeJS.Timeout | undefined;
  #nextSlice: NodeJS.Immediate | undefined;

  constructor(history: History, watchers: Watchers, prefix: string, range: WatchRange) {
    history.checkOpen();
    this.prefix = prefix;
    this.followsHead = range.until !== undefined;
    this.#history = history;
    this.#watchers = watchers;
    this.#until = range.until ?? Infinity;
    this.#signal = range.signal;
    this.#onIdle = range.onIdle;
    this.#given = range.after;
    this.#state = range.after >= history.head ? 'live' : 'behind';

    watchers.add(this);
    this.#signal?.addEventListener('abort', this.end);
    if (range.progressInterval !== undefined) {
      this.#progressTimer = setTimeout(() => {
        this.#progressDue = true;
        this.#serve();
      }, range.progressInterval).unref();
    }
    if (this.#signal?.aborted) this.end();
  }

  next(): Promise<IteratorResult<ChangeBatch>> {
    const failure = this.#failure;
    this.#failure = undefined;
    if (this.#state === 'ended') return failure ? Promise.reject(failure) : Promise.resolve(DONE);
    return new Promise((resolve, reject) => {
      this.#readers.push({ resolve, reject });
      this.#serve();
    });
  }

  return(): Promise<IteratorResult<ChangeBatch>> {
    this.end();
    return Promise.resolve(DONE);
  }

  offer(change: Change, bytes: number): boolean {
    if (this.#state !== 'live' || change.revision <= this.#given || change.revision > this.#until) {
      return false;
    }
    this.#queue.push(change);
    this.#queuedBytes += bytes;
    if (this.#offered) return false;
    this.#offered = true;
    return true;
  }

  flush(): void {
    this.#offered = false;
    this.#serve();
    const oldest = this.#queue[0];
    if (oldest && (this.#queue.length > QUEUE_CHANGES || this.#queuedBytes > QUEUE_BYTES)) {
      this.#given = oldest.revision - 1;
      this.#state = 'behind';
      this.#takeQueue();
    }
  }

  fail(error: unknown): void {
    this.#onIdle?.(false);
    const reader = this.#readers.shift();
    if (reader) reader.reject(error);
    else this.#failure = error;
    this.end();
  }

  readonly end = (): void => {
    this.#state = 'ended';
    this.#watchers.remove(this);
    this.#signal?.removeEventListener('abort', this.end);
    clearTimeout(this.#progressTimer);
    clearImmediate(this.#nextSlice);
    this.#takeQueue();
    for (const reader of this.#readers.splice(0)) reader.resolve(DONE);
  };

  #serve(): void {
    if (this.#readers.length === 0) return;
    if (this.#state === 'live') {
      const revision = Math.max(this.#given, Math.min(this.#history.head, this.#until));
      this.#give({ changes: this.#takeQueue(), revision });
    } else {
      this.#nextSlice ??= setImmediate(() => this.#catchUp());
    }
    this.#onIdle?.(this.#state !== 'behind' && this.#readers.length > 0);
  }

  #catchUp(): void {
    this.#nextSlice = undefined;
    try {
      const batch = this.#history.changes(this.prefix, this.#given, this.#until);
      if (batch.revision >= this.#history.head) this.#state = 'live';
      this.#give(batch);
      this.#serve();
    } catch (error) {
      this.fail(error);
    }
  }

  /** An empty batch is given only as a report of progress. */
  #give(batch: ChangeBatch): void {
    this.#given = batch.revision;
    if (batch.changes.length > 0 || this.#progressDue) {
      this.#progressDue = false;
      this.#progressTimer?.refresh();
      this.#readers.shift()?.resolve({ done: false, value: batch });
    }
    if (this.#given >= this.#until) this.end();
  }

  #takeQueue(): Change[] {
    const changes = this.#queue;
    this.#queue = [];
    this.#queuedBytes = 0;
    return changes;
  }
}
