import { createHash } from 'node:crypto';
import { printSortedJson } from '../codecs/json.js';

/** Sixteen hexadecimal digits that change when a JSON value does. */
export function digest(value: unknown): string {
  return createHash('sha256').update(printSortedJson(value)).digest('hex').slice(0, 16);
}
