// Chooses among overloads by the values at hand, since `dyn` lets any value reach any call.
import type { Overload } from './environment.js';
import { fail, NO_OVERLOAD } from './errors.js';
import type { Meter } from './meter.js';
import type { Evaluate } from './plan.js';
import { isDynamic, type Type } from './types.js';
import { List, Mapping, typeNameOf, type Value } from './values.js';

type Guard = (value: Value) => boolean;

/** A list is judged by its first item, so whoever reads the others must check them. */
function guardFor(type: Type | undefined): Guard {
  if (!type || type.isVariable || isDynamic(type)) return () => true;
  if (type.name === 'map' || type.fieldType) return (value) => value instanceof Mapping;
  if (type.name !== 'list') return (value) => typeNameOf(value) === type.name;
  const [item] = type.parameters;
  if (!item || item.isVariable || isDynamic(item)) return (value) => value instanceof List;
  const isItem = guardFor(item);
  return (value) => value instanceof List && (value.size === 0 || isItem(value.at(0)));
}

export function planCall(overloads: readonly Overload[], args: readonly Evaluate[]): Evaluate {
  const choices = overloads.map(({ parameters, instantiate }) => ({
    guards: parameters.map(guardFor),
    // The guards stand in for the types of the parameters.
    run: instantiate() as (...args: (Value | Meter)[]) => Value,
  }));

  // Most calls are operators whose overload is known, and they need no list of arguments.
  const [only] = choices;
  const [left, right] = args;
  const [isLeft, isRight] = only?.guards ?? [];
  if (choices.length === 1 && args.length === 2 && only && left && right && isLeft && isRight) {
    return (slots, meter) => {
      const a = left(slots, meter);
      const b = right(slots, meter);
      meter.charge(1);
      return isLeft(a) && isRight(b) ? only.run(a, b, meter) : fail(NO_OVERLOAD);
    };
  }
  return (slots, meter) => {
    const values = args.map((arg) => arg(slots, meter));
    meter.charge(1);
    const choice = choices.find(({ guards }) => guards.every((guard, index) => guard(values[index] ?? null)));
    return choice ? choice.run(...values, meter) : fail(NO_OVERLOAD);
  };
}
