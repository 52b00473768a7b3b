import type { Change } from './storage.js';
import { deadlineOf, type Tables } from './tables.js';

/** The clock is read at least this often while anything waits, as it may jump, or the machine sleep. */
const MAX_WAIT = 1000;
const BATCH = 256;

export interface ExpiryOptions {
  /** The time, in milliseconds since 1970. */
  now(): number;
  /** Deletes a key if it still stands at a revision. */
  remove(key: string, revision: number): Promise<unknown>;
  onError(error: unknown): void;
}

/** Deletes records when their time is up. While none has a deadline, it has no timer and reads nothing. */
export class Expiry {
  readonly #tables: Tables;
  readonly #options: ExpiryOptions;
  /** No deadline is earlier. */
  #next: number;
  #timer: NodeJS.Timeout | undefined;
  #isDue = false;
  #busy = false;
  #stopped = false;

  constructor(tables: Tables, options: ExpiryOptions) {
    this.#tables = tables;
    this.#options = options;
    this.#next = tables.deadlines(1)[0]?.expires ?? Infinity;
    this.#schedule();
  }

  notice(changes: readonly Change[]): void {
    const before = this.#next;
    for (const { current } of changes)
      this.#next = Math.min(this.#next, deadlineOf(current)?.expires ?? Infinity);
    if (this.#next < before || (before < Infinity && before <= this.#options.now())) this.#schedule();
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }

  #schedule(least = 0): void {
    if (this.#busy || this.#stopped || this.#next === Infinity) return;
    const wait = Math.max(least, Math.min(this.#next - this.#options.now(), MAX_WAIT));
    // A timer that is already due is not put off, or a stream of writes could starve it.
    if (this.#timer && this.#isDue) return;
    clearTimeout(this.#timer);
    this.#isDue = wait <= 0;
    this.#timer = setTimeout(() => void this.#run(), wait).unref();
  }

  async #run(): Promise<void> {
    this.#busy = true;
    this.#timer = undefined;
    let pause = 0;
    try {
      await this.#removeDue();
    } catch (error) {
      if (!this.#stopped) this.#options.onError(error);
      pause = MAX_WAIT;
    }
    this.#busy = false;
    this.#schedule(pause);
  }

  async #removeDue(): Promise<void> {
    const tables = this.#tables;
    const now = this.#options.now();
    if (now < this.#next) return;
    const due = tables.deadlines(BATCH).filter(({ expires }) => expires <= now);
    await Promise.all(due.map(({ revision }) => this.#options.remove(tables.entry(revision).key, revision)));
    if (!this.#stopped) this.#next = tables.deadlines(1)[0]?.expires ?? Infinity;
  }
}
