// Paths that select values, as steps spell them: `spec.parts[*].name`, `spec["odd.name"]`.
import { getOwn } from '../values/json.js';
import { elementOf } from './marks.js';
import type { Schema } from './schema.js';

/** Every item of a list, or every value of a map. */
export const EACH = Symbol('each');

export type Selection = readonly (string | typeof EACH)[];

export function printSelection(selection: Selection): string {
  const parts = selection.map((step) =>
    step === EACH ? '[*]' : /^[\w-]+$/.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`,
  );
  return parts.join('').replace(/^\./, '');
}

export function parseSelection(text: string): Selection {
  return [...text.matchAll(/\[\*\]|\[("(?:[^"\\]|\\.)*")\]|([\w-]+)/gs)].map(([, quoted, name]) =>
    quoted ? String(JSON.parse(quoted)) : (name ?? EACH),
  );
}

/** A schema that says nothing but that the selected values are like `leaf`. */
export function schemaAround(selection: Selection, leaf: Schema): Schema {
  return selection.reduceRight<Schema>(
    (inner, step) => (step === EACH ? { items: inner } : { properties: { [step]: inner } }),
    leaf,
  );
}

/** A linked schema without all that lies beside the selection. The way there keeps only its lists' keys. */
export function narrow(node: Schema, [step, ...rest]: Selection): Schema {
  if (step === undefined) return node;
  if (step !== EACH)
    return { properties: { [step]: narrow(getOwn(node.properties ?? {}, step) ?? {}, rest) } };
  return {
    items: narrow(elementOf(node) ?? {}, rest),
    'x-kubernetes-list-type': node['x-kubernetes-list-type'],
    'x-kubernetes-list-map-keys': node['x-kubernetes-list-map-keys'],
  };
}
