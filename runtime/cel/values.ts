// An int is a bigint, and a double is a number. Values never change.
import { SECOND } from '../values/duration.js';
import { fail, NO_OVERLOAD } from './errors.js';
import { DURATION, TIMESTAMP } from './types.js';

export type Value = null | boolean | bigint | number | string | Uint8Array | List | Mapping | Optional | Atom;

/** A value without parts. Libraries add types of their own by extending it. */
export abstract class Atom {
  abstract get typeName(): string;
  /** The same for equal values of this type, and only for them. */
  abstract get identity(): string | bigint;
}

export class Uint extends Atom {
  constructor(readonly value: bigint) {
    super();
    if (BigInt.asUintN(64, value) !== value) fail('unsigned integer overflow');
  }
  get typeName() {
    return 'uint';
  }
  get identity() {
    return this.value;
  }
}

export function checkedInt(value: bigint): bigint {
  return BigInt.asIntN(64, value) === value ? value : fail('integer overflow');
}

export class Duration extends Atom {
  constructor(readonly nanoseconds: bigint) {
    super();
    checkedInt(nanoseconds);
  }
  get typeName() {
    return DURATION.name;
  }
  get identity() {
    return this.nanoseconds;
  }
}

const YEAR_1 = -62_135_596_800n * SECOND;
const YEAR_10000 = 253_402_300_800n * SECOND;

export class Timestamp extends Atom {
  /** Counted from 1970. */
  constructor(readonly nanoseconds: bigint) {
    super();
    if (nanoseconds < YEAR_1 || nanoseconds >= YEAR_10000) fail('timestamp overflow');
  }
  get typeName() {
    return TIMESTAMP.name;
  }
  get identity() {
    return this.nanoseconds;
  }
}

export class TypeValue extends Atom {
  constructor(readonly identity: string) {
    super();
  }
  get typeName() {
    return 'type';
  }
}

export class Optional {
  constructor(readonly value: Value | undefined) {}
}

export const NONE = new Optional(undefined);

/** Items are read on demand, so that a list can be a view of JSON. */
export class List {
  constructor(
    readonly size: number,
    /** The index must be in range. */
    readonly at: (index: number) => Value,
    /** Only a list whose order does not count has it: what sets an item apart from the others. */
    readonly keyOf?: (item: Value) => Value,
  ) {}

  static of(items: readonly Value[], keyOf?: (item: Value) => Value): List {
    return new List(items.length, (index) => items[index] ?? null, keyOf);
  }

  toArray(): Value[] {
    const items: Value[] = [];
    for (let index = 0; index < this.size; index++) items.push(this.at(index));
    return items;
  }
}

/** A map, or an object, whose keys are the names of the fields that are set. */
export abstract class Mapping {
  get typeName(): string {
    return 'map';
  }
  abstract get(key: Value): Value | undefined;
  abstract keys(): readonly Value[];
  has(key: Value): boolean {
    return this.get(key) !== undefined;
  }
}

/** Numbers that are equal are one key, whatever their types. */
function slotOf(key: Value): Value {
  if (key instanceof Uint) return key.value;
  return typeof key === 'number' && Number.isInteger(key) ? BigInt(key) : key;
}

/** A map that an expression makes. */
export class BuiltMap extends Mapping {
  readonly #values = new Map<Value, Value>();
  readonly #keys: Value[] = [];

  /** Of entries with one key, the last counts. */
  constructor(entries: Iterable<readonly [Value, Value]>) {
    super();
    for (const [key, value] of entries) {
      if (typeof key === 'object' && !(key instanceof Uint)) fail(`unsupported key type: ${typeNameOf(key)}`);
      if (!this.has(key)) this.#keys.push(key);
      this.#values.set(slotOf(key), value);
    }
  }

  get(key: Value) {
    return this.#values.get(slotOf(key));
  }
  keys() {
    return this.#keys;
  }
}

export function typeNameOf(value: Value): string {
  switch (typeof value) {
    case 'boolean':
      return 'bool';
    case 'bigint':
      return 'int';
    case 'number':
      return 'double';
    case 'string':
      return 'string';
  }
  if (value === null) return 'null_type';
  if (value instanceof List) return 'list';
  if (value instanceof Optional) return 'optional_type';
  return value instanceof Uint8Array ? 'bytes' : value.typeName;
}

export function asBool(value: Value): boolean {
  return typeof value === 'boolean' ? value : fail(NO_OVERLOAD);
}

export function asOptional(value: Value): Optional {
  return value instanceof Optional ? value : fail(NO_OVERLOAD);
}

/** The number in an int, a uint or a double. */
export function numberIn(value: Value): number | bigint | undefined {
  if (typeof value === 'bigint' || typeof value === 'number') return value;
  return value instanceof Uint ? value.value : undefined;
}
