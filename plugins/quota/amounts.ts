// Amounts of several resources, by their names.
import {
  addQuantities,
  compareQuantities,
  parseQuantity,
  printQuantity,
  quantityOf,
  subtractQuantities,
  type Quantity,
} from '../../runtime/values/quantity.js';

export type Amounts = ReadonlyMap<string, Quantity>;

export const NOTHING: Amounts = new Map();
export const ZERO = quantityOf(0n);
export const ONE = quantityOf(1n);

export function amountsOf(list: Record<string, string | number> = {}): Amounts {
  return new Map(Object.entries(list).map(([name, amount]) => [name, parseQuantity(String(amount))]));
}

export function listOf(amounts: Amounts): Record<string, string> {
  return Object.fromEntries([...amounts].map(([name, amount]) => [name, printQuantity(amount)]));
}

export function only(amounts: Amounts, keeps: (name: string, amount: Quantity) => boolean): Amounts {
  return new Map([...amounts].filter(([name, amount]) => keeps(name, amount)));
}

function merge(all: readonly Amounts[], combine: (a: Quantity, b: Quantity) => Quantity): Amounts {
  const merged = new Map<string, Quantity>();
  for (const amounts of all)
    for (const [name, amount] of amounts) merged.set(name, combine(merged.get(name) ?? ZERO, amount));
  return merged;
}

export const sum = (all: readonly Amounts[]): Amounts => merge(all, addQuantities);

export const largest = (all: readonly Amounts[]): Amounts =>
  merge(all, (a, b) => (compareQuantities(a, b) > 0 ? a : b));

/** What has grown, and by how much. */
export function growth(before: Amounts, after: Amounts): Amounts {
  const changes = new Map(after);
  for (const [name, amount] of after) changes.set(name, subtractQuantities(amount, before.get(name) ?? ZERO));
  return only(changes, (_, { digits }) => digits > 0n);
}
