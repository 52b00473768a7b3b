import { isKnownFormat } from '../../runtime/schema/formats.js';
import { isIntOrString, zeroPolicyOf } from '../../runtime/schema/go-types.js';
import { isInteger } from '../../runtime/schema/integers.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { Field } from './field.js';
import {
  differs,
  imposed,
  lostAny,
  lowered,
  raised,
  replaced,
  rule,
  turnedOff,
  turnedOn,
  type Rule,
} from './rule.js';
import { VALIDATIONS_RULE } from './validation-rules.js';

type Numeric = number | bigint;

function keyword<Key extends keyof Schema>(
  id: string,
  key: Key,
  breaks: (before: NonNullable<Schema[Key]>, after: NonNullable<Schema[Key]>) => boolean,
  fallback: NonNullable<Schema[Key]>,
): Rule<Field> {
  return rule(id, key, ({ node }: Field) => node[key] ?? fallback, breaks);
}

function optional<Key extends keyof Schema>(
  id: string,
  key: Key,
  breaks: (before: Schema[Key], after: Schema[Key]) => boolean,
): Rule<Field> {
  return rule(id, key, ({ node }: Field) => node[key], breaks);
}

function bound(key: 'minimum' | 'maximum', flag: 'exclusiveMinimum' | 'exclusiveMaximum'): Rule<Field> {
  const inward = key === 'minimum' ? 1n : -1n;
  // For integers, "over 0" and "at least 1" are one bound.
  function limitOf({ node }: Field): { value: Numeric; isOpen: boolean } {
    const value = node[key] ?? -Number(inward) * Infinity;
    const isOpen = node[key] !== undefined && node[flag] === true;
    return isOpen && node.type === 'integer' && isInteger(value)
      ? { value: BigInt(value) + inward, isOpen: false }
      : { value, isOpen };
  }
  const isInside = (a: Numeric, b: Numeric) => (key === 'minimum' ? a > b : a < b);
  const show = ({ node }: Field) => `${node[key] ?? 'none'}${node[flag] ? ' (exclusive)' : ''}`;
  return {
    id: 'bound-changed',
    at: [key],
    breaks(before, after) {
      const [old, next] = [limitOf(before), limitOf(after)];
      if (isInside(old.value, next.value)) return false;
      return isInside(next.value, old.value) || turnedOn(old.isOpen, next.isOpen);
    },
    describe: (before, after) => `${key} changed from ${show(before)} to ${show(after)}`,
  };
}

function isCoarser(before: Numeric | undefined, after: Numeric | undefined): boolean {
  if (before === undefined || after === undefined) return after !== undefined;
  if (isInteger(before) && isInteger(after) && after > 0) return BigInt(before) % BigInt(after) !== 0n;
  return !Number.isInteger(Number((Number(before) / Number(after)).toPrecision(12)));
}

/** Clients give these formats types of their own. The others only check a string. */
const TYPED_FORMATS = ['int32', 'float', 'byte', 'date', 'date-time', 'datetime', 'duration'];

/** Leaves out a format that has no effect, or that says what its type means anyway. */
function formatOf({ node: { format, type } }: Field): string | undefined {
  return format && isKnownFormat(format, type) && format !== 'int64' && format !== 'double'
    ? format
    : undefined;
}

const hasTypedFormat = (field: Field) => TYPED_FORMATS.includes(formatOf(field) ?? '');
const format = rule('format-changed', 'format', formatOf, imposed);

const keepsUnknown = ({ node }: Field) =>
  node['x-kubernetes-preserve-unknown-fields'] === true || node.additionalProperties === true;

const mustBeGiven = ({ isRequired, node }: Field) =>
  isRequired && node.default === undefined && node['x-kindsmith-zero'] !== 'fill';

/** After this, nothing else about the field is worth saying. */
export const TYPE_RULE = rule(
  'type-changed',
  'type',
  ({ node }: Field) => (isIntOrString(node) ? 'int-or-string' : (node.type ?? 'any')),
  differs,
);

export const REQUIRED_RULE: Rule<Field> = {
  id: 'required-changed',
  at: [],
  breaks: (before, after) => turnedOn(mustBeGiven(before), mustBeGiven(after)),
  describe: (_, after) =>
    mustBeGiven(after) ? 'is now required, and has no default' : 'is no longer required',
};

/** What breaks those who read a field and those who write it alike. */
export const SHAPE_RULES: readonly Rule<Field>[] = [
  {
    ...format,
    breaks: (before, after) =>
      (hasTypedFormat(before) || hasTypedFormat(after)) && formatOf(before) !== formatOf(after),
  },
  rule('unknown-fields-dropped', 'x-kubernetes-preserve-unknown-fields', keepsUnknown, turnedOff),
  keyword('embedded-resource-changed', 'x-kubernetes-embedded-resource', differs, false),
  rule(
    'zero-changed',
    'x-kindsmith-zero',
    (field: Field) => field.isBuiltin && zeroPolicyOf(field.node),
    (before, after) => !!before && !!after && before !== after,
  ),
  optional('protobuf-changed', 'x-kindsmith-protobuf', (before, after) =>
    replaced(before && [before].flat(), after && [after].flat()),
  ),
];

/** What changes the outcome of a write. */
export const WRITE_RULES: readonly Rule<Field>[] = [
  optional('default-changed', 'default', differs),
  keyword('immutable-added', 'x-kindsmith-immutable', turnedOn, false),
  keyword('list-type-changed', 'x-kubernetes-list-type', differs, 'atomic'),
  optional('list-keys-changed', 'x-kubernetes-list-map-keys', (before, after) =>
    Boolean(before && after && differs(before.toSorted(), after.toSorted())),
  ),
  keyword('map-type-changed', 'x-kubernetes-map-type', differs, 'granular'),
  optional('patch-strategy-changed', 'x-kubernetes-patch-strategy', differs),
  optional('patch-strategy-changed', 'x-kubernetes-patch-merge-key', differs),
];

/** What refuses values that passed. A response breaks its readers by the opposite change. */
export const LIMIT_RULES: readonly Rule<Field>[] = [
  bound('minimum', 'exclusiveMinimum'),
  bound('maximum', 'exclusiveMaximum'),
  optional('bound-changed', 'multipleOf', isCoarser),
  optional('bound-changed', 'minLength', raised),
  optional('bound-changed', 'maxLength', lowered),
  optional('bound-changed', 'minItems', raised),
  optional('bound-changed', 'maxItems', lowered),
  optional('bound-changed', 'minProperties', raised),
  optional('bound-changed', 'maxProperties', lowered),
  optional(
    'enum-changed',
    'enum',
    (before, after) => !!after?.length && (!before?.length || lostAny(before, after)),
  ),
  optional('pattern-changed', 'pattern', imposed),
  format,
  VALIDATIONS_RULE,
];

/** A limit that only a declared field has, and no branch. */
export const NULLABLE_RULE = keyword('nullable-changed', 'nullable', turnedOff, false);
