// The `builtin` dialect: what becomes of JSON that is decoded into Go structs and printed again.
import { badRequest, type StatusError } from '../errors/status-error.js';
import { metaRef } from '../meta/definitions.js';
import { isUnion } from '../protobuf/forms.js';
import { deepCopy, getOwn, isNumeric, isObject, setOwn, type Json } from '../values/json.js';
import { decodeQuantity } from '../values/quantity.js';
import { canonicalBase64 } from './base64.js';
import { defaultSupplier } from './defaults.js';
import { Findings } from './findings.js';
import {
  definitionNameOf,
  describeMismatch,
  goTypeOf,
  isIntOrString,
  isZero,
  zeroPolicyOf,
  zeroValueOf,
} from './go-types.js';
import { fitsInteger, isInteger } from './integers.js';
import { lazyCompiler, type Compiled } from './lazy.js';
import { resourceFields } from './resource-fields.js';
import type { Schema } from './schema.js';
import { spellPath, type Step } from './steps.js';
import { canonicalTime } from './time.js';

interface Walk {
  readonly steps: Step[];
  readonly unknown?: Findings<string>;
  /** The name of the innermost struct. */
  struct: string;
}

type Decode = (value: Json, walk: Walk) => Json;
type Compile = (node: Schema) => Compiled<Parameters<Decode>, Json>;

const BYTE: Schema = { type: 'integer', format: 'uint8' };

function mismatch(value: Json, node: Schema, { steps, struct }: Walk): StatusError {
  const fields = steps.filter((step) => typeof step === 'string');
  const target = fields.length > 0 ? `struct field ${struct}.${fields.join('.')}` : 'value';
  const what = describeMismatch(value, node);
  return badRequest(`json: cannot unmarshal ${what} into Go ${target} of type ${goTypeOf(node)}`);
}

function accepting(node: Schema, fits: (value: Json) => boolean): Decode {
  return (value, walk) => {
    if (!fits(value)) throw mismatch(value, node, walk);
    return value;
  };
}

function compileBytes(node: Schema): Decode {
  const decodeByte = accepting(BYTE, (byte) => isInteger(byte) && byte >= 0 && byte <= 255);
  return (value, walk) => {
    if (typeof value === 'string') return canonicalBase64(value);
    if (!Array.isArray(value)) throw mismatch(value, node, walk);
    return Buffer.from(value.map((byte) => Number(decodeByte(byte ?? 0, walk)))).toString('base64');
  };
}

function compileString(node: Schema): Decode {
  if (node.format === 'byte') return compileBytes(node);
  const isTime = node.format === 'date-time';
  const precision = definitionNameOf(node) === 'MicroTime' ? 'microseconds' : 'seconds';
  return (value, walk) => {
    if (typeof value !== 'string') throw mismatch(value, node, walk);
    return isTime ? canonicalTime(value, precision) : value;
  };
}

function quantityText(value: Json): string {
  try {
    return decodeQuantity(value);
  } catch (error) {
    throw error instanceof SyntaxError ? badRequest(error.message) : error;
  }
}

/** Decodes a value that the schema itself supplies. */
function decodeSupplied(value: Json, node: Schema, compile: Compile): Json {
  return value === null ? null : compile(node).run(deepCopy(value), { steps: [], struct: '' });
}

/** A list's item or a map's value, which cannot be absent. */
function compileElement(node: Schema, compile: Compile): Decode {
  const decoder = compile(node);
  const forNull = defaultSupplier(() => decodeSupplied(node.default ?? zeroValueOf(node), node, compile));
  return (value, walk) => {
    if (value === null && node.nullable) return null;
    return (value === null ? null : decoder.run(value, walk)) ?? forNull();
  };
}

interface Field {
  /** `undefined` leaves the field out. */
  readonly decode: (value: Json, walk: Walk) => Json | undefined;
  readonly whenAbsent: (() => Json | undefined) | undefined;
}

function compileField(node: Schema, compile: Compile): Field {
  const decoder = compile(node);
  const policy = zeroPolicyOf(node);
  const isNil = node['x-kindsmith-zero'] === 'nil';
  const supply = (): Json | undefined => {
    const value = decodeSupplied(node.default ?? null, node, compile);
    if (value !== null && (policy === 'keep' || !isZero(value))) return value;
    if (isNil) return null;
    return policy === 'fill' ? decodeSupplied(zeroValueOf(node), node, compile) : undefined;
  };
  const whenAbsent =
    isNil || policy === 'fill' || node.default !== undefined ? defaultSupplier(supply) : undefined;
  return {
    whenAbsent,
    decode(value, walk) {
      if (value === null) return node.nullable && policy === 'keep' ? null : whenAbsent?.();
      const decoded = decoder.run(value, walk);
      return decoded === null || (policy !== 'keep' && isZero(decoded)) ? whenAbsent?.() : decoded;
    },
  };
}

