// `x-kindsmith-canonical`. A value of the wrong type is left as it is, for validation to refuse.
import { getOwn, isNumeric, isObject, setOwn, type Json } from '../values/json.js';
import { canonicalQuantityOf } from '../values/quantity.js';
import { identityOf, listMapKeysOf, oldMember } from './correlate.js';
import { lazyCompiler, type Compiled } from './lazy.js';
import { leadingTo, membersAmong } from './marks.js';
import { CANONICAL_FORMS, type CanonicalForm, type Schema } from './schema.js';

/** Objects change in place. A second run changes nothing. */
export type Canonicalizer = (value: Json) => Json;

export const formsOf = (node: Schema): readonly CanonicalForm[] => node['x-kindsmith-canonical'] ?? [];

/** By Unicode's White_Space, as in CEL, which is not quite what JavaScript trims. */
function trim(text: string): string {
  const isSpace = (index: number) => /\p{White_Space}/u.test(text.charAt(index));
  let [start, end] = [0, text.length];
  while (start < end && isSpace(start)) start++;
  while (start < end && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

const lowerAscii = (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

type SortKey = readonly [rank: number, value: number | bigint | Buffer];

/** Absent values come first, then booleans, numbers, and strings by code point. */
function sortKeyOf(value: Json | undefined): SortKey {
  if (typeof value === 'string') return [3, Buffer.from(value)];
  if (isNumeric(value)) return [2, value];
  return typeof value === 'boolean' ? [1, Number(value)] : [0, 0];
}

function compareSortKeys([rank, a]: SortKey, [otherRank, b]: SortKey = [0, 0]): number {
  if (rank !== otherRank) return rank - otherRank;
  return Buffer.isBuffer(a) && Buffer.isBuffer(b) ? a.compare(b) : a < b ? -1 : a > b ? 1 : 0;
}

function sort(list: Json[], fields: readonly string[] | undefined): Json[] {
  const keyed = list.map((item) => ({
    item,
    keys: (fields?.map((name) => oldMember(item, name)) ?? [item]).map(sortKeyOf),
  }));
  keyed.sort((a, b) => a.keys.reduce((order, key, at) => order || compareSortKeys(key, b.keys[at]), 0));
  return keyed.map(({ item }) => item);
}

function unique(list: Json[]): Json[] {
  const seen = new Set<string>();
  return list.filter((item) => seen.size < seen.add(identityOf(item)).size);
}

const FORMS: Readonly<Record<CanonicalForm, (value: Json, node: Schema) => Json>> = {
  sorted: (value, node) => (Array.isArray(value) ? sort(value, listMapKeysOf(node)) : value),
  unique: (value) => (Array.isArray(value) ? unique(value) : value),
  trimmed: (value) => (typeof value === 'string' ? trim(value) : value),
  'lower-case': (value) => (typeof value === 'string' ? lowerAscii(value) : value),
  quantity: (value) => canonicalQuantityOf(value) ?? value,
};

/** A node's forms in the order in which they apply, whichever way they were written. */
export const orderedFormsOf = (node: Schema) =>
  CANONICAL_FORMS.filter((form) => formsOf(node).includes(form));

/** Nothing if a linked schema declares no form. What is inside a list is put into form before the list. */
export function compileCanonicalizer(root: Schema): Canonicalizer | undefined {
  const leading = leadingTo(root, (node) => formsOf(node).length > 0);
  if (leading.size === 0) return undefined;
  const compile: (node: Schema) => Compiled<[Json], Json> = lazyCompiler((node) => {
    const { properties, element } = membersAmong(node, leading);
    const fields = properties.map(([name, child]) => [name, compile(child)] as const);
    const each = element && compile(element);
    const forms = orderedFormsOf(node);
    return (value) => {
      if (Array.isArray(value)) {
        if (each) value.forEach((item, index) => (value[index] = each.run(item)));
      } else if (isObject(value)) {
        for (const [name, inner] of each ? Object.keys(value).map((key) => [key, each] as const) : fields) {
          const member = getOwn(value, name);
          if (member !== undefined) setOwn(value, name, inner.run(member));
        }
      }
      return forms.reduce((formed, form) => FORMS[form](formed, node), value);
    };
  });
  const compiled = compile(root);
  return (value) => compiled.run(value);
}
