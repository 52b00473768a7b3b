// What a schema asks of a value, in words.
import { printJson } from '../../../runtime/codecs/json.js';
import { elementOf } from '../../../runtime/schema/marks.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import type { Field } from './field-tree.js';
import { code, joined, type Content, type Fact } from './html.js';

type Bound = number | bigint | undefined;

export const shortNameOf = (definition: string): string => definition.slice(definition.lastIndexOf('.') + 1);

function typeOf(schema: Schema, isInnermost: boolean): string {
  if (!isInnermost) return schema.items ? 'list of' : 'map of';
  if (schema.$ref && (schema.properties || elementOf(schema) || !schema.type))
    return shortNameOf(schema.$ref);
  if (schema['x-kubernetes-int-or-string']) return 'integer or string';
  return schema.type === 'array' ? 'list' : (schema.type ?? 'any');
}

/** `list of string`. */
export const typeNameOf = ({ layers }: Field): string =>
  layers.map((layer, index) => typeOf(layer, index === layers.length - 1)).join(' ');

function range(least: Bound, most: Bound): Content {
  if (least === undefined) return most !== undefined && `at most ${most}`;
  if (most === undefined) return `at least ${least}`;
  return least === most ? `exactly ${least}` : `${least} to ${most}`;
}

const literal = (value: unknown) => value !== undefined && code(printJson(value));

function listTypeOf(schema: Schema): Content {
  const keys = schema['x-kubernetes-list-map-keys'];
  return [schema['x-kubernetes-list-type'], keys && [', keyed by ', joined(keys.map(code))]];
}

/** A branch that only asks for fields is shown by their names, and any other as it is written. */
function branch(schema: Schema): Content {
  const { required, ...rest } = schema;
  const isBare = Object.keys(rest).length === 0;
  return required && isBare ? ['has ', joined(required.map(code), ' and ')] : literal(schema);
}

const branches = (schemas: readonly Schema[] = []) => joined(schemas.map(branch), '; ');

export function factsOf(schema: Schema): Fact[] {
  return [
    ['default', literal(schema.default)],
    ['one of', joined(schema.enum?.map(literal) ?? [], ' ')],
    ['format', schema.format && code(schema.format)],
    [schema.exclusiveMinimum ? 'above' : 'minimum', literal(schema.minimum)],
    [schema.exclusiveMaximum ? 'below' : 'maximum', literal(schema.maximum)],
    ['multiple of', literal(schema.multipleOf)],
    ['length', range(schema.minLength, schema.maxLength)],
    ['items', range(schema.minItems, schema.maxItems)],
    ['entries', range(schema.minProperties, schema.maxProperties)],
    ['list type', listTypeOf(schema)],
    ['map type', schema['x-kubernetes-map-type']],
    ['patch strategy', schema['x-kubernetes-patch-strategy']],
    ['merge key', schema['x-kubernetes-patch-merge-key']],
    ['canonical form', schema['x-kindsmith-canonical']?.join(', ')],
    ['null', schema.nullable && 'allowed'],
    ['unknown fields', schema['x-kubernetes-preserve-unknown-fields'] && 'kept'],
    ['holds', schema['x-kubernetes-embedded-resource'] && 'a whole object of any kind'],
    ['holds', schema['x-kindsmith-conditions'] && 'standard conditions'],
    ['pattern', schema.pattern && code(schema.pattern)],
    ['all of', branches(schema.allOf)],
    ['at least one of', !schema['x-kubernetes-int-or-string'] && branches(schema.anyOf)],
    ['exactly one of', branches(schema.oneOf)],
    ['not', schema.not && branch(schema.not)],
    ['example', literal(schema.example)],
  ];
}
