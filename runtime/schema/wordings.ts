// How each dialect words each fault that validation finds.
import { parseStoredJson, printJson, printSortedJson } from '../codecs/json.js';
import { formatFloat } from '../codecs/numbers.js';
import * as field from '../errors/field.js';
import type { FieldError } from '../errors/field.js';
import { dnsLabel, dnsSubdomain } from '../meta/names.js';
import { getOwn, type Json, type JsonObject } from '../values/json.js';
import { quote } from '../values/quote.js';
import { isInteger } from './integers.js';
import type { Dialect, Schema } from './schema.js';
import { joinPaths, type KeyStyle } from './steps.js';

/** Where a fault is. `base` is the field of the value being validated, and `path` leads on from there. */
export interface Place {
  readonly base: string;
  readonly path: string;
  readonly field: string;
}

type Numeric = number | bigint;
export type Comparison = `${'greater' | 'less'} than${'' | ' or equal to'}`;

export interface Wording {
  readonly keys: KeyStyle;
  type(at: Place, expected: string, actual: string): FieldError;
  format(at: Place, value: string, format: string): FieldError;
  /** A number, or a limit that the schema sets on it, lies outside its own type. */
  range(at: Place, subject: string, type: string, format: string | undefined): FieldError;
  bound(at: Place, value: Numeric, comparison: Comparison, limit: Numeric, node: Schema): FieldError;
  multipleOf(at: Place, value: Numeric, factor: Numeric): FieldError;
  badFactor(at: Place, factor: Numeric): FieldError;
  tooShort(at: Place, value: string, limit: number): FieldError;
  pattern(at: Place, value: string, pattern: string): FieldError;
  tooFew(at: Place, count: number, limit: number, unit: 'items' | 'properties'): FieldError;
  forbiddenProperty(at: Place, name: string): FieldError;
  /** `allOf`, `anyOf`, `oneOf` or `not` does not hold. */
  branches(at: Place, complaint: string): FieldError;
  duplicateKey(at: Place, key: JsonObject): FieldError;
}

/** Kubernetes reads a limit as a float, and shows it as one unless the value is an integer. */
function showNumber(number: Numeric, value = number): string {
  return isInteger(value) && isInteger(number) ? printJson(number) : formatFloat(Number(number));
}

const invalidNumber = (at: Place, value: Numeric, detail: string) =>
  field.invalid(at.field, undefined, `${showNumber(value)}: ${detail}`);
const inBody = ({ path }: Place, rule: string) => `${path} in body ${rule}`;
const unplaced = ({ base }: Place, detail: string) => field.invalid(base || '<nil>', '', detail);
const notOfType = (at: Place, expected: string, actual: string) =>
  field.typeInvalid(at.field, actual, inBody(at, `must be of type ${expected}: ${quote(actual)}`));

const custom: Wording = {
  keys: 'dotted',
  type: notOfType,
  format: (at, value, format) => notOfType(at, format, value),
  range: (at, subject, type, format) =>
    unplaced(
      at,
      `${subject} must be of type ${type} ${format ? `with format ${format}` : '(default format)'} in ${at.path}`,
    ),
  bound: (at, value, comparison, limit) =>
    invalidNumber(at, value, inBody(at, `should be ${comparison} ${showNumber(limit, value)}`)),
  multipleOf: (at, value, factor) =>
    invalidNumber(at, value, inBody(at, `should be a multiple of ${showNumber(factor, value)}`)),
  badFactor: (at, factor) =>
    invalidNumber(
      at,
      factor,
      `factor MultipleOf declared for ${at.path} must be positive: ${showNumber(factor)}`,
    ),
  tooShort: (at, value, limit) =>
    field.invalid(at.field, value, inBody(at, `should be at least ${limit} chars long`)),
  pattern: (at, value, pattern) => field.invalid(at.field, value, inBody(at, `should match '${pattern}'`)),
  tooFew: (at, count, limit, unit) =>
    field.invalid(at.field, count, inBody(at, `should have at least ${limit} ${unit}`)),
  forbiddenProperty: (at, name) =>
    field.invalid(at.field, name, `${at.path}.${name} in body is a forbidden property`),
  branches: (at, complaint) => unplaced(at, `${quote(at.path)} ${complaint}`),
  duplicateKey: (at, key) => field.duplicate(at.field, inKeyOrder(key)),
};

const NAME_CHECKS = { 'k8s-short-name': dnsLabel, 'k8s-long-name': dnsSubdomain };

const builtin: Wording = {
  keys: 'bracketed',
  type: (at, expected, actual) => field.typeInvalid(at.field, actual, `must be of type ${expected}`),
  format: (at, value, format) =>
    field.invalid(at.field, value, getOwn(NAME_CHECKS, format)?.(value)[0] ?? `must be a valid ${format}`),
  range: (at, _subject, type, format) => field.invalid(at.field, undefined, `must fit in ${format ?? type}`),
  bound(at, value, comparison, limit, { minimum, maximum, exclusiveMinimum, exclusiveMaximum }) {
    const isClosed = minimum !== undefined && maximum !== undefined && !exclusiveMinimum && !exclusiveMaximum;
    const rule = isClosed ? `between ${minimum} and ${maximum}, inclusive` : `${comparison} ${limit}`;
    return field.invalid(at.field, value, `must be ${rule}`);
  },
  multipleOf: (at, value, factor) => field.invalid(at.field, value, `must be a multiple of ${factor}`),
  badFactor: custom.badFactor,
  tooShort: (at, value, limit) =>
    value
      ? field.invalid(at.field, value, `must be at least ${limit} characters long`)
      : field.required(at.field),
  pattern: (at, value, pattern) =>
    field.invalid(at.field, value, `must match the regular expression '${pattern}'`),
  tooFew: (at, count, limit, unit) =>
    count > 0
      ? field.invalid(at.field, count, `must have at least ${limit} ${unit}`)
      : field.required(at.field),
  forbiddenProperty: (at, name) => field.forbidden(joinPaths(at.field, name), 'may not be set'),
  branches: (at, complaint) => field.invalid(at.field, undefined, complaint),
  duplicateKey(at, key) {
    const [only, ...more] = Object.entries(key);
    return only && more.length === 0
      ? field.duplicate(joinPaths(at.field, only[0]), only[1])
      : field.duplicate(at.field, inKeyOrder(key));
  },
};

export const WORDINGS: Readonly<Record<Dialect, Wording>> = { custom, builtin };

/** Messages show an object with its keys sorted. */
export function inKeyOrder(value: Json | undefined): Json {
  return parseStoredJson(printSortedJson(value ?? null));
}

/** An enum's member as "supported values" lists it. */
export function showMember(member: Json): string {
  return typeof member === 'string' ? member : printSortedJson(member);
}
