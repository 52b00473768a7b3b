// Sets of fields, held as the FieldsV1 trees in which they are stored. No function changes its arguments.
import type { Path } from '../values/path.js';

/**
 * Each key is a step: `f:NAME` to a field, `k:KEYS` to an item of a map list, `v:VALUE` to an item of a set.
 * A node is itself in the set if it has no steps, or the key `.`. The empty set is `undefined`.
 */
export type FieldSet = { [step: string]: FieldSet };

export type Fields = FieldSet | undefined;

export const SELF = '.';

/** A member with nothing below it. */
export const LEAF: FieldSet = Object.freeze({});

export function isLeaf(node: FieldSet): boolean {
  for (const _ in node) return false;
  return true;
}

export const isMember = (node: Fields): boolean => node !== undefined && (SELF in node || isLeaf(node));

/** A node made of new steps, which it takes over, and perhaps itself. */
export function nodeOf(steps: Fields, member: boolean): Fields {
  if (!member) return steps;
  return steps ? { [SELF]: LEAF, ...steps } : LEAF;
}

export function union(a: Fields, b: Fields): Fields {
  if (!a || !b || a === b) return a ?? b;
  let steps: Fields;
  for (const step in a) if (step !== SELF) (steps ??= {})[step] = union(a[step], b[step]) ?? LEAF;
  for (const step in b) if (step !== SELF) (steps ??= {})[step] ??= b[step] ?? LEAF;
  return nodeOf(steps, isMember(a) || isMember(b));
}

export function intersection(a: Fields, b: Fields): Fields {
  if (!a || !b) return undefined;
  let steps: Fields;
  for (const step in b) {
    const common = step === SELF ? undefined : intersection(a[step], b[step]);
    if (common) (steps ??= {})[step] = common;
  }
  return nodeOf(steps, isMember(b) && isMember(a));
}

/** `a` with `change` made to each node that `b` has a step to. It is `a` itself if nothing changes. */
function narrow(a: FieldSet, b: FieldSet, change: (a: Fields, b: Fields) => Fields, leaves: boolean): Fields {
  let changed: Map<string, Fields> | undefined;
  for (const step in b) {
    const before = step === SELF ? undefined : a[step];
    const after = before && change(before, b[step]);
    if (after !== before) (changed ??= new Map()).set(step, after);
  }
  if (!changed && !(leaves && isMember(a))) return a;
  let steps: Fields;
  for (const step in a) {
    const node = changed?.has(step) ? changed.get(step) : a[step];
    if (node && step !== SELF) (steps ??= {})[step] = node;
  }
  return nodeOf(steps, !leaves && isMember(a));
}

/** The members of `a` that are not in `b`. It is `a` itself if they share none. */
export function difference(a: Fields, b: Fields): Fields {
  return a && b ? narrow(a, b, difference, isMember(b)) : a;
}

/** The members of `set` that are neither at nor below a leaf of `roots`. */
export function outside(set: Fields, roots: Fields): Fields {
  if (!set || !roots) return set;
  return isLeaf(roots) ? undefined : narrow(set, roots, outside, false);
}

/** The members of `set` that are at or below a leaf of `roots`. */
export function inside(set: Fields, roots: Fields): Fields {
  if (!set || !roots) return undefined;
  if (isLeaf(roots)) return set;
  let steps: Fields;
  for (const step in roots) {
    const node = inside(set[step], roots[step]);
    if (node) (steps ??= {})[step] = node;
  }
  return steps;
}

export function setOf(paths: readonly Path[]): Fields {
  const single = (path: Path) => path.reduceRight((below, name) => ({ [`f:${name}`]: below }), LEAF);
  return paths.map(single).reduce<Fields>(union, undefined);
}
