// Strategic merge patch: a merge patch in which the schema says which lists merge, and `$` keys give directives.
import { jsonTypeOf, parseJson, printJson, printSortedJson } from '../codecs/json.js';
import { badRequest, StatusError } from '../errors/status-error.js';
import { resourceFields } from '../schema/resource-fields.js';
import type { Dialect, Schema } from '../schema/schema.js';
import { deepCopy, getOwn, isObject, setOwn, type Json, type JsonObject } from '../values/json.js';
import { mergeRuleOf } from './strategic-keys.js';
import {
  arrange,
  checkOrder,
  identifyBy,
  itemTypeOf,
  mergeObjects,
  mergeScalars,
  unknownDirective,
  type MergedList,
} from './strategic-lists.js';

const SET_ORDER = '$setElementOrder';
const DELETE_FROM = '$deleteFromPrimitiveList';

/** Only a patch that names an item many times comes to a list twice, and only that costs more than linear time. */
const MAX_REVISITED_ITEMS = 200_000;
/** Long items are slow to compare, so their size counts too. */
const BYTES_AS_ONE_ITEM = 100;

interface Walk {
  readonly dialect: Dialect;
  readonly merged: Set<Json[]>;
  revisited: number;
}

export function parseStrategicPatch(text: string, duplicates?: string[]): JsonObject {
  const patch = parseJson(text, duplicates) ?? {};
  if (isObject(patch)) return patch;
  throw badRequest(
    `json: cannot unmarshal ${jsonTypeOf(patch)} into Go value of type map[string]interface {}`,
  );
}

/** Changes `target`, a resource with this linked schema. The result shares nothing with the patch. */
export function applyStrategicPatch(
  target: JsonObject,
  patch: JsonObject,
  schema: Schema,
  dialect: Dialect,
): JsonObject {
  const root = { ...schema, 'x-kubernetes-embedded-resource': true };
  return mergeObject(target, deepCopy(patch), root, { dialect, merged: new Set(), revisited: 0 });
}

function memberOf(node: Schema, name: string): Schema {
  if (name === 'metadata' && node['x-kubernetes-embedded-resource']) return resourceFields({}).metadata;
  const { properties = {}, additionalProperties: others } = node;
  return getOwn(properties, name) ?? (typeof others === 'object' ? others : {});
}

/** What a patch adds where there is nothing to merge with: itself, without nulls or whatever holds a `$patch`. */
function asAddition(value: Json | undefined): Json | undefined {
  if (Array.isArray(value)) return value.map(asAddition).filter((item) => item !== undefined);
  if (!isObject(value)) return value;
  if (value.$patch !== undefined) return undefined;
  for (const [name, member] of Object.entries(value)) put(value, name, asAddition(member) ?? undefined);
  return value;
}

function put(target: JsonObject, name: string, value: Json | undefined): void {
  if (value === undefined) delete target[name];
  else setOwn(target, name, value);
}

/** Takes the directives that start with `prefix` out of a patch, and gives them by the field that they name. */
function takeDirectives(patch: JsonObject, prefix: string, what: string): [string, Json][] {
  const found = Object.entries(patch).filter(([key]) => key.startsWith(prefix));
  return found.map(([key, value = null]) => {
    if (key[prefix.length] !== '/') throw badRequest(`invalid patch format of ${what}`);
    delete patch[key];
    return [key.slice(prefix.length + 1), value];
  });
}

function retainKeys(target: JsonObject, patch: JsonObject, names: Json): void {
  const retained = new Set(Array.isArray(names) ? names : []);
  const strays = Object.keys(patch).some((name) => patch[name] !== null && !retained.has(name));
  if (!Array.isArray(names) || strays) throw badRequest('invalid patch format of retainKeys');
  for (const name of Object.keys(target)) if (!retained.has(name)) delete target[name];
}

