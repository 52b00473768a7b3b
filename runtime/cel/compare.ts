import { fail, NO_OVERLOAD } from './errors.js';
import type { Meter } from './meter.js';
import { Atom, Duration, List, Mapping, numberIn, Optional, Timestamp, type Value } from './values.js';

/** An integer is rounded to a double before it is compared with one. */
function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (typeof a !== typeof b) return compareNumbers(Number(a), Number(b));
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN;
}

/** By code point, which is not JavaScript's order. */
function compareStrings(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

/** Negative, zero or positive. It fails for values that have no order. */
export function compare(a: Value, b: Value, meter: Meter): number {
  const [x, y] = [numberIn(a), numberIn(b)];
  if (x !== undefined && y !== undefined) {
    const order = compareNumbers(x, y);
    return Number.isNaN(order) ? fail('NaN values cannot be ordered') : order;
  }
  if (typeof a === 'string' && typeof b === 'string') {
    meter.scan(Math.min(a.length, b.length));
    return compareStrings(a, b);
  }
  if (a instanceof Uint8Array && b instanceof Uint8Array) {
    meter.scan(Math.min(a.length, b.length));
    return Buffer.compare(a, b);
  }
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if ((a instanceof Timestamp && b instanceof Timestamp) || (a instanceof Duration && b instanceof Duration))
    return compareNumbers(a.nanoseconds, b.nanoseconds);
  return fail(NO_OVERLOAD);
}

/** A text that is the same for equal values, by which lists without order are matched in linear time. */
export function fingerprint(value: Value, meter: Meter): string {
  const of = (part: Value | undefined) => (part === undefined ? '' : fingerprint(part, meter));
  if (value instanceof List) {
    meter.scan(value.size);
    const items = value.toArray().map(of);
    return `[${(value.keyOf ? items.sort() : items).join()}]`;
  }
  if (value instanceof Mapping) {
    return `{${value
      .keys()
      .map((key) => `${of(key)}:${of(value.get(key))}`)
      .sort()
      .join()}}`;
  }
  if (value instanceof Optional) return `?${of(value.value)}`;
  const text = printScalar(value);
  meter.scan(text.length);
  return text;
}

function printScalar(value: Exclude<Value, List | Mapping | Optional>): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof Uint8Array) return `b${Buffer.from(value).toString('base64')}`;
  return String(numberIn(value) ?? (value instanceof Atom ? `${value.typeName}(${value.identity})` : value));
}

/** The list on the left decides whether order counts. */
function equalLists(a: List, b: List, meter: Meter): boolean {
  if (a.size !== b.size) return false;
  let same = 0;
  for (; same < a.size && equals(a.at(same), b.at(same), meter); same++) meter.scan(1);
  const { keyOf } = a;
  if (same === a.size || !keyOf) return same === a.size;
  const byKey = new Map(a.toArray().map((item) => [fingerprint(keyOf(item), meter), item]));
  return b.toArray().every((item) => {
    const match = byKey.get(fingerprint(keyOf(item), meter));
    return match !== undefined && equals(match, item, meter);
  });
}

function equalMappings(a: Mapping, b: Mapping, meter: Meter): boolean {
  const [keys, count] = [a.keys(), b.keys().length];
  meter.scan(Math.max(keys.length, count));
  return keys.length === count && keys.every((key) => equalIfPresent(a.get(key), b.get(key), meter));
}

function equalIfPresent(a: Value | undefined, b: Value | undefined, meter: Meter): boolean {
  return a === undefined || b === undefined ? a === b : equals(a, b, meter);
}

/** Values of different types are unequal, unless both are numbers. */
export function equals(a: Value, b: Value, meter: Meter): boolean {
  if (typeof a === 'string') {
    if (typeof b === 'string' && a.length === b.length) meter.scan(a.length);
    return a === b;
  }
  const [x, y] = [numberIn(a), numberIn(b)];
  if (x !== undefined) return y !== undefined && compareNumbers(x, y) === 0;
  if (a instanceof List) return b instanceof List && equalLists(a, b, meter);
  if (a instanceof Mapping) return b instanceof Mapping && equalMappings(a, b, meter);
  if (a instanceof Optional) return b instanceof Optional && equalIfPresent(a.value, b.value, meter);
  if (a instanceof Atom) return b instanceof Atom && a.typeName === b.typeName && a.identity === b.identity;
  return a instanceof Uint8Array ? b instanceof Uint8Array && compare(a, b, meter) === 0 : a === b;
}

/** The first index of an item, or -1. */
export function indexIn(list: List, item: Value, meter: Meter): number {
  meter.charge(list.size);
  for (let index = 0; index < list.size; index++) if (equals(item, list.at(index), meter)) return index;
  return -1;
}
