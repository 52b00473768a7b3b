import type { Awaitable } from '../values/json.js';
import { cached } from '../values/lazy.js';

/** Past this many series in a family, as after many short-lived CRDs, new ones share one labelled `other`. */
const MOST_SERIES = 10_000;

/** One set of label values. Code that runs for each request keeps hold of it, and so looks nothing up. */
export class Series {
  /** Of a histogram, the sum. */
  value = 0;
  /** How many observations fell in each bucket, and last, beyond them all. */
  readonly counts: number[];

  constructor(
    readonly labels: readonly string[],
    readonly bounds: readonly number[] = [],
  ) {
    this.counts = Array.from({ length: bounds.length + 1 }, () => 0);
  }

  observe(value: number): void {
    let index = 0;
    while (value > (this.bounds[index] ?? Infinity)) index++;
    this.counts[index] = (this.counts[index] ?? 0) + 1;
    this.value += value;
  }
}

export interface Description {
  readonly name: string;
  readonly help: string;
  readonly type: 'counter' | 'gauge' | 'histogram';
  readonly labels: readonly string[];
  readonly buckets?: readonly number[];
}

export class Family {
  readonly series = new Map<string, Series>();

  constructor(readonly description: Description) {}

  /** Takes a value for each label, in order. None may be text that a client has made up. */
  at(...values: string[]): Series {
    const isFull = this.series.size >= MOST_SERIES && !this.series.has(values.join('\0'));
    const labels = isFull ? values.map(() => 'other') : values;
    return cached(this.series, labels.join('\0'), () => new Series(labels, this.description.buckets));
  }
}

/** A family that is made for one scrape. */
export const gauge = (name: string, help: string, ...labels: string[]): Family =>
  new Family({ name, help, labels, type: 'gauge' });

export const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** One server's metrics. */
export class Metrics {
  readonly #totals: Map<string, Family>;
  readonly #collectors: (() => Awaitable<Family[]>)[] = [];

  /** It goes on with the totals of `earlier`, as after a reload, but with none of its collectors. */
  constructor(earlier?: Metrics) {
    this.#totals = earlier ? earlier.#totals : new Map<string, Family>();
  }

  family(description: Description): Family {
    return cached(this.#totals, description.name, () => new Family(description));
  }

  counter(name: string, help: string, labels: readonly string[]): Family {
    return this.family({ name, help, labels, type: 'counter' });
  }

  histogram(name: string, help: string, labels: readonly string[], buckets: readonly number[]): Family {
    return this.family({ name, help, labels, buckets, type: 'histogram' });
  }

  /** For what can be read off the server's state, and so costs nothing between scrapes. */
  onScrape(collect: () => Awaitable<Family[]>): void {
    this.#collectors.push(collect);
  }

  async collect(): Promise<Family[]> {
    const collected = await Promise.all(this.#collectors.map(async (collect) => collect()));
    return [...this.#totals.values(), ...collected.flat()];
  }
}
