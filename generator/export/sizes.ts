// How large a cluster takes a value to be, at worst, when it estimates the cost of a rule.
import type { Field } from './inline.js';

/** A value without a bound may fill a whole request. */
const REQUEST_BYTES = 3 * 1024 * 1024;
const BYTES_PER_CHARACTER = 4;

export type Bound = 'maxItems' | 'maxProperties' | 'maxLength';

const FORMAT_SIZES: ReadonlyMap<string | undefined, number> = new Map([
  ['date', 12],
  ['date-time', 32],
  ['duration', 32],
]);

/** The keyword that limits a field's size, if its size can vary. */
export function boundOf({ schema, element }: Field): Bound | undefined {
  if (schema.type === 'array') return 'maxItems';
  if (element) return 'maxProperties';
  if (schema['x-kubernetes-int-or-string']) return 'maxLength';
  return schema.type === 'string' && !schema.enum && !FORMAT_SIZES.has(schema.format)
    ? 'maxLength'
    : undefined;
}

/** The fewest bytes of JSON that a field can take. */
function leastBytes({ schema, properties }: Field): number {
  if (schema.type === 'boolean') return 4;
  if (schema.type !== 'object') return schema.type === 'string' || schema.type === 'array' ? 2 : 1;
  const needed = [...properties].filter(
    ([name, child]) => schema.required?.includes(name) && child.schema.default === undefined,
  );
  return needed.reduce((bytes, [name, child]) => bytes + name.length + leastBytes(child) + 4, 2);
}

/** How many such values fit in a request. */
export const mostCopies = (field: Field): number => Math.floor(REQUEST_BYTES / (leastBytes(field) + 1));

/** The bytes of a string, or the entries of a list or a map. */
export function sizeOf(field: Field): number {
  const { schema, element } = field;
  const bound = boundOf(field);
  if (bound === 'maxLength')
    return schema.maxLength === undefined ? REQUEST_BYTES : schema.maxLength * BYTES_PER_CHARACTER;
  if (bound) return schema[bound] ?? (element ? mostCopies(element) : REQUEST_BYTES);
  const lengths = schema.enum?.map((value) => String(value).length) ?? [];
  return lengths.reduce((most, length) => Math.max(most, length), FORMAT_SIZES.get(schema.format) ?? 1);
}
