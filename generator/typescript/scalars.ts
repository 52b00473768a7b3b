// The schemas of types that hold no others: primitives, literals, unions of those, and kindsmith's own.
import type { ts } from 'ts-morph';
import { deepCopy, deepEqual, type Json, type JsonObject } from '../../runtime/values/json.js';
import type { Compiler } from './compiler.js';

const BRAND = 'kindsmith:';
const INT_OR_STRING = { 'x-kubernetes-int-or-string': true };
const ANYTHING = { 'x-kubernetes-preserve-unknown-fields': true };

/** The types of `kindsmith/schema`. */
const OWN_TYPES = new Map<string, JsonObject>([
  ['Integer', { type: 'integer' }],
  ['Int32', { type: 'integer', format: 'int32' }],
  ['Int64', { type: 'integer', format: 'int64' }],
  ['IntOrString', INT_OR_STRING],
  ['Quantity', { $ref: 'kindsmith#/definitions/Quantity', 'x-kindsmith-canonical': ['quantity'] }],
  ['Time', { type: 'string', format: 'date-time' }],
  ['Duration', { type: 'string', format: 'duration' }],
  ['Bytes', { type: 'string', format: 'byte' }],
  ['Json', ANYTHING],
  ['JsonObject', { type: 'object', ...ANYTHING }],
  ['Embedded', { type: 'object', 'x-kubernetes-embedded-resource': true, ...ANYTHING }],
  ['Condition', { $ref: 'kindsmith#/definitions/Condition' }],
  ['LabelSelector', { $ref: 'kindsmith#/definitions/LabelSelector' }],
]);

export const partsOf = (type: ts.Type): ts.Type[] => (type.isIntersection() ? type.types : [type]);

/** The name of a type in `kindsmith/schema`, if it is one. */
export function ownNameOf(compiler: Compiler, type: ts.Type): string | undefined {
  const symbol = type.getSymbol();
  if (symbol?.declarations?.some(compiler.isOwn) && OWN_TYPES.has(symbol.name)) return symbol.name;
  if (!type.isIntersection()) return undefined;
  const brand = type.getProperties().find(({ name }) => name.startsWith(BRAND));
  return brand?.name.slice(BRAND.length);
}

/** The value of a literal type. */
function literalOf({ ts, checker }: Compiler, type: ts.Type): Json | undefined {
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  return type.flags & ts.TypeFlags.BooleanLiteral ? checker.typeToString(type) === 'true' : undefined;
}

/** One member of a union. */
interface Scalar {
  readonly schema: JsonObject;
  readonly literal?: Json;
}

function scalarOf(compiler: Compiler, type: ts.Type): Scalar | undefined {
  const { TypeFlags } = compiler.ts;
  const own = OWN_TYPES.get(ownNameOf(compiler, type) ?? '');
  if (own) return { schema: own };
  // A user's own brand says nothing about the value.
  for (const part of partsOf(type)) {
    const literal = literalOf(compiler, part);
    if (literal !== undefined)
      return { schema: { type: Number.isInteger(literal) ? 'integer' : typeof literal }, literal };
    if (part.flags & TypeFlags.String) return { schema: { type: 'string' } };
    if (part.flags & TypeFlags.Number) return { schema: { type: 'number' } };
    if (part.flags & TypeFlags.BigInt) return { schema: { type: 'integer', format: 'int64' } };
    if (part.flags & TypeFlags.Unknown) return { schema: ANYTHING };
  }
}

export const isScalar = (compiler: Compiler, type: ts.Type) => scalarOf(compiler, type) !== undefined;

/** One schema for scalars of one type, without their literals. */
function widest(scalars: readonly Scalar[]): JsonObject | undefined {
  const open = scalars.filter(({ literal }) => literal === undefined);
  const [first] = open.length > 0 ? open : scalars;
  const types = new Set(scalars.map(({ schema }) => schema.type));
  if (types.size === 1 && open.every(({ schema }) => deepEqual(schema, first?.schema))) return first?.schema;
  if (![...types].every((type) => type === 'integer' || type === 'number')) return undefined;
  // `number | bigint` is how generated types spell a 64-bit integer.
  const int64 = scalars.find(({ schema }) => schema.format === 'int64');
  return int64?.schema ?? { type: types.has('number') ? 'number' : 'integer' };
}

const escapePattern = (text: Json) => String(text).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Nothing, if no one schema holds them all. `order` gives the literals as they were written. */
export function scalarSchema(
  compiler: Compiler,
  types: readonly ts.Type[],
  order: () => string[],
): JsonObject | undefined {
  const scalars = types.flatMap((type) => scalarOf(compiler, type) ?? []);
  if (scalars.length < types.length) return undefined;
  const literals = [...new Set(scalars.map(({ literal }) => literal).filter((each) => each !== undefined))];
  const written = literals.length > 1 ? order() : [];
  literals.sort((a, b) => written.indexOf(String(a)) - written.indexOf(String(b)));
  const isClosed = (some: Scalar[]) => some.every(({ literal }) => literal !== undefined);

  const single = widest(scalars);
  if (single?.type === 'boolean' && literals.length === 2) return { type: 'boolean' };
  if (single) return { ...deepCopy(single), ...(isClosed(scalars) && { enum: literals }) };

  const strings = scalars.filter(({ schema }) => deepEqual(schema, { type: 'string' }));
  const numbers = scalars.filter(({ schema }) => schema.type === 'integer' || schema.type === 'number');
  if (strings.length + numbers.length < scalars.length) return undefined;
  if (isClosed(scalars)) return { ...INT_OR_STRING, enum: literals };
  const words = literals.filter((literal) => typeof literal === 'string');
  const allowed = literals.filter((literal) => typeof literal === 'number').join(', ');
  const rule = {
    rule: `type(self) == string || self in [${allowed}]`,
    message: `must be a string or one of ${allowed}`,
  };
  return {
    ...INT_OR_STRING,
    ...(isClosed(strings) && { pattern: `^(${words.map(escapePattern).join('|')})$` }),
    ...(isClosed(numbers) && { 'x-kubernetes-validations': [rule] }),
  };
}
