import type { StoredRecord } from '../../runtime/storage/storage.js';

/** How long keys have gone unwritten, by this process's own clock, so that replicas' clocks need not agree. */
export class Silence {
  readonly #seen = new Map<string, { revision: number; at: number }>();

  /** Milliseconds since this version of the key was first shown here. */
  of({ key, revision }: StoredRecord): number {
    const seen = this.#seen.get(key);
    if (seen?.revision === revision) return performance.now() - seen.at;
    this.#seen.set(key, { revision, at: performance.now() });
    return 0;
  }

  forget(key: string): void {
    this.#seen.delete(key);
  }
}
