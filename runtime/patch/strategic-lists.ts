// How a strategic merge patch joins two lists, and in which order it leaves their items.
import { jsonTypeOf, printSortedJson } from '../codecs/json.js';
import { badRequest, type StatusError } from '../errors/status-error.js';
import { goFormat } from '../values/go-format.js';
import { getOwn, isObject, type Json, type JsonObject } from '../values/json.js';
import { cached } from '../values/lazy.js';

/** Equal for two items that are the same one. */
type Identify = (item: Json) => string;

export interface MergedList {
  readonly items: Json[];
  /** The order that counts as the server's own, if a `$setElementOrder` follows. */
  readonly standing: readonly Json[];
}

export function unknownDirective(patch: JsonObject): StatusError {
  return badRequest(`unknown patch type: ${goFormat(patch.$patch)} in map: ${goFormat(patch)}`);
}

/** Objects are known by their merge key, and anything else by its value. */
export function identifyBy(key: string | undefined): Identify {
  return (item) => {
    if (key === undefined) return printSortedJson(item);
    if (!isObject(item)) throw badRequest(`value for key ${goFormat(item)} is not a map`);
    const value = getOwn(item, key);
    if (value !== undefined) return printSortedJson(value);
    throw badRequest(`map: ${goFormat(item)} does not contain declared merge key: ${key}`);
  };
}

/** The one type that all items have. */
export function itemTypeOf(...lists: Json[][]): string | undefined {
  const [type, other] = new Set(lists.flatMap((list) => list.map(jsonTypeOf)));
  if (type === 'array') throw badRequest('lists of lists are not supported');
  if (other) throw badRequest(`list element types are not identical: ${goFormat(lists)}`);
  return type;
}

/** Puts each item where its like first stands in `order`. Items that `order` lacks are the rest. */
function sortBy(items: readonly Json[], order: readonly Json[], identify: Identify) {
  const places = new Map<string, Json[]>(order.map((item) => [identify(item), []]));
  const rest: Json[] = [];
  for (const item of items) (places.get(identify(item)) ?? rest).push(item);
  return { sorted: [...places.values()].flat(), rest };
}

/**
 * The items that `wanted` names come in its order. Each of the others goes before the first named item that
 * it stood before on the server, so a new item never lets one pass.
 */
export function arrange(
  { items, standing }: MergedList,
  wanted: readonly Json[],
  identify: Identify,
): Json[] {
  const ranks = new Map<string, number>();
  standing.forEach((item, index) => cached(ranks, identify(item), () => index));
  const rankOf = (item: Json) => ranks.get(identify(item)) ?? NaN;
  const { sorted: named, rest } = sortBy(items, wanted, identify);
  const unnamed = sortBy(rest, standing, identify);
  const waiting = [...unnamed.sorted, ...unnamed.rest]
    .map((item) => ({ item, rank: rankOf(item) }))
    .reverse();
  const result: Json[] = [];
  for (const item of named) {
    const rank = rankOf(item);
    for (let next = waiting.at(-1); next && next.rank < rank; next = waiting.at(-1)) {
      result.push(next.item);
      waiting.pop();
    }
    result.push(item);
  }
  return result.concat(waiting.reverse().map(({ item }) => item));
}

/** A patch must list its items as its `$setElementOrder` does. */
export function checkOrder(patch: Json[], order: Json[], identify: Identify): void {
  if (order.length === 0) return;
  const names = order.map(identify);
  let next = 0;
  for (const item of patch) {
    const directive = isObject(item) ? item.$patch : undefined;
    // As in Kubernetes, only a deletion may follow the last item of the order.
    if (directive === 'delete' || (directive !== undefined && next < names.length)) continue;
    next = directive === undefined ? names.indexOf(identify(item), next) + 1 : 0;
    if (next > 0) continue;
    throw badRequest(
      `The order in patch list:\n${goFormat(patch)}\n doesn't match $setElementOrder list:\n${goFormat(order)}\n`,
    );
  }
}

export function mergeScalars(current: Json[], patch: Json[]): MergedList {
  const identify = identifyBy(undefined);
  const items = [...new Map([...current, ...patch].map((item) => [identify(item), item])).values()];
  return { items: arrange({ items, standing: current }, patch, identify), standing: current };
}

function readDirectives(patch: readonly JsonObject[], identify: Identify) {
  const changes: JsonObject[] = [];
  const deleted = new Set<string>();
  let replaces = false;
  for (const item of patch) {
    if (item.$patch === undefined) changes.push(item);
    else if (item.$patch === 'delete') deleted.add(identify(item));
    else if (item.$patch === 'replace') replaces = true;
    else if (item.$patch === 'merge') throw badRequest('merging lists cannot yet be specified in the patch');
    else throw unknownDirective(item);
  }
  return { changes, deleted, replaces };
}

export function mergeObjects(
  current: readonly JsonObject[],
  patch: readonly JsonObject[],
  identify: Identify,
  mergeItem: (item: JsonObject, change: JsonObject) => JsonObject,
): MergedList {
  const { changes, deleted, replaces } = readDirectives(patch, identify);
  const kept = current.filter((item) => !deleted.has(identify(item)));
  if (replaces)
    return { items: arrange({ items: changes, standing: changes }, [], identify), standing: kept };

  const items = [...kept];
  const places = new Map<string, number>();
  kept.forEach((item, index) => cached(places, identify(item), () => index));
  for (const change of changes) {
    const place = cached(places, identify(change), () => items.length);
    const item = items[place];
    items[place] = item ? mergeItem(item, change) : change;
  }
  return {
    items: arrange({ items, standing: kept }, changes, identify),
    // In Kubernetes, as many new items as were deleted count as having stood at the end.
    standing: items.slice(0, current.length),
  };
}
