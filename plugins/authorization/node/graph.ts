import type { Change } from '../../../runtime/storage/storage.js';
import { cached } from '../../../runtime/values/lazy.js';
import type { Observer } from '../../stored/feed.js';
import { splitKey } from '../../stored/objects.js';
import { idOf, LINKS, type Link } from './links.js';

/** Links lead from a node to what its pods use, from a claim to its volume, and on to secrets: never in a circle. */
export class Graph implements Observer {
  readonly #byKey = new Map<string, readonly Link[]>();
  /** How many times each link is made. */
  readonly #counts = new Map<string, Map<string, number>>();

  observe({ key, current }: Change): void {
    const linksOf = LINKS.get(splitKey(key).prefix);
    if (!linksOf) return;
    const links = current ? linksOf(current) : [];
    for (const link of links) this.#count(link, 1);
    for (const link of this.#byKey.get(key) ?? []) this.#count(link, -1);
    if (links.length > 0) this.#byKey.set(key, links);
    else this.#byKey.delete(key);
  }

  reset(): void {
    this.#byKey.clear();
    this.#counts.clear();
  }

  /** Looks at no more than what this node reaches, however large the cluster. */
  relates(node: string, plural: string, namespace: string, name: string): boolean {
    return this.#leads(idOf('nodes', '', node), idOf(plural, namespace, name));
  }

  #leads(from: string, to: string): boolean {
    const next = this.#counts.get(from);
    return next !== undefined && (next.has(to) || [...next.keys()].some((step) => this.#leads(step, to)));
  }

  #count([from, to]: Link, change: number): void {
    const next = cached(this.#counts, from, () => new Map<string, number>());
    const count = (next.get(to) ?? 0) + change;
    if (count > 0) next.set(to, count);
    else next.delete(to);
    if (next.size === 0) this.#counts.delete(from);
  }
}
