import type { FieldError } from '../errors/field.js';

const MAX_COUNT = 1000;
const MAX_CHARACTERS = 1 << 20;

/** What a walk has to report. Past a limit on number and size, further findings are not even described. */
export class Findings<T extends string | FieldError> {
  readonly list: T[] = [];
  #characters = 0;

  add(describe: () => T): void {
    if (this.list.length >= MAX_COUNT || this.#characters >= MAX_CHARACTERS) return;
    const finding = describe();
    const found: string | FieldError = finding;
    this.#characters += typeof found === 'string' ? found.length : found.field.length + found.message.length;
    this.list.push(finding);
  }
}
