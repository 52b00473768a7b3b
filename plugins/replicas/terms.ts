import { setMaxListeners } from 'node:events';
import type { Logger } from '../../runtime/logger.js';
import type { Duty, WhileLeading } from './leadership.js';

/** Starts and stops the leader's duties as an election decides. */
export class Terms {
  readonly #logger: Logger;
  /** Each has a controller while it runs. */
  readonly #duties = new Map<Duty, AbortController | undefined>();
  #leading = false;

  constructor(logger: Logger) {
    this.#logger = logger;
  }

  readonly whileLeading: WhileLeading = (signal, duty) => {
    if (signal.aborted) return;
    this.#duties.set(duty, undefined);
    signal.addEventListener('abort', () => {
      this.#duties.get(duty)?.abort();
      this.#duties.delete(duty);
    });
    if (this.#leading) void this.#run(duty);
  };

  begin(): void {
    if (this.#leading) return;
    this.#leading = true;
    this.#logger.info('this replica now leads');
    for (const duty of this.#duties.keys()) void this.#run(duty);
  }

  end(): void {
    if (!this.#leading) return;
    this.#leading = false;
    this.#logger.info('this replica no longer leads');
    for (const running of this.#duties.values()) running?.abort();
  }

  async #run(duty: Duty): Promise<void> {
    const running = new AbortController();
    setMaxListeners(0, running.signal);
    this.#duties.set(duty, running);
    try {
      await duty(running.signal);
    } catch (error) {
      if (!running.signal.aborted) this.#logger.error("could not take up a leader's duty", { error });
    }
  }
}
