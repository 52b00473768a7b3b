// Which part of an old object a part of the new one succeeds. Properties and map values go by their key
// (`oldMember`), and the items of a map list by their key fields. Items of other lists have no past.
import { printSortedJson } from '../codecs/json.js';
import { deepEqual, getOwn, isObject, type Json, type JsonObject } from '../values/json.js';
import type { Schema } from './schema.js';

export function listMapKeysOf(list: Schema): readonly string[] | undefined {
  return list['x-kubernetes-list-type'] === 'map' ? list['x-kubernetes-list-map-keys'] : undefined;
}

/** A text that is the same for equal values, and only for them. */
export function identityOf(value: Json): string {
  return typeof value === 'string' ? `"${value}` : printSortedJson(value);
}

/** A text that is the same for items with equal key fields, and only for them. */
export function itemIdentityOf(item: Json, keys: readonly string[]): string {
  const valueOf = (key = '') => (isObject(item) ? getOwn(item, key) : null) ?? null;
  return identityOf(keys.length === 1 ? valueOf(keys[0]) : keys.map(valueOf));
}

export function oldMember(old: Json | undefined, key: string): Json | undefined {
  return isObject(old) ? getOwn(old, key) : undefined;
}

/** Finds the old item for each new one, or is `undefined` if the items of this list have no past. */
export function oldItemFinder(
  list: Schema,
  old: Json | undefined,
): ((item: Json) => Json | undefined) | undefined {
  if (!Array.isArray(old)) return undefined;
  const keys = listMapKeysOf(list);
  if (!keys) return undefined;
  const byKey = new Map<string, Json>();
  for (const item of old) {
    const identity = itemIdentityOf(item, keys);
    // Of several items with one key, the first counts.
    if (!byKey.has(identity)) byKey.set(identity, item);
  }
  return (item) => byKey.get(itemIdentityOf(item, keys));
}

export type IsUnchanged = (node: Schema, value: Json, old: Json | undefined) => boolean;

/**
 * Equality in which the order of a map list does not count. Make one for each update: it remembers what
 * differs, so that asking at every level of a deep value stays linear.
 */
export function createComparer(): IsUnchanged {
  const changed = new Set<object>();

  function sameItems(node: Schema, list: Json[], old: Json[]): boolean {
    if (list.length !== old.length) return false;
    const findOld = oldItemFinder(node, old);
    if (!findOld) return deepEqual(list, old);
    return list.every((item) => isUnchanged(node.items ?? {}, item, findOld(item))) || deepEqual(list, old);
  }

  function sameMembers(
    { properties = {}, additionalProperties }: Schema,
    object: JsonObject,
    old: JsonObject,
  ) {
    const others = typeof additionalProperties === 'object' ? additionalProperties : {};
    for (const key in old) if (old[key] !== undefined && getOwn(object, key) === undefined) return false;
    return Object.entries(object).every(
      ([key, member]) =>
        member === undefined || isUnchanged(getOwn(properties, key) ?? others, member, getOwn(old, key)),
    );
  }

  const isUnchanged: IsUnchanged = (node, value, old) => {
    if (typeof value !== 'object' || value === null) return deepEqual(value, old);
    if (changed.has(value)) return false;
    const same = Array.isArray(value)
      ? Array.isArray(old) && sameItems(node, value, old)
      : isObject(old) && sameMembers(node, value, old);
    if (!same) changed.add(value);
    return same;
  };
  return isUnchanged;
}