function mergeObject(target: JsonObject, whole: JsonObject, node: Schema, walk: Walk): JsonObject {
  const { $patch, ...members } = whole;
  if ($patch === 'replace') return members;
  if ($patch === 'delete') return {};
  if ($patch !== undefined) throw unknownDirective(whole);

  const { $retainKeys, ...patch } = members;
  const orders = takeDirectives(patch, SET_ORDER, 'setElementOrder list');
  const deletions = takeDirectives(patch, DELETE_FROM, 'primitive list');
  if ($retainKeys !== undefined) retainKeys(target, patch, $retainKeys);
  for (const [name, order] of orders) {
    const lists = [getOwn(target, name), getOwn(patch, name), order].map(asList);
    put(target, name, mergeInOrder(lists, memberOf(node, name), walk));
    delete patch[name];
  }
  for (const [name, change = null] of Object.entries(patch))
    put(target, name, mergeValue(getOwn(target, name), change, memberOf(node, name), walk));
  for (const [name, unwanted] of deletions) put(target, name, without(getOwn(target, name), unwanted, walk));
  return target;
}

function mergeValue(current: Json | undefined, change: Json, node: Schema, walk: Walk): Json | undefined {
  if (change === null) return undefined;
  if (isObject(current) && isObject(change)) {
    const { strategy } = mergeRuleOf(node, walk.dialect);
    return strategy === 'replace' ? change : mergeObject(current, change, node, walk);
  }
  if (!Array.isArray(current) || !Array.isArray(change)) return asAddition(change);
  return revised(current, mergeList(current, change, node, walk).items, walk);
}

function mergeList(current: Json[], patch: Json[], node: Schema, walk: Walk): MergedList {
  const { strategy, key } = mergeRuleOf(node, walk.dialect);
  if (strategy !== 'merge') return { items: patch, standing: current };
  if (itemTypeOf(current, patch) !== 'object') return mergeScalars(current, patch);
  if (key === undefined) throw badRequest('cannot merge lists without merge key');
  return mergeObjects(current.filter(isObject), patch.filter(isObject), identifyBy(key), (item, change) =>
    mergeObject(item, change, node.items ?? {}, walk),
  );
}

function asList(value: Json | undefined): Json[] | undefined {
  if (value === undefined || Array.isArray(value)) return value;
  throw badRequest(`${SET_ORDER} expected a list, but received a JSON ${jsonTypeOf(value)}`);
}

function mergeInOrder(lists: (Json[] | undefined)[], node: Schema, walk: Walk): Json[] | undefined {
  const [current, patch, order = []] = lists;
  const identify = identifyBy(mergeRuleOf(node, walk.dialect).key);
  if (patch) checkOrder(patch, order, identify);
  if (!current && !patch) return undefined;
  if (!itemTypeOf(current ?? [], patch ?? [])) throw badRequest('no elements in any of the given slices');
  const merged =
    current && patch
      ? mergeList(current, patch, node, walk)
      : { items: current ?? asList(asAddition(patch)) ?? [], standing: current ?? [] };
  return revised(current ?? [], arrange(merged, order, identify), walk);
}

function without(current: Json | undefined, unwanted: Json, walk: Walk): Json | undefined {
  if (unwanted === null) return undefined;
  if (!Array.isArray(current) || !Array.isArray(unwanted)) return current;
  itemTypeOf(current, unwanted);
  const gone = new Set(unwanted.map(printSortedJson));
  const kept = current.filter((item) => !gone.has(printSortedJson(item)));
  return revised(current, kept, walk);
}

/** Accounts for a list that takes the place of another. */
function revised(before: Json[], after: Json[], walk: Walk): Json[] {
  if (walk.merged.delete(before))
    walk.revisited += before.length + printJson(before).length / BYTES_AS_ONE_ITEM;
  walk.merged.add(after);
  if (walk.revisited <= MAX_REVISITED_ITEMS) return after;
  const message = `the patch goes back over more than ${MAX_REVISITED_ITEMS} list items; name each item once`;
  throw new StatusError('RequestEntityTooLarge', message);
}
