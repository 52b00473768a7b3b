import { Roster } from '../values/roster.js';

export interface Deadline {
  /** On the clock of `performance.now`. */
  readonly due: number;
  expire(): void;
}

/** Deadlines that follow each other closely expire together, which bounds the work of looking for them. */
const SLACK_MS = 10;

/** The deadlines of the requests under way. They share one timer, which few requests ever touch. */
export class Deadlines {
  readonly #pending = new Roster<Deadline>();
  readonly #waiting: (() => void)[] = [];
  #timer: NodeJS.Timeout | undefined;
  #wakeAt = Infinity;

  /** Gives the function that lifts it, which its `expire` must call too. */
  add(deadline: Deadline): () => void {
    const remove = this.#pending.add(deadline);
    if (deadline.due < this.#wakeAt) this.#wake(deadline.due);
    return () => {
      remove();
      if (this.#pending.size === 0) while (this.#waiting.length > 0) this.#waiting.pop()?.();
    };
  }

  /** Resolves once none is left, or after so many milliseconds. */
  async drained(patience: number): Promise<void> {
    if (this.#pending.size === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#waiting.push(resolve);
      timer = setTimeout(resolve, patience);
    });
    clearTimeout(timer);
  }

  #wake(time: number): void {
    clearTimeout(this.#timer);
    this.#wakeAt = time;
    this.#timer = setTimeout(() => this.#sweep(), Math.max(time - performance.now(), 1)).unref();
  }

  #sweep(): void {
    const now = performance.now();
    let earliest = (this.#wakeAt = Infinity);
    for (const deadline of this.#pending) {
      if (deadline.due > now) earliest = Math.min(earliest, deadline.due);
      else deadline.expire();
    }
    if (earliest < this.#wakeAt) this.#wake(Math.max(earliest, now + SLACK_MS));
  }
}
