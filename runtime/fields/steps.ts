// The steps of a set of fields, as clients send them and as messages show them.
import { parseJson, printJson, printSortedJson } from '../codecs/json.js';
import { badRequest } from '../errors/status-error.js';
import { isObject, type Json } from '../values/json.js';
import { quote } from '../values/quote.js';
import { isLeaf, isMember, LEAF, nodeOf, SELF, type Fields, type FieldSet } from './field-set.js';
import type { Shape } from './shape.js';

/** One spelling for each step. A kind of step that is not known gives nothing. */
function canonicalStep(step: string): string | undefined {
  if (step[1] !== ':') throw badRequest(`${quote(step)} is not a step of a set of fields`);
  if (step.startsWith('f')) return step;
  if (!'kvi'.includes(step.charAt(0))) return undefined;
  const value = parseJson(step.slice(2));
  const fits = step.startsWith('k') ? isObject(value) : step.startsWith('v') || Number.isInteger(value);
  if (!fits) throw badRequest(`${quote(step)} names no item of a list`);
  return step.slice(0, 2) + printSortedJson(value);
}

/** Reads a client's FieldsV1. One that is malformed is a BadRequest. */
export function parseFields(tree: Json | undefined): Fields {
  if (tree === null || tree === undefined) return undefined;
  if (!isObject(tree)) throw badRequest('a set of fields must be an object');
  let steps: Fields;
  for (const key in tree) {
    const step = key === SELF ? undefined : canonicalStep(key);
    if (step) (steps ??= {})[step] = parseFields(tree[key]) ?? LEAF;
  }
  return nodeOf(steps, steps !== undefined && SELF in tree);
}

/** Where the schema has become atomic, whoever owned a part owns the whole. It is `set` itself if nothing has. */
export function fitToShape(shape: Shape, set: FieldSet): FieldSet {
  if (!shape.granularObject && !shape.granularList) return isLeaf(set) ? set : LEAF;
  let fitted = set;
  for (const step in set) {
    const node = set[step];
    if (!node || isLeaf(node)) continue;
    const after = fitToShape(step.startsWith('f') ? shape.field(step.slice(2)).shape : shape.element, node);
    if (after === node) continue;
    if (fitted === set) fitted = { ...set };
    fitted[step] = after;
  }
  return fitted;
}

const show = (value: Json | undefined) => (typeof value === 'string' ? quote(value) : printJson(value));

/** `.name`, `[port=53,protocol="TCP"]` or `[="value"]`. */
export function spellStep(step: string): string {
  const text = step.slice(2);
  if (step.startsWith('f')) return `.${text}`;
  if (step.startsWith('i')) return `[${text}]`;
  const value = parseJson(text);
  if (step.startsWith('v') || !isObject(value)) return `[=${show(value)}]`;
  const keys = Object.entries(value).map(([name, key]) => `${name}=${show(key)}`);
  return `[${keys.join(',')}]`;
}

/** The path of each member: those of one level in order, and then those below it. */
export function spellFields(set: FieldSet, prefix = ''): string[] {
  const steps = Object.keys(set).filter((step) => step !== SELF);
  steps.sort();
  return [
    ...steps.filter((step) => isMember(set[step])).map((step) => prefix + spellStep(step)),
    ...steps.flatMap((step) => spellFields(set[step] ?? LEAF, prefix + spellStep(step))),
  ];
}
