import type { Awaitable } from '../../runtime/values/json.js';
import { cached } from '../../runtime/values/lazy.js';

/**
 * The writes that quotas have been charged for, and that storage does not show yet. A count that
 * overlooked one would give its share away a second time.
 */
export interface Charges {
  /** Wait for it before a quota is charged. */
  add(namespace: string, ended: Promise<void>): Awaitable<void>;
  /** Resolves once each write that has been charged so far is stored, or has failed. */
  settled(namespace: string, signal: AbortSignal): Promise<void>;
}

/** For a server that has its store to itself. */
export class OpenCharges implements Charges {
  readonly #byNamespace = new Map<string, Set<Promise<void>>>();

  add(namespace: string, ended: Promise<void>): void {
    const open = cached(this.#byNamespace, namespace, () => new Set<Promise<void>>());
    if (open.has(ended)) return;
    open.add(ended);
    void ended.then(() => {
      open.delete(ended);
      if (open.size === 0) this.#byNamespace.delete(namespace);
    });
  }

  async settled(namespace: string): Promise<void> {
    await Promise.all([...(this.#byNamespace.get(namespace) ?? [])]);
  }
}
