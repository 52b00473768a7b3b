/** Whether what is derived from a watch is behind storage. A reader that waits for it is never out of date. */
export class Lag {
  #isIdle = true;
  readonly #waiting: (() => void)[] = [];

  /** For a watch's `onIdle`. Call it with true when no more changes will come. */
  readonly note = (isIdle: boolean): void => {
    this.#isIdle = isIdle;
    if (isIdle) for (const resolve of this.#waiting.splice(0)) resolve();
  };

  /** Resolves once every change that storage shows now has been taken in. Nothing, if that is so already. */
  over(): Promise<void> | undefined {
    return this.#isIdle ? undefined : new Promise((resolve) => this.#waiting.push(resolve));
  }
}
