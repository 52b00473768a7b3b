// The bounded lists and texts of this group.
import { field, type FieldError } from 'kindsmith/hooks';
import { printJson } from '../../runtime/codecs/json.js';
import type { Json } from '../../runtime/values/json.js';
import { checkEach, checkList } from '../common/checks.js';

type Items<T> = readonly T[] | null | undefined;
type Check<T> = (item: T, path: string, index: number) => FieldError[];

export function checkDistinct<T>(path: string, items: Items<T>, keyOf: (item: T) => Json): FieldError[] {
  const seen = new Set<string>();
  return checkEach(path, items, (item, at) => {
    const key = keyOf(item);
    const { size } = seen;
    return seen.add(printJson(key)).size === size ? [field.duplicate(at, key)] : [];
  });
}

/** A list in which no two items have the same key. */
export function checkSet<T>(
  path: string,
  items: Items<T>,
  most: number,
  keyOf: (item: T) => Json,
  check: Check<T>,
): FieldError[] {
  return [...checkList(path, items, most, check), ...checkDistinct(path, items, keyOf)];
}

export function checkBytes(path: string, text: string | undefined, most: number): FieldError[] {
  return text && Buffer.byteLength(text) > most ? [field.tooLong(path, most)] : [];
}
