interface Link<T> {
  item: T | undefined;
  before: Link<T>;
  after: Link<T>;
}

function unlinked<T>(item?: T): Link<T> {
  // Both neighbours are set in the next line.
  const link = { item, before: undefined, after: undefined } as unknown as Link<T>;
  return (link.before = link.after = link);
}

/**
 * Things that come and go quickly, such as requests, in order of arrival. A Set would keep them from the
 * garbage collector: each table that it outgrows points to the next, and still holds its entries.
 */
export class Roster<T> {
  readonly #ends = unlinked<T>();
  size = 0;

  get first(): T | undefined {
    return this.#ends.after.item;
  }

  /** Gives the function that removes the item, and says whether it was still there. */
  add(item: T): () => boolean {
    const link: Link<T> = { item, before: this.#ends.before, after: this.#ends };
    link.before.after = link.after.before = link;
    this.size++;
    return () => {
      if (link.after === link) return false;
      link.before.after = link.after;
      link.after.before = link.before;
      link.before = link.after = link;
      link.item = undefined;
      this.size--;
      return true;
    };
  }

  /** Goes over those that are there now. */
  [Symbol.iterator](): Iterator<T> {
    const items: T[] = [];
    for (let link = this.#ends.after; link.item !== undefined; link = link.after) items.push(link.item);
    return items.values();
  }
}
