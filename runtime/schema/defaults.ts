import { UserError } from '../errors/user-error.js';
import { deepCopy, type Json } from '../values/json.js';
import { mapChildren, type Schema } from './schema.js';

/** Gives a fresh copy, on each call, of a default that is worked out once, on the first. */
export function defaultSupplier<T extends Json | undefined>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  let computing = false;
  return () => {
    if (!result) {
      if (computing) throw new UserError('a default of a recursive schema contains itself, so it never ends');
      computing = true;
      try {
        result = { value: compute() };
      } finally {
        computing = false;
      }
    }
    return deepCopy(result.value);
  };
}

/** A copy of a linked schema, cycles included, that gives no defaults. */
export function withoutDefaults(root: Schema): Schema {
  const copies = new Map<Schema, Schema>();
  function copyOf(node: Schema): Schema {
    const copy = copies.get(node) ?? {};
    copies.set(node, copy);
    return copy;
  }
  const result = copyOf(root);
  for (const [node, copy] of copies) Object.assign(copy, mapChildren(node, copyOf), { default: undefined });
  return result;
}
