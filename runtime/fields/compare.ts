// From values to sets of fields.
import { deepEqual, getOwn, isObject, type Json, type JsonObject } from '../values/json.js';
import { LEAF, nodeOf, union, type Fields } from './field-set.js';
import type { Shape } from './shape.js';

export interface Changes {
  /** What was added, or has another value. */
  changed?: Fields;
  removed?: Fields;
}

const isEmptyObject = (value: Json) => isObject(value) && Object.keys(value).length === 0;

/**
 * `whole` takes in every object and list. Without it, one that the schema names counts only through its
 * content, as it does for an applier.
 */
function collect(shape: Shape, value: Json, whole: boolean, member: boolean): Fields {
  if (typeof value !== 'object' || value === null) return LEAF;
  let steps: Fields;
  if (Array.isArray(value)) {
    if (!shape.granularList) return LEAF;
    for (const item of value) {
      const step = shape.stepTo(item);
      steps ??= {};
      // Items that share a key are owned as one.
      steps[step] = (steps[step] ? undefined : collect(shape.element, item, whole, true)) ?? LEAF;
    }
    return nodeOf(steps, member);
  }
  if (!shape.granularObject) return LEAF;
  for (const name in value) {
    const child = value[name];
    if (child === undefined) continue;
    const { step, shape: inner, declared, ownable } = shape.field(name);
    if (ownable === 'none' || (ownable === 'content' && !isObject(child))) continue;
    const counts = ownable === 'all' && (whole || !declared || isEmptyObject(child));
    const node = collect(inner, child, whole, counts);
    if (node) (steps ??= {})[step] = node;
  }
  return nodeOf(steps, member);
}

/** The fields that applying this object lays claim to. */
export const appliedFields = (shape: Shape, object: JsonObject): Fields =>
  collect(shape, object, false, false);

/** Every field that an object has. */
export const allFields = (shape: Shape, object: JsonObject): Fields => collect(shape, object, true, false);

function record(all: Changes | undefined, step: string, changes: Changes | undefined): Changes | undefined {
  if (changes?.changed) ((all ??= {}).changed ??= {})[step] = changes.changed;
  if (changes?.removed) ((all ??= {}).removed ??= {})[step] = changes.removed;
  return all;
}

function compareMembers(shape: Shape, before: JsonObject, after: JsonObject): Changes | undefined {
  let all: Changes | undefined;
  for (const name in after) {
    const old = getOwn(before, name);
    if (old === after[name]) continue;
    const field = shape.field(name);
    if (field.ownable !== 'none') all = record(all, field.step, compareValues(field.shape, old, after[name]));
  }
  for (const name in before) {
    if (Object.hasOwn(after, name)) continue;
    const field = shape.field(name);
    if (field.ownable !== 'none') all = record(all, field.step, compareValues(field.shape, before[name]));
  }
  return all;
}

/** Compares the items that have one key. Repeats count as a single value. */
function compareRepeats(shape: Shape, before: Json[] = [], after: Json[] = []): Changes | undefined {
  if (before.length < 2 && after.length < 2) return compareValues(shape, before[0], after[0]);
  if (before.length > 1 && after.length > 1) return deepEqual(before, after) ? undefined : { changed: LEAF };
  const fieldsOf = ([first, ...repeats]: Json[]) =>
    first === undefined ? undefined : repeats.length > 0 ? LEAF : collect(shape, first, true, true);
  return { changed: fieldsOf(after), removed: fieldsOf(before) };
}

function compareItems(shape: Shape, before: Json[], after: Json[]): Changes | undefined {
  if (deepEqual(before, after)) return undefined;
  const [old, current] = [shape.index(before), shape.index(after)];
  let all: Changes | undefined;
  for (const step of new Set([...current.keys(), ...old.keys()])) {
    all = record(all, step, compareRepeats(shape.element, old.get(step), current.get(step)));
  }
  return all;
}

function contentOf(shape: Shape, value: Json): Fields {
  return shape.membersOf(value) || shape.itemsOf(value) ? collect(shape, value, true, false) : undefined;
}

function compareValues(shape: Shape, before?: Json, after?: Json): Changes | undefined {
  if (before === undefined)
    return after === undefined ? undefined : { changed: collect(shape, after, true, true) };
  if (after === undefined) return { removed: collect(shape, before, true, true) };
  if (shape.granularObject && isObject(before) && isObject(after))
    return compareMembers(shape, before, after);
  if (shape.granularList && Array.isArray(before) && Array.isArray(after)) {
    return compareItems(shape, before, after);
  }
  if (deepEqual(before, after)) return undefined;
  const [removed, added] = [contentOf(shape, before), contentOf(shape, after)];
  // Between null and something with content, only the content changes.
  const onlyContent = (before === null && added) || (after === null && removed);
  return { changed: onlyContent ? added : union(added, LEAF), removed };
}

export function compare(shape: Shape, before: JsonObject, after: JsonObject): Changes {
  return compareMembers(shape, before, after) ?? {};
}
