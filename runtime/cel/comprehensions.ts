// What each macro does. The costs are those of the expressions that Kubernetes expands them to.
import { printKey } from './access.js';
import { compare } from './compare.js';
import { fail, Failure, NO_OVERLOAD } from './errors.js';
import type { Meter } from './meter.js';
import type { Evaluate } from './plan.js';
import type { Macro } from './syntax.js';
import { asBool, asOptional, BuiltMap, List, Mapping, NONE, Optional, type Value } from './values.js';

interface Loop {
  readonly size: number;
  readonly meter: Meter;
  /** Binds the variables for one round, and returns the first. */
  readonly enter: (index: number) => Value;
  readonly passes: () => boolean;
  readonly body: () => Value;
}

/** `&&` if `decisive` is false, and `||` if it is true. A decisive operand wins over a failure on either side. */
export function decide(decisive: boolean, count: number, operand: (index: number) => Value): boolean {
  let failure: Failure | undefined;
  for (let index = 0; index < count; index++) {
    try {
      if (asBool(operand(index)) === decisive) return decisive;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
  return !decisive;
}

function quantify({ size, meter, enter, body }: Loop, decisive: boolean): boolean {
  return decide(decisive, size, (index) => {
    meter.charge(decisive ? 4 : 3);
    enter(index);
    return body();
  });
}

/** Each round that passes `keep` gives one result, at the given cost. */
function collect<T>(
  { size, meter, enter }: Loop,
  keep: () => boolean,
  cost: number,
  make: (first: Value) => T,
): T[] {
  const results: T[] = [];
  for (let index = 0; index < size; index++) {
    const first = enter(index);
    const isKept = keep();
    meter.charge(isKept ? cost : 1);
    if (isKept) results.push(make(first));
  }
  return results;
}

function mergeEntries(maps: readonly Value[], meter: Meter): Mapping {
  const entries = maps.flatMap((map) => {
    if (!(map instanceof Mapping)) return fail(NO_OVERLOAD);
    meter.charge(map.keys().length);
    return map.keys().map((key) => [key, map.get(key) ?? null] as const);
  });
  const merged = new BuiltMap(entries);
  const repeated = entries.find(([key], index) => merged.keys()[index] !== key);
  return repeated ? fail(`insert failed: key ${printKey(repeated[0])} already exists`) : merged;
}

function sortBy(loop: Loop): List {
  const pairs = collect(loop, loop.passes, 12, (item) => ({ item, key: loop.body() }));
  loop.meter.charge(loop.size * Math.log2(loop.size + 1));
  return List.of(pairs.sort((a, b) => compare(a.key, b.key, loop.meter)).map(({ item }) => item));
}

const LOOPS: Readonly<Record<Exclude<Macro, 'optMap' | 'optFlatMap'>, (loop: Loop) => Value>> = {
  all: (loop) => quantify(loop, false),
  exists: (loop) => quantify(loop, true),
  existsOne: (loop) =>
    collect(
      loop,
      () => asBool(loop.body()),
      2,
      (item) => item,
    ).length === 1,
  filter: (loop) =>
    List.of(
      collect(
        loop,
        () => asBool(loop.body()),
        13,
        (item) => item,
      ),
    ),
  map: (loop) => List.of(collect(loop, loop.passes, 12, loop.body)),
  transformMap: (loop) => new BuiltMap(collect(loop, loop.passes, 3, (key) => [key, loop.body()] as const)),
  transformMapEntry: (loop) => mergeEntries(collect(loop, loop.passes, 2, loop.body), loop.meter),
  sortBy,
};

interface Parts {
  readonly range: Evaluate;
  readonly filter: Evaluate | undefined;
  readonly body: Evaluate;
  /** Of the first variable. A second one follows it. */
  readonly slot: number;
  readonly hasTwoVariables: boolean;
}

function planOptionalMacro(wraps: boolean, { range, body, slot }: Parts): Evaluate {
  return (slots, meter) => {
    const { value } = asOptional(range(slots, meter));
    meter.charge(2);
    if (value === undefined) return NONE;
    slots[slot] = value;
    return wraps ? new Optional(body(slots, meter)) : asOptional(body(slots, meter));
  };
}

export function planMacro(macro: Macro, parts: Parts): Evaluate {
  if (macro === 'optMap' || macro === 'optFlatMap') return planOptionalMacro(macro === 'optMap', parts);
  const { range, filter, body, slot, hasTwoVariables } = parts;
  const run = LOOPS[macro];
  return (slots, meter) => {
    const owner = range(slots, meter);
    if (!(owner instanceof List || owner instanceof Mapping)) return fail(NO_OVERLOAD);
    const items = owner instanceof List ? owner : List.of(owner.keys());
    meter.charge(owner instanceof List ? 1 : 1 + items.size / 10);
    function enter(index: number): Value {
      const item = items.at(index);
      if (!hasTwoVariables) return (slots[slot] = item);
      slots[slot + 1] = owner instanceof Mapping ? (owner.get(item) ?? null) : item;
      return (slots[slot] = owner instanceof Mapping ? item : BigInt(index));
    }
    const passes = () => !filter || asBool(filter(slots, meter));
    return run({ size: items.size, meter, enter, passes, body: () => body(slots, meter) });
  };
}