function compileList(node: Schema, compile: Compile): Decode {
  const decodeItem = compileElement(node.items ?? {}, compile);
  return (value, walk) => {
    if (!Array.isArray(value)) throw mismatch(value, node, walk);
    for (let index = 0; index < value.length; index++) {
      walk.steps.push(index);
      value[index] = decodeItem(value[index] ?? null, walk);
      walk.steps.pop();
    }
    return value;
  };
}

function isFreeForm(node: Schema): boolean {
  return (node.additionalProperties ?? node['x-kubernetes-preserve-unknown-fields']) === true;
}

/** What to do with the members of an object that are not among its properties. */
function compileOthers(node: Schema, compile: Compile): Field['decode'] {
  const { additionalProperties } = node;
  if (typeof additionalProperties === 'object') return compileElement(additionalProperties, compile);
  if (isFreeForm(node)) return (value) => value;
  return (_value, { steps, unknown }) => void unknown?.add(() => spellPath(steps, 'dotted'));
}

function compileObject(node: Schema, compile: Compile): Decode {
  const properties = {
    ...node.properties,
    ...(node['x-kubernetes-embedded-resource'] && resourceFields(node)),
  };
  const fields = new Map(
    Object.entries(properties).map(([name, child]) => [name, compileField(child, compile)]),
  );
  const supplied = [...fields].flatMap(([name, { whenAbsent }]) =>
    whenAbsent ? [{ name, whenAbsent }] : [],
  );
  if (fields.size === 0 && isFreeForm(node)) return accepting(node, isObject);
  const decodeOther = compileOthers(node, compile);
  const struct = fields.size > 0 ? definitionNameOf(node) : undefined;
  return (value, walk) => {
    if (!isObject(value)) throw mismatch(value, node, walk);
    const outer = walk.struct;
    walk.struct = struct ?? outer;
    for (const key in value) {
      const member = value[key];
      if (member === undefined) continue;
      const field = fields.get(key);
      walk.steps.push(field ? key : { key });
      const decoded = field ? field.decode(member, walk) : decodeOther(member, walk);
      walk.steps.pop();
      if (decoded === undefined) delete value[key];
      else if (decoded !== member) setOwn(value, key, decoded);
    }
    for (const { name, whenAbsent } of supplied) {
      const member = getOwn(value, name) === undefined ? whenAbsent() : undefined;
      if (member !== undefined) setOwn(value, name, member);
    }
    walk.struct = outer;
    return value;
  };
}

/** Go reads a union in code of its own, which drops unknown fields without a word. */
function compileUnion({ anyOf = [] }: Schema, compile: Compile): Decode {
  const fallback = anyOf.find(({ type }) => type === 'object') ?? anyOf[0] ?? {};
  return (value, walk) => {
    const found = Array.isArray(value) ? 'array' : isNumeric(value) ? 'number' : typeof value;
    const branch = anyOf.find(({ type }) => (type === 'integer' ? 'number' : type) === found);
    return compile(branch ?? fallback).run(value, { ...walk, unknown: undefined });
  };
}

function compileNode(node: Schema, compile: Compile): Decode {
  if (node.$ref === metaRef('Quantity').$ref) return quantityText;
  if (isIntOrString(node)) {
    return accepting(
      node,
      (value) => typeof value === 'string' || (isInteger(value) && fitsInteger(value, 'int32')),
    );
  }
  if (isUnion(node)) return compileUnion(node, compile);
  switch (node.type) {
    case 'string':
      return compileString(node);
    case 'integer':
      return accepting(node, (value) => isInteger(value) && fitsInteger(value, node.format));
    case 'number':
      return accepting(node, isNumeric);
    case 'boolean':
      return accepting(node, (value) => typeof value === 'boolean');
    case 'array':
      return compileList(node, compile);
    case 'object':
      return compileObject(node, compile);
    default:
      return node.properties ? compileObject(node, compile) : (value) => value;
  }
}

/**
 * Decodes any value in the `builtin` dialect, given a linked schema. Objects and lists change in place.
 * Unknown fields are reported in the order of the document. What Go could not decode is a BadRequest.
 */
export function compileDecoder(root: Schema): (value: Json, unknownFields?: string[]) => Json {
  const compile: Compile = lazyCompiler((node) => compileNode(node, compile));
  const decode = compileElement(root, compile);
  const struct = root.title ?? '';
  return (value, unknownFields) => {
    const unknown = unknownFields && new Findings<string>();
    const decoded = decode(value, { steps: [], unknown, struct });
    if (unknown) unknownFields.push(...unknown.list);
    return decoded;
  };
}
