// The two halves of an apply. Results share what they can with their arguments, which stay as they are.
import { getOwn, isObject, setOwn, type Json, type JsonObject } from '../values/json.js';
import { isLeaf, isMember, type FieldSet } from './field-set.js';
import type { Shape } from './shape.js';

/** The applied items come in their own order. Each other item stays ahead of the shared one that it preceded. */
function mergeItems(shape: Shape, live: Json[], applied: Json[]): Json[] {
  const liveSteps = live.map((item) => shape.stepTo(item));
  const wanted = new Map(applied.map((item) => [shape.stepTo(item), item]));
  // Items that repeat a key are replaced, not merged with.
  const bases = new Map<string, Json | undefined>();
  liveSteps.forEach((step, at) => bases.set(step, bases.has(step) ? undefined : live[at]));
  const shared = [...wanted.keys()].filter((step) => bases.has(step));

  const merged: Json[] = [];
  let at = 0;
  function keepOthersUpTo(stop: string | undefined): void {
    for (let step; (step = liveSteps[at]) !== undefined && step !== stop; at++) {
      if (!wanted.has(step)) merged.push(live[at] ?? null);
    }
  }
  let next = 0;
  for (const [step, item] of wanted) {
    keepOthersUpTo(shared[next]);
    if (step === shared[next]) next++;
    merged.push(mergeValues(shape.element, bases.get(step), item));
  }
  keepOthersUpTo(undefined);
  return merged;
}

function mergeValues(shape: Shape, live: Json | undefined, applied: Json): Json {
  const members = shape.membersOf(live);
  if (members && isObject(applied)) return merge(shape, members, applied);
  const items = shape.itemsOf(live);
  if (items && Array.isArray(applied)) return mergeItems(shape, items, applied);
  // Null clears nothing by itself: content goes when its owners give it up.
  const content = members ?? items;
  return applied === null && content && Object.keys(content).length > 0 ? content : applied;
}

export function merge<T extends JsonObject>(shape: Shape, live: T, applied: JsonObject): T {
  const merged = { ...live };
  for (const name in applied) {
    const value = applied[name];
    const old = getOwn(live, name);
    if (value === undefined || value === old) continue;
    setOwn<Json | undefined>(merged, name, mergeValues(shape.field(name).shape, old, value));
  }
  return merged;
}

function below(sets: readonly FieldSet[], step: string): FieldSet[] {
  return sets.flatMap((set) => set[step] ?? []);
}

/** Whether a value holds nothing but empty lists, which no applier can own. */
function isHollow(shape: Shape, value: Json | undefined): boolean {
  if (shape.itemsOf(value)?.length === 0) return true;
  const members = shape.membersOf(value) ?? {};
  let hollow = false;
  for (const name in members) {
    const field = shape.field(name);
    hollow = field.declared && isHollow(field.shape, members[name]);
    if (!hollow) break;
  }
  return hollow;
}

/** An object or list that loses all its content becomes null. */
function dropWithin(shape: Shape, value: Json, unwanted: FieldSet, kept: FieldSet[], list?: Shape): Json {
  if (isLeaf(unwanted)) return value;
  const members = shape.membersOf(value);
  if (members) {
    const left = drop(shape, members, unwanted, kept, list);
    return Object.keys(left).length > 0 ? left : null;
  }
  const left = shape.itemsOf(value)?.flatMap((item) => {
    const step = shape.stepTo(item);
    const node = unwanted[step];
    if (!node) return [item];
    const owners = below(kept, step);
    if (isMember(node) && !owners.some(isMember)) return [];
    return [dropWithin(shape.element, item, node, owners, shape)];
  });
  return left ? (left.length > 0 ? left : null) : value;
}

/**
 * Removes the `unwanted` fields that are in none of the `kept` sets. Whoever has a field inside one that the
 * schema names has that one too; this does not hold for items and the keys of maps. An item of `list` keeps its keys.
 */
export function drop<T extends JsonObject>(
  shape: Shape,
  object: T,
  unwanted: FieldSet,
  kept: FieldSet[],
  list?: Shape,
): T {
  const left = { ...object };
  for (const step in unwanted) {
    const name = step.slice(2);
    const value = step.startsWith('f:') ? getOwn(object, name) : undefined;
    const node = unwanted[step];
    if (value === undefined || !node) continue;
    const { shape: inner, declared, ownable } = shape.field(name);
    if (ownable === 'none') continue;
    const owners = below(kept, step);
    const goes = declared ? owners.length === 0 : isMember(node) && !owners.some(isMember);
    const isKey = list?.keys.some((key) => key.name === name && key.fallback !== value);
    const removable = ownable === 'all' && !isKey && !(declared && isHollow(inner, value));
    const rest = goes && removable ? undefined : dropWithin(inner, value, node, owners);
    if (rest === undefined || (removable && declared && isHollow(inner, rest))) delete left[name];
    else setOwn<Json | undefined>(left, name, rest);
  }
  return left;
}

function refill(shape: Shape, whole: Json | undefined, part: Json | undefined): Json | undefined {
  const members = shape.membersOf(whole);
  if (members) return withRequired(shape, members, isObject(part) ? part : {});
  const [items, left] = [shape.itemsOf(whole), shape.itemsOf(part)];
  if (!items || !left) return part ?? whole;
  const index = shape.index(items);
  return left.map((item) => refill(shape.element, index.get(shape.stepTo(item))?.[0], item) ?? item);
}

/** `part`, which was dropped from `whole`, with the fields back that the schema requires of what is left. */
export function withRequired<T extends JsonObject>(shape: Shape, whole: JsonObject, part: T): T {
  const filled = { ...part };
  for (const name of new Set([...Object.keys(part), ...shape.required])) {
    const value = refill(shape.field(name).shape, getOwn(whole, name), getOwn(part, name));
    if (value !== undefined) setOwn<Json | undefined>(filled, name, value);
  }
  return filled;
}
