import type { Awaitable } from './values/json.js';

/** The time that objects and credentials go by, which a test can move. How long a connection may take is not on it. */
export interface Clock {
  /** In milliseconds since 1970. */
  readonly now: () => number;
  /** Runs a task, which must not fail, once. It keeps no process alive. Gives a function that cancels it. */
  after(milliseconds: number, task: () => Awaitable<unknown>): () => void;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  after(milliseconds, task) {
    const timer = setTimeout(() => void task(), milliseconds).unref();
    return () => clearTimeout(timer);
  },
};

/** Runs a task after each interval, until the signal aborts. */
export function repeat(
  clock: Clock,
  interval: number,
  signal: AbortSignal,
  task: () => Awaitable<unknown>,
): void {
  if (signal.aborted) return;
  let cancel = clock.after(interval, run);
  function run(): Awaitable<unknown> {
    cancel = clock.after(interval, run);
    return task();
  }
  signal.addEventListener('abort', () => cancel());
}
