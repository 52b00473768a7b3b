import type { APIService } from '../../generated/apiregistration.k8s.io/v1/types.js';
import type { PluginContext } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import { repairsOf } from './local-services.js';
import { writeRepair } from './writes.js';

/** Changes that come within this time share one pass, and the first pass stays out of the start's way. */
const GATHER_MS = 100;
const RETRY_MS = 10_000;
const WRITES_AT_ONCE = 32;

/** Writes the local APIServices, in the background and one pass at a time. */
export class Registrar {
  readonly #scheme: Scheme;
  readonly #stored: ReadonlyMap<string, APIService>;
  readonly #context: PluginContext;
  #timer: NodeJS.Timeout | undefined;
  #passes = Promise.resolve();
  #atStart = true;
  #stopped = false;

  constructor(scheme: Scheme, stored: ReadonlyMap<string, APIService>, context: PluginContext) {
    this.#scheme = scheme;
    this.#stored = stored;
    this.#context = context;
  }

  schedule(): void {
    this.#timer ??= setTimeout(() => void this.flush(), GATHER_MS).unref();
  }

  /** Begins a scheduled pass at once, and resolves when none is under way. */
  flush(): Promise<void> {
    if (this.#timer) this.#passes = this.#passes.then(() => this.#pass());
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return this.#passes;
  }

  stop(): Promise<void> {
    this.#stopped = true;
    return this.flush();
  }

  async #pass(): Promise<void> {
    const { client, logger } = this.#context;
    const repairs = repairsOf(this.#scheme, this.#stored, this.#atStart);
    const errors: unknown[] = [];
    this.#atStart = false;
    while (repairs.length > 0 && !this.#stopped) {
      const some = repairs.splice(0, WRITES_AT_ONCE);
      await Promise.all(
        some.map((repair) => writeRepair(client, repair).catch((error: unknown) => errors.push(error))),
      );
    }
    if (errors.length === 0) return;
    logger.error('could not write the local APIServices', { error: errors[0] });
    setTimeout(() => this.#stopped || this.schedule(), RETRY_MS).unref();
  }
}
