import { setImmediate as nextTurn } from 'node:timers/promises';
import { systemClock } from '../../runtime/clock.js';

/** A write reaches a watcher, and through it a queue, in fewer turns of the event loop than this. */
const QUIET_TURNS = 4;
/** Work may wait for a webhook that never answers, and clients may never stop writing. */
const PATIENCE_MS = 5000;

/** Tells when a server has nothing left to do of its own accord. */
export class Activity {
  readonly #underWay = new Set<Promise<unknown>>();
  #begun = 0;

  readonly track = <T>(work: Promise<T>): Promise<T> => {
    const forget = () => this.#underWay.delete(work);
    this.#begun++;
    this.#underWay.add(work);
    work.then(forget, forget);
    return work;
  };

  /** Resolves with whether it came to rest in time. */
  async settle(): Promise<boolean> {
    let isLate = false;
    let wake = () => {};
    const cancel = systemClock.after(PATIENCE_MS, () => {
      isLate = true;
      wake();
    });
    for (let quiet = 0; quiet < QUIET_TURNS && !isLate;) {
      const begun = this.#begun;
      const wasIdle = this.#underWay.size === 0;
      await new Promise<void>((resolve) => {
        wake = resolve;
        void Promise.allSettled(this.#underWay).then(() => resolve());
      });
      await nextTurn();
      quiet = wasIdle && begun === this.#begun ? quiet + 1 : 0;
    }
    cancel();
    return !isLate;
  }
}
