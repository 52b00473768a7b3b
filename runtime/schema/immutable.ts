// `x-kindsmith-immutable`.
import * as field from '../errors/field.js';
import { deepEqual, getOwn, isObject, type Json } from '../values/json.js';
import { identityOf, oldItemFinder, oldMember } from './correlate.js';
import { elementOf, leadingTo, membersAmong } from './marks.js';
import type { Schema } from './schema.js';
import { spellPath, type Step } from './steps.js';

export const isImmutable = (node: Schema): boolean => node['x-kindsmith-immutable'] === true;

/** A copy in which the order of sets and map lists, which means nothing, is always the same. */
function unordered(node: Schema | undefined, value: Json): Json {
  if (!node) return value;
  const element = elementOf(node);
  if (isObject(value)) {
    const entries = Object.entries(value).map(([name, member]) => [
      name,
      member && unordered(getOwn(node.properties ?? {}, name) ?? element, member),
    ]);
    return Object.fromEntries(entries);
  }
  if (!Array.isArray(value)) return value;
  const items = value.map((item) => unordered(element, item));
  return (node['x-kubernetes-list-type'] ?? 'atomic') === 'atomic' ? items : items.map(identityOf).sort();
}

const isSame = (node: Schema, value: Json, old: Json) =>
  deepEqual(value, old) || deepEqual(unordered(node, value), unordered(node, old));

/**
 * Finds the immutable values of a linked schema that an update changes, sets or removes; `null` counts as
 * absent. Items and map entries may come and go, and so may begin `status`, which no create can write.
 */
export function compileImmutability(root: Schema): (object: Json, old: Json) => field.FieldError[] {
  const leading = leadingTo(root, isImmutable);
  const members = new Map([...leading].map((node) => [node, membersAmong(node, leading)]));

  function check(node: Schema, value: Json, old: Json, steps: readonly Step[]): field.FieldError[] {
    if (value === null && old === null) return [];
    if (isImmutable(node)) {
      if (isSame(node, value, old)) return [];
      return [field.invalid(spellPath(steps, 'bracketed'), value, 'field is immutable')];
    }
    const { properties = [], element } = members.get(node) ?? {};
    if (!element) {
      return properties.flatMap(([name, child]) => {
        const before = oldMember(old, name) ?? null;
        if (steps.length === 0 && name === 'status' && before === null) return [];
        return check(child, oldMember(value, name) ?? null, before, [...steps, name]);
      });
    }
    const checkElement = (now: Json | undefined, before: Json | undefined, step: Step) =>
      now === undefined || before === undefined ? [] : check(element, now, before, [...steps, step]);
    if (isObject(value))
      return Object.keys(value).flatMap((key) => checkElement(value[key], oldMember(old, key), { key }));
    const findOld = oldItemFinder(node, old);
    return Array.isArray(value) ? value.flatMap((item, at) => checkElement(item, findOld?.(item), at)) : [];
  }
  return (object, old) => check(root, object, old, []);
}
