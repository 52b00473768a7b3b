import type { ApiServer } from '../../runtime/api-server.js';
import type { Extensions } from '../extensions.js';
import type { Assembly } from './assemble.js';

/** A plugin never runs twice at once, so it may hold a port or a lock. */
async function handOver(last: Assembly, next: Assembly): Promise<void> {
  await last.plugins.stop();
  try {
    await next.plugins.start();
  } catch (error) {
    await next.api.stop();
    await last.plugins.start();
    throw error;
  }
}

/** The assembly that answers requests now, and the ways to put another in its place. `RunningServer` gives their rules. */
export class Succession {
  readonly #build: (extensions?: Extensions) => Assembly;
  #current: Assembly;
  #held: (() => void)[] | undefined;

  /** With `holdsEarly`, requests wait until `start` is over. */
  constructor(build: (extensions?: Extensions) => Assembly, holdsEarly: boolean) {
    this.#build = build;
    this.#current = build();
    this.#held = holdsEarly ? [] : undefined;
  }

  get current(): Assembly {
    return this.#current;
  }

  readonly handle: ApiServer['handle'] = (request, response) => {
    if (this.#held) this.#held.push(() => this.#current.api.handle(request, response));
    else this.#current.api.handle(request, response);
  };

  start(): Promise<void> {
    return this.#current.plugins.start().finally(() => this.#release());
  }

  async reload(extensions: Extensions): Promise<void> {
    const [last, next] = [this.#current, this.#build(extensions)];
    await handOver(last, next);
    this.#current = next;
    await last.api.stop();
  }

  async restart(stopped: () => Promise<void>, started: () => Promise<void>): Promise<void> {
    const last = this.#current;
    this.#held = [];
    try {
      await last.plugins.stop();
      await stopped();
      this.#current = this.#build();
      await this.#current.plugins.start();
      await started();
    } finally {
      if (this.#current !== last) await last.api.stop();
      this.#release();
    }
  }

  #release(): void {
    for (const handle of this.#held ?? []) handle();
    this.#held = undefined;
  }
}
