import { systemClock, type Clock } from '../../runtime/clock.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { parseDuration } from '../../runtime/values/duration.js';
import type { Awaitable } from '../../runtime/values/json.js';

/** No timestamp can be later. */
const END_OF_TIME = Date.UTC(9999, 11, 31);

interface Timer {
  readonly due: number;
  readonly task: () => Awaitable<unknown>;
  disarm(): void;
}

function millisecondsOf(duration: number | string): number {
  const milliseconds = typeof duration === 'string' ? Number(parseDuration(duration) ?? NaN) / 1e6 : duration;
  if (Number.isFinite(milliseconds) && milliseconds >= 0) return Math.ceil(milliseconds);
  throw new UserError(
    `the clock moves forward, by milliseconds or by text such as "1h30m", not by ${String(duration)}`,
  );
}

/** Runs with the real clock, and jumps ahead when it is told to. */
export class MovableClock implements Clock {
  readonly #timers = new Set<Timer>();
  #ahead = 0;

  readonly now = (): number => Date.now() + this.#ahead;

  after(milliseconds: number, task: Timer['task']): () => void {
    const timer = { due: this.now() + milliseconds, task, disarm() {} };
    this.#timers.add(timer);
    this.#arm(timer);
    return () => this.#cancel(timer);
  }

  /** One jump, so a task that repeats runs once, however far it goes. */
  async advance(duration: number | string): Promise<void> {
    const milliseconds = millisecondsOf(duration);
    if (this.now() + milliseconds > END_OF_TIME)
      throw new UserError('the clock cannot move past the year 9999');
    this.#ahead += milliseconds;
    for (const timer of [...this.#timers].sort((a, b) => a.due - b.due)) {
      if (!this.#timers.has(timer)) continue;
      if (timer.due <= this.now()) await this.#fire(timer);
      else this.#arm(timer);
    }
  }

  stop(): void {
    for (const timer of this.#timers) this.#cancel(timer);
  }

  #arm(timer: Timer): void {
    timer.disarm();
    timer.disarm = systemClock.after(Math.max(timer.due - this.now(), 0), () => this.#fire(timer));
  }

  #fire(timer: Timer): Awaitable<unknown> {
    this.#cancel(timer);
    return timer.task();
  }

  #cancel(timer: Timer): void {
    timer.disarm();
    this.#timers.delete(timer);
  }
}
