import { compilePattern } from '../schema/pattern.js';
import { CANONICAL_FORMS, type Schema, type ValidationRule } from '../schema/schema.js';
import { isObject, type Json } from '../values/json.js';
import type { Place } from './problems.js';
import {
  anything,
  flag,
  integer,
  listOf,
  mapOf,
  numeric,
  oneOf,
  record,
  text,
  unlessEmpty,
  type Shape,
} from './shapes.js';
import { expandConditions } from './standard-conditions.js';

const typeName = oneOf(['array', 'boolean', 'integer', 'number', 'object', 'string']);

const type: typeof typeName = (value, place) => {
  if (value === 'null') {
    place.forbidden(
      'type cannot be set to null, use nullable as an alternative',
      'Write "nullable: true" beside the type.',
    );
  }
  return typeName(value, place);
};

const pattern: Shape<string> = (value, place) => {
  const source = text(value, place);
  if (!source) return undefined;
  try {
    compilePattern(source);
    return source;
  } catch (error) {
    const detail = `must be a valid regular expression, but isn't: ${error instanceof Error ? error.message : ''}`;
    place.invalid(source, detail, 'Use RE2 syntax, which has no lookahead, lookbehind or backreferences.');
  }
};

const items: Shape<Schema> = (value, place) => {
  if (!Array.isArray(value)) return readSchema(value, place);
  place.forbidden('items must be a schema object and not an array', 'Give one schema, for all items.');
  place.giveUp();
};

const MAX_FIELD_NUMBER = 2 ** 29 - 1;

const fieldNumber: Shape<number> = (value, place) => {
  const number = integer(value, place);
  if (number === undefined) return undefined;
  if (number >= 1 && number <= MAX_FIELD_NUMBER && (number < 19_000 || number > 19_999)) return number;
  const detail = `must be from 1 to ${MAX_FIELD_NUMBER}, and not from 19000 to 19999, which protobuf reserves`;
  place.invalid(number, detail, 'Choose another number.');
  place.giveUp();
};

const fieldNumbers: Shape<number | number[]> = (value, place) =>
  Array.isArray(value) ? unlessEmpty(listOf(fieldNumber))(value, place) : fieldNumber(value, place);

const ruleKeys = record({
  rule: text,
  message: text,
  messageExpression: text,
  reason: oneOf(['FieldValueDuplicate', 'FieldValueForbidden', 'FieldValueInvalid', 'FieldValueRequired']),
  fieldPath: text,
  optionalOldSelf: flag,
});

const rule: Shape<ValidationRule> = (value, place) => ({ rule: '', ...ruleKeys(value, place) });

/** A keyword of JSON Schema that Kubernetes refuses, unless it is empty. */
function unsupported(name: string, advice: string): Shape<never> {
  return (value, place) => {
    const empty = value === '' || (isObject(value) && Object.keys(value).length === 0);
    if (!empty) place.forbidden(`${name} is not supported`, advice);
    return undefined;
  };
}

const KEYWORDS = {
  $ref: text,
  type,
  format: unlessEmpty(text),
  title: text,
  description: text,
  example: anything,
  externalDocs: record({ description: text, url: text }),
  default: anything,
  nullable: flag,
  enum: unlessEmpty(listOf(anything)),

  minimum: numeric,
  maximum: numeric,
  exclusiveMinimum: flag,
  exclusiveMaximum: flag,
  multipleOf: numeric,

  minLength: integer,
  maxLength: integer,
  pattern,

  items,
  minItems: integer,
  maxItems: integer,
  uniqueItems: flag,

  properties: mapOf(readSchema),
  additionalProperties: (value, place) => (typeof value === 'boolean' ? value : readSchema(value, place)),
  required: listOf(text),
  minProperties: integer,
  maxProperties: integer,

  allOf: unlessEmpty(listOf(readSchema)),
  anyOf: unlessEmpty(listOf(readSchema)),
  oneOf: unlessEmpty(listOf(readSchema)),
  not: readSchema,

  'x-kubernetes-preserve-unknown-fields': flag,
  'x-kubernetes-embedded-resource': flag,
  'x-kubernetes-int-or-string': flag,
  'x-kubernetes-list-type': oneOf(['atomic', 'set', 'map']),
  'x-kubernetes-list-map-keys': listOf(text),
  'x-kubernetes-map-type': oneOf(['atomic', 'granular']),
  'x-kubernetes-validations': listOf(rule),
  'x-kubernetes-patch-strategy': text,
  'x-kubernetes-patch-merge-key': text,

  'x-kindsmith-zero': oneOf(['omit', 'keep', 'nil', 'fill']),
  'x-kindsmith-protobuf': fieldNumbers,
  'x-kindsmith-unchecked': flag,
  'x-kindsmith-stored-as': unlessEmpty(text),
  'x-kindsmith-immutable': flag,
  'x-kindsmith-canonical': listOf(oneOf(CANONICAL_FORMS)),
  'x-kindsmith-conditions': flag,
} satisfies { [Key in keyof Required<Schema>]: Shape<Schema[Key]> };

const UNSUPPORTED = {
  id: unsupported('id', 'Remove it.'),
  $schema: unsupported('$schema', 'Remove it.'),
  definitions: unsupported('definitions', 'Move the definitions to the top level of the document.'),
  dependencies: unsupported('dependencies', 'Say it with "anyOf" and "required".'),
  patternProperties: unsupported('patternProperties', 'Use "additionalProperties".'),
  additionalItems: unsupported('additionalItems', 'Remove it: "items" covers every item.'),
};

const schemaKeys = record({ ...KEYWORDS, ...UNSUPPORTED });

/** A copy of a schema that holds only known keywords with values of the right type. */
export function readSchema(value: Json, place: Place): Schema {
  const schema = schemaKeys(value, place);
  return schema['x-kindsmith-conditions'] ? expandConditions(schema, place) : schema;
}
