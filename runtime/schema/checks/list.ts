import * as field from '../../errors/field.js';
import { getOwn, isObject, type Json, type JsonObject } from '../../values/json.js';
import { identityOf, itemIdentityOf, listMapKeysOf, oldItemFinder } from '../correlate.js';
import type { Check, Compiler, Inspection } from '../inspection.js';
import type { Schema } from '../schema.js';
import { inKeyOrder } from '../wordings.js';

export function checkItems(node: Schema, { compile }: Compiler): Check | undefined {
  if (!node.items) return undefined;
  const checkItem = compile(node.items);
  return (list, inspection, old) => {
    if (!Array.isArray(list)) return;
    const findOld = oldItemFinder(node, old);
    for (let index = 0; index < list.length; index++) {
      const item = list[index] ?? null;
      inspection.descend(index, checkItem, item, findOld?.(item));
    }
  };
}

export function checkItemCount({ minItems = 0, maxItems = Infinity }: Schema): Check | undefined {
  if (minItems === 0 && maxItems === Infinity) return undefined;
  return (list, inspection) => {
    if (!Array.isArray(list)) return;
    const count = list.length;
    if (count < minItems) inspection.report((at, say) => say.tooFew(at, count, minItems, 'items'));
    if (count > maxItems) inspection.report((at) => field.tooMany(at.field, count, maxItems));
  };
}

/** The index of the second of each group of items that are the same. */
function findRepeats(list: Json[], identify: (item: Json) => string): number[] {
  const counts = new Map<string, number>();
  const repeats: number[] = [];
  list.forEach((item, index) => {
    const identity = identify(item);
    const count = (counts.get(identity) ?? 0) + 1;
    counts.set(identity, count);
    if (count === 2) repeats.push(index);
  });
  return repeats;
}

function keyOf(item: Json | undefined, keys: readonly string[]): JsonObject {
  return isObject(item) ? Object.fromEntries(keys.map((key) => [key, getOwn(item, key)])) : {};
}

function checkSet(list: Json[], inspection: Inspection): void {
  for (const index of findRepeats(list, identityOf)) {
    inspection.report((at) => field.duplicate(at.field, inKeyOrder(list[index])), index, 'duplicates');
  }
}

function checkMapList(list: Json[], keys: readonly string[], inspection: Inspection): void {
  const stray = list.findIndex((item) => item !== null && !isObject(item));
  if (stray >= 0) {
    const detail = 'must be an object for an array of list-type map';
    return inspection.report((at) => field.invalid(at.field, list[stray], detail), stray, 'duplicates');
  }
  for (const index of findRepeats(list, (item) => itemIdentityOf(item, keys))) {
    inspection.report((at, say) => say.duplicateKey(at, keyOf(list[index], keys)), index, 'duplicates');
  }
}

/**
 * Some built-in lists, such as a container's `env`, merge by key and yet allow repeats. In that dialect
 * `uniqueItems: false` says so.
 */
export function checkUniqueness(node: Schema, { dialect }: Compiler): Check | undefined {
  if (dialect === 'builtin' && node.uniqueItems === false) return undefined;
  const keys = listMapKeysOf(node);
  if (!keys && node['x-kubernetes-list-type'] !== 'set' && !node.uniqueItems) return undefined;
  return (list, inspection) => {
    if (!Array.isArray(list)) return;
    if (keys) checkMapList(list, keys, inspection);
    else checkSet(list, inspection);
  };
}
