import { setTimeout as sleep } from 'node:timers/promises';

/** How long a watcher that was just sent something lets changes gather, for each watcher there is, and at most. */
const GATHER_MS = { each: 0.2, most: 40 };
/** So many watchers may always send in one turn of the event loop. */
const LEAST_IN_A_TURN = 4;
/** However many watchers there are, all have sent after so many turns. */
const MOST_TURNS = 64;

/** Keeps the sending to many watchers cheap, and out of the way of other requests. A few are never held back. */
export class Pacer {
  watchers = 0;
  readonly #waiting: (() => void)[] = [];
  #gathering: Promise<void> | undefined;

  /** Among many watchers, sending costs more than what is sent, so they all wait and then send more at once. */
  gather(): Promise<void> | undefined {
    const pause = Math.min(this.watchers * GATHER_MS.each, GATHER_MS.most);
    if (pause < 2) return undefined;
    return (this.#gathering ??= sleep(pause).then(() => (this.#gathering = undefined)));
  }

  /** Resolves when the watcher may send. They take turns in the order in which they came. */
  turn(): Promise<void> | undefined {
    if (this.watchers <= LEAST_IN_A_TURN) return undefined;
    return new Promise((resolve) => {
      if (this.#waiting.push(resolve) === 1) setImmediate(() => this.#release());
    });
  }

  #release(): void {
    const count = Math.max(LEAST_IN_A_TURN, Math.ceil(this.watchers / MOST_TURNS));
    for (const resolve of this.#waiting.splice(0, count)) resolve();
    if (this.#waiting.length > 0) setImmediate(() => this.#release());
  }
}
