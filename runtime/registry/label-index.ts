import { setImmediate as nextTurn } from 'node:timers/promises';
import type { LabelSelector } from '../selectors/labels.js';
import { compareKeys } from '../storage/keys.js';
import type { StoredRecord } from '../storage/storage.js';
import { cached } from '../values/lazy.js';
import { prefixOf, type Collection } from './collection.js';
import { isCompacted } from './revisions.js';

/** Past this many changes, plus one for each object, reading everything afresh is cheaper. */
const ALWAYS_CATCH_UP = 1000;

function sortKeys(keys: string[]): string[] {
  // JavaScript's order is that of the bytes, except where surrogates meet the characters above them.
  return keys.some((key) => /[\ud800-\udfff]/.test(key)) ? keys.sort(compareKeys) : keys.sort();
}

/**
 * Which keys carry which label. It is built by the first list that can use it, and each later one brings
 * it up to date from storage's history, so that writes and the start pay nothing for it.
 */
export class LabelIndex {
  readonly #collection: Collection;
  readonly #keys = new Map<string, Set<string>>();
  #size = 0;
  /** Zero while the index is not whole. */
  #revision = 0;
  #busy: Promise<unknown> = Promise.resolve();

  constructor(collection: Collection) {
    this.#collection = collection;
  }

  /**
   * The keys that meet one `term` of the selector, in order, at revision `pinned`, or if that is zero at the present one.
   * Resolves with nothing where the index cannot tell.
   */
  async narrow(prefix: string, selector: LabelSelector, pinned: number) {
    const terms = selector.filter(({ operator }) => operator === 'in');
    if (terms.length === 0) return undefined;
    const lookup = this.#busy.then(async () => {
      if (!pinned) await this.#refresh();
      else if (pinned !== this.#revision) return undefined;
      const choices = terms.map(({ key, values }) =>
        [...new Set(values)].flatMap((value) => this.#keys.get(`${key}=${value}`) ?? []),
      );
      const size = (sets: Set<string>[]) => sets.reduce((sum, set) => sum + set.size, 0);
      const fewest = choices.reduce((best, sets) => (size(sets) < size(best) ? sets : best));
      const keys = fewest.flatMap((set) => [...set].filter((key) => key.startsWith(prefix)));
      return { revision: this.#revision, keys: sortKeys(keys), term: terms[choices.indexOf(fewest)] };
    });
    this.#busy = lookup.catch(() => {});
    return lookup.catch((error: unknown) => {
      if (!isCompacted(error)) throw error;
      return undefined;
    });
  }

  async #refresh(): Promise<void> {
    const revision = await this.#collection.storage.revision();
    const from = this.#revision;
    if (from === revision) return;
    this.#revision = 0;
    const near = from > 0 && revision - from <= ALWAYS_CATCH_UP + this.#size;
    if (!near || !(await this.#catchUp(from, revision))) await this.#rebuild(revision);
    this.#revision = revision;
  }

  async #catchUp(after: number, until: number): Promise<boolean> {
    try {
      for await (const { changes } of this.#collection.storage.watch(prefixOf(this.#collection), {
        after,
        until,
      })) {
        for (const { previous, current } of changes) {
          if (previous) this.#remove(previous);
          if (current) this.#add(current);
        }
      }
      return true;
    } catch (error) {
      if (isCompacted(error)) return false;
      throw error;
    }
  }

  async #rebuild(revision: number): Promise<void> {
    this.#keys.clear();
    this.#size = 0;
    let after: string | undefined;
    do {
      const { records, next } = await this.#collection.storage.list(prefixOf(this.#collection), {
        revision,
        after,
      });
      for (const record of records) this.#add(record);
      after = next;
      await nextTurn();
    } while (after !== undefined);
  }

  #pairsOf(record: StoredRecord): string[] {
    return Object.entries(this.#collection.codec.labelsOf(record) ?? {}).map(
      ([key, value]) => `${key}=${value}`,
    );
  }

  #add(record: StoredRecord): void {
    this.#size++;
    for (const pair of this.#pairsOf(record))
      cached(this.#keys, pair, () => new Set<string>()).add(record.key);
  }

  #remove(record: StoredRecord): void {
    this.#size--;
    for (const pair of this.#pairsOf(record)) {
      const keys = this.#keys.get(pair);
      if (keys?.delete(record.key) && keys.size === 0) this.#keys.delete(pair);
    }
  }
}
