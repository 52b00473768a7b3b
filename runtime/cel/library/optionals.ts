import type { Library } from '../environment.js';
import { fail } from '../errors.js';
import type { Meter } from '../meter.js';
import { asOptional, Duration, List, Mapping, NONE, numberIn, Optional, type Value } from '../values.js';

function isZero(value: Value): boolean {
  if (value instanceof List) return value.size === 0;
  if (value instanceof Mapping) return value.keys().length === 0;
  if (value instanceof Uint8Array) return value.length === 0;
  return value instanceof Duration
    ? value.nanoseconds === 0n
    : !(numberIn(value) ?? value) && !Number.isNaN(value);
}

function unwrap(list: List, meter: Meter): List {
  meter.scan(list.size);
  return List.of(
    list
      .toArray()
      .map((item) => asOptional(item).value)
      .filter((value) => value !== undefined),
  );
}

export const optionals: Library = {
  'optional.of(A): optional_type(A)': (value: Value) => new Optional(value),
  'optional.ofNonZeroValue(A): optional_type(A)': (value: Value) =>
    isZero(value) ? NONE : new Optional(value),
  'optional.none(): optional_type(A)': () => NONE,
  'optional.unwrap(list(optional_type(A))): list(A)': unwrap,
  '(list(optional_type(A))).unwrapOpt(): list(A)': unwrap,
  '(optional_type(A)).hasValue(): bool': ({ value }: Optional) => value !== undefined,
  '(optional_type(A)).value(): A': ({ value }: Optional) =>
    value === undefined ? fail('optional.none() dereference') : value,
  '(optional_type(A)).or(optional_type(A)): optional_type(A)': (a: Optional, b: Optional) =>
    a.value === undefined ? b : a,
  '(optional_type(A)).orValue(A): A': ({ value }: Optional, other: Value) =>
    value === undefined ? other : value,
  '(list(A)).first(): optional_type(A)': (list: List) => (list.size > 0 ? new Optional(list.at(0)) : NONE),
  '(list(A)).last(): optional_type(A)': (list: List) =>
    list.size > 0 ? new Optional(list.at(list.size - 1)) : NONE,
};
