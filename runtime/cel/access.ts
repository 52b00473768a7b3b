// Reading a field, a key or an index. Reading from an optional gives an optional.
import { fail, NO_OVERLOAD } from './errors.js';
import { Atom, List, Mapping, NONE, numberIn, Optional, typeNameOf, type Value } from './values.js';

export function printKey(key: Value): string {
  return typeof key !== 'object' ? String(key) : key instanceof Atom ? String(key.identity) : typeNameOf(key);
}

function find(owner: Value, key: Value): Value | undefined {
  if (owner instanceof Mapping) return owner.get(key);
  if (!(owner instanceof List)) return undefined;
  const index = Number(numberIn(key));
  if (!Number.isInteger(index)) fail(`unsupported index type '${typeNameOf(key)}' in list`);
  return index >= 0 && index < owner.size ? owner.at(index) : undefined;
}

export function readOptional(owner: Value, key: Value): Optional {
  const present = owner instanceof Optional ? owner.value : owner;
  return present === undefined ? NONE : new Optional(find(present, key));
}

export function read(owner: Value, key: Value): Value {
  const found = find(owner, key);
  if (found !== undefined) return found;
  if (owner instanceof Optional) return readOptional(owner, key);
  return fail(`${owner instanceof List ? 'index out of bounds' : 'no such key'}: ${printKey(key)}`);
}

export function has(owner: Value, field: string): boolean {
  if (owner instanceof Mapping) return owner.has(field);
  if (owner instanceof Optional) return owner.value !== undefined && has(owner.value, field);
  return owner instanceof List && fail(NO_OVERLOAD);
}
