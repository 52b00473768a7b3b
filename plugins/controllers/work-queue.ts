import { backOff } from '../../runtime/client/call.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import type { ControllerContext } from './controller.js';

type QueueContext = Pick<ControllerContext, 'logger' | 'signal' | 'track'>;

/** Enough for writes to share flushes, and few enough for other requests to get their turn soon. */
const WRITES_AT_ONCE = 48;

/** A failure that has come this often in a row is logged, once. Most end sooner, as a lost race does. */
const FAILURES_TO_LOG = 8;

/** For the many writes of one task. */
export async function forEachAtOnce<T>(
  items: readonly T[],
  visit: (item: T) => Promise<void>,
): Promise<void> {
  const next = items.values();
  const work = async () => {
    for (const item of next) await visit(item);
  };
  await Promise.all(items.slice(0, WRITES_AT_ONCE).map(work));
}

/**
 * Calls `sync` for each key that is added, never twice at once, and once for all the times that it was added
 * while it waited. A key that fails is tried again, ever more slowly. All ends when the signal aborts.
 */
export class WorkQueue {
  readonly #context: QueueContext;
  readonly #sync: (key: string) => Promise<void>;
  readonly #concurrency: number;
  readonly #waiting = new Set<string>();
  /** Whether each was added again meanwhile. */
  readonly #running = new Map<string, boolean>();
  readonly #failures = new Map<string, number>();
  readonly #timers = new Map<string, NodeJS.Timeout>();
  #scheduled = false;

  constructor(context: QueueContext, sync: (key: string) => Promise<void>, concurrency = WRITES_AT_ONCE) {
    this.#context = context;
    this.#sync = sync;
    this.#concurrency = concurrency;
    context.signal.addEventListener('abort', () => this.#timers.forEach(clearTimeout));
  }

  add(key: string): void {
    if (this.#running.has(key)) this.#running.set(key, true);
    else this.#waiting.add(key);
    this.#schedule();
  }

  #schedule(): void {
    if (this.#scheduled || this.#waiting.size === 0) return;
    this.#scheduled = true;
    setImmediate(() => {
      this.#scheduled = false;
      for (const key of this.#waiting) {
        if (this.#running.size >= this.#concurrency || this.#context.signal.aborted) return;
        const work = this.#run(key);
        this.#context.track?.(work);
      }
    });
  }

  async #run(key: string): Promise<void> {
    this.#waiting.delete(key);
    this.#running.set(key, false);
    clearTimeout(this.#timers.get(key));
    this.#timers.delete(key);
    try {
      await this.#sync(key);
      this.#failures.delete(key);
    } catch (error) {
      if (!this.#context.signal.aborted) this.#retry(key, error);
    }
    if (this.#running.get(key)) this.#waiting.add(key);
    this.#running.delete(key);
    this.#schedule();
  }

  #retry(key: string, error: unknown): void {
    const failures = (this.#failures.get(key) ?? 0) + 1;
    this.#failures.set(key, failures);
    if (failures === FAILURES_TO_LOG) {
      const cause = error instanceof StatusError ? error.message : error;
      this.#context.logger.error('a controller keeps failing, and will go on trying', { key, error: cause });
    }
    this.#timers.set(
      key,
      setTimeout(() => this.add(key), backOff(failures, 10, 30_000)),
    );
  }
}
