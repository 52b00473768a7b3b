import { cached } from '../values/lazy.js';

const MAX_BYTES = 64 * 1024 * 1024;
const KEPT_MS = 60_000;

/**
 * The items of recent lists in protobuf, by codec and revision. Lists come in crowds, as when clients reconnect, and
 * each would otherwise parse and encode every object again.
 */
export class RecentItems {
  readonly #items = new Map<object, Map<number, Buffer>>();
  #bytes = 0;

  /** An object without a revision is encoded each time. */
  of(codec: object, revision: number, encode: () => Buffer): Buffer {
    const known = this.#items.get(codec)?.get(revision);
    if (known) return known;
    if (revision === 0 || this.#bytes >= MAX_BYTES) return encode();
    if (this.#items.size === 0) setTimeout(() => this.#forget(), KEPT_MS).unref();
    // A copy, without the room that the encoder had to spare.
    const item = Buffer.from(encode());
    cached(this.#items, codec, () => new Map()).set(revision, item);
    this.#bytes += item.length;
    return item;
  }

  #forget(): void {
    this.#items.clear();
    this.#bytes = 0;
  }
}
