import { compare, fingerprint, indexIn } from '../compare.js';
import { forTypes, type Library } from '../environment.js';
import { fail, NO_OVERLOAD } from '../errors.js';
import type { Meter } from '../meter.js';
import { ORDERED_TYPES } from '../types.js';
import { checkedInt, Duration, List, Uint, type Value } from '../values.js';

function itemsOf(list: List, meter: Meter): Value[] {
  meter.charge(list.size);
  return list.toArray();
}

function add(a: Value, b: Value): Value {
  if (typeof a === 'bigint' && typeof b === 'bigint') return checkedInt(a + b);
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  if (a instanceof Uint && b instanceof Uint) return new Uint(a.value + b.value);
  return a instanceof Duration && b instanceof Duration
    ? new Duration(a.nanoseconds + b.nanoseconds)
    : fail(NO_OVERLOAD);
}

const sumFrom = (zero: Value) => (list: List, meter: Meter) => itemsOf(list, meter).reduce(add, zero);

const extreme = (name: string, sign: number) => (list: List, meter: Meter) =>
  list.size === 0
    ? fail(`${name} called on empty list`)
    : itemsOf(list, meter).reduce((best, item) => (sign * compare(item, best, meter) > 0 ? item : best));

function isSorted(list: List, meter: Meter): boolean {
  return itemsOf(list, meter).every(
    (item, index) => index === 0 || compare(list.at(index - 1), item, meter) <= 0,
  );
}

function sort(list: List, meter: Meter): List {
  meter.charge(list.size * Math.log2(list.size + 1));
  return List.of(list.toArray().sort((a, b) => compare(a, b, meter)));
}

function slice(list: List, start: bigint, end: bigint, meter: Meter): List {
  const refuse = (why: string) => fail(`cannot slice(${start}, ${end}), ${why}`);
  if (start < 0n || end < 0n) refuse('negative indexes not supported');
  if (start > end) refuse('start index must be less than or equal to end index');
  if (end > list.size) refuse(`list is length ${list.size}`);
  return List.of(itemsOf(new List(Number(end - start), (index) => list.at(Number(start) + index)), meter));
}

function flatten(list: List, depth: bigint, meter: Meter): List {
  if (depth < 0n) fail('level must be non-negative');
  const flat = (part: List, left: bigint): Value[] =>
    itemsOf(part, meter).flatMap((item) =>
      item instanceof List && left > 0n ? flat(item, left - 1n) : [item],
    );
  return List.of(flat(list, depth));
}

function distinct(list: List, meter: Meter): List {
  const seen = new Set<string>();
  return List.of(itemsOf(list, meter).filter((item) => seen.size < seen.add(fingerprint(item, meter)).size));
}

function range(count: bigint, meter: Meter): List {
  const size = Math.max(Number(count), 0);
  meter.charge(size);
  return new List(size, BigInt);
}

const reverse = (list: List, meter: Meter) => List.of(itemsOf(list, meter).reverse());

export const lists: Library = {
  ...forTypes(ORDERED_TYPES, (type) => ({
    [`(list(${type})).isSorted(): bool`]: isSorted,
    [`(list(${type})).sort(): list(${type})`]: sort,
    [`(list(${type})).min(): ${type}`]: extreme('min', -1),
    [`(list(${type})).max(): ${type}`]: extreme('max', 1),
  })),
  '(list(int)).sum(): int': sumFrom(0n),
  '(list(uint)).sum(): uint': sumFrom(new Uint(0n)),
  '(list(double)).sum(): double': sumFrom(0),
  '(list(duration)).sum(): duration': sumFrom(new Duration(0n)),
  '(list(A)).indexOf(A): int': (list: List, item: Value, meter: Meter) => BigInt(indexIn(list, item, meter)),
  '(list(A)).lastIndexOf(A): int': (list: List, item: Value, meter: Meter) => {
    const index = indexIn(new List(list.size, (each) => list.at(list.size - 1 - each)), item, meter);
    return BigInt(index < 0 ? -1 : list.size - 1 - index);
  },
  '(list(A)).slice(int, int): list(A)': slice,
  '(list(list(A))).flatten(): list(A)': (list: List, meter: Meter) => flatten(list, 1n, meter),
  '(list(dyn)).flatten(int): list(dyn)': flatten,
  '(list(A)).distinct(): list(A)': distinct,
  '(list(A)).reverse(): list(A)': reverse,
  'lists.range(int): list(int)': range,
};
