import type { PluginContext } from '../../runtime/plugin.js';

/** A task that runs at intervals and on demand, never twice at once. Of failures in a row, the first is logged. */
export class Routine {
  readonly #task: () => Promise<void>;
  readonly #report: (error: unknown) => void;
  readonly #timer: NodeJS.Timeout;
  #runs = Promise.resolve();
  #isDue = false;
  #isFailing = false;
  #isStopped = false;

  constructor({ logger, signal }: PluginContext, what: string, interval: number, task: () => Promise<void>) {
    this.#task = task;
    this.#report = (error) => logger.error(`could not ${what}`, { error });
    this.#timer = setInterval(() => void this.run(), interval).unref();
    signal.addEventListener('abort', () => void this.stop());
  }

  /** Resolves after a run that began later than the call. It never rejects. */
  run(): Promise<void> {
    if (!this.#isDue) this.#runs = this.#runs.then(() => this.#once());
    this.#isDue = true;
    return this.#runs;
  }

  /** Resolves once no run is under way. */
  stop(): Promise<void> {
    this.#isStopped = true;
    clearInterval(this.#timer);
    return this.#runs;
  }

  async #once(): Promise<void> {
    this.#isDue = false;
    if (this.#isStopped) return;
    try {
      await this.#task();
      this.#isFailing = false;
    } catch (error) {
      if (!this.#isFailing && !this.#isStopped) this.#report(error);
      this.#isFailing = true;
    }
  }
}
