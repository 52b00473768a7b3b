import { compare, equals, fingerprint, indexIn } from '../compare.js';
import { forTypes, type Library } from '../environment.js';
import { fail } from '../errors.js';
import type { Meter } from '../meter.js';
import { ORDERED_TYPES } from '../types.js';
import { checkedInt, List, Uint, type Mapping, type Value } from '../values.js';

const NUMBERS = ['int', 'uint', 'double'];
const ORDERED_PAIRS = [
  ...ORDERED_TYPES.map((type) => `${type}, ${type}`),
  ...NUMBERS.flatMap((left) => NUMBERS.filter((right) => right !== left).map((right) => `${left}, ${right}`)),
];

function integerOperator(symbol: string, apply: (a: bigint, b: bigint) => bigint): Library {
  return {
    [`_${symbol}_(int, int): int`]: (a: bigint, b: bigint) => checkedInt(apply(a, b)),
    [`_${symbol}_(uint, uint): uint`]: (a: Uint, b: Uint) => new Uint(apply(a.value, b.value)),
  };
}

function remainder(a: bigint, b: bigint): bigint {
  if (b === -1n) checkedInt(-a);
  return b === 0n ? fail('modulus by zero') : a % b;
}

/** If the left list is a set or a map list, an item on the right replaces the one that has its key. */
function concatenate(a: List, b: List, meter: Meter): List {
  meter.scan(a.size + b.size);
  const items = a.toArray().concat(b.toArray());
  const { keyOf } = a;
  if (!keyOf) return List.of(items);
  return List.of([...new Map(items.map((item) => [fingerprint(keyOf(item), meter), item])).values()], keyOf);
}

function sizeOf<T>(type: string, size: (value: T, meter: Meter) => number): Library {
  const run = (value: T, meter: Meter) => BigInt(size(value, meter));
  return { [`size(${type}): int`]: run, [`(${type}).size(): int`]: run };
}

export function countCodePoints(text: string): number {
  return /[\ud800-\udbff]/.test(text)
    ? text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, ' ').length
    : text.length;
}

export const operators: Library = {
  '!_(bool): bool': (a: boolean) => !a,
  '_==_(A, A): bool': equals,
  '_!=_(A, A): bool': (a: Value, b: Value, meter: Meter) => !equals(a, b, meter),
  ...forTypes(ORDERED_PAIRS, (pair) => ({
    [`_<_(${pair}): bool`]: (a: Value, b: Value, meter: Meter) => compare(a, b, meter) < 0,
    [`_<=_(${pair}): bool`]: (a: Value, b: Value, meter: Meter) => compare(a, b, meter) <= 0,
    [`_>_(${pair}): bool`]: (a: Value, b: Value, meter: Meter) => compare(a, b, meter) > 0,
    [`_>=_(${pair}): bool`]: (a: Value, b: Value, meter: Meter) => compare(a, b, meter) >= 0,
  })),

  '-_(int): int': (a: bigint) => checkedInt(-a),
  ...integerOperator('+', (a, b) => a + b),
  ...integerOperator('-', (a, b) => a - b),
  ...integerOperator('*', (a, b) => a * b),
  ...integerOperator('/', (a, b) => (b === 0n ? fail('division by zero') : a / b)),
  ...integerOperator('%', remainder),
  '-_(double): double': (a: number) => -a,
  '_+_(double, double): double': (a: number, b: number) => a + b,
  '_-_(double, double): double': (a: number, b: number) => a - b,
  '_*_(double, double): double': (a: number, b: number) => a * b,
  '_/_(double, double): double': (a: number, b: number) => a / b,

  '_+_(string, string): string': (a: string, b: string, meter: Meter) => {
    meter.scan(a.length + b.length);
    return a + b;
  },
  '_+_(bytes, bytes): bytes': (a: Uint8Array, b: Uint8Array, meter: Meter) => {
    meter.scan(a.length + b.length);
    return Buffer.concat([a, b]);
  },
  '_+_(list(A), list(A)): list(A)': concatenate,
  '@in(A, list(A)): bool': (item: Value, list: List, meter: Meter) => indexIn(list, item, meter) >= 0,
  '@in(A, map(A, B)): bool': (key: Value, map: Mapping) => map.has(key),

  ...sizeOf('string', (text: string, meter) => {
    meter.scan(text.length / 10);
    return countCodePoints(text);
  }),
  ...sizeOf('bytes', (bytes: Uint8Array) => bytes.length),
  ...sizeOf('list(A)', (list: List) => list.size),
  ...sizeOf('map(A, B)', (map: Mapping, meter) => {
    meter.scan(map.keys().length);
    return map.keys().length;
  }),
};
