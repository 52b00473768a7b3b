// The Go type that a node stands for in the `builtin` dialect.
import { jsonTypeOf, printJson } from '../codecs/json.js';
import { isNumeric, isObject, type Json } from '../values/json.js';
import type { Schema, ZeroPolicy } from './schema.js';

export function isIntOrString(node: Schema): boolean {
  return node['x-kubernetes-int-or-string'] === true || node.format === 'int-or-string';
}

function isStruct(node: Schema): boolean {
  return node.type === 'object' && (node.properties !== undefined || !node.additionalProperties);
}

export function zeroPolicyOf(node: Schema): Exclude<ZeroPolicy, 'nil'> {
  const policy = node['x-kindsmith-zero'] ?? (isStruct(node) ? 'keep' : 'omit');
  return policy === 'nil' ? 'keep' : policy;
}

/** A struct's zero value is `{}` here: decoding that fills in its fields. */
export function zeroValueOf(node: Schema): Json {
  if (isIntOrString(node) || node.type === 'integer' || node.type === 'number') return 0;
  if (node.type === 'boolean') return false;
  if (node.type === 'string') return node.format === 'date-time' ? null : '';
  return isStruct(node) && (node.properties || !node['x-kubernetes-preserve-unknown-fields']) ? {} : null;
}

export function isZero(value: Json): boolean {
  if (Array.isArray(value)) return value.length === 0;
  if (!isObject(value)) return !value;
  for (const key in value) if (value[key] !== undefined) return false;
  return true;
}

/** `ObjectMeta`, for a node that came from a definition. */
export function definitionNameOf({ $ref }: Schema): string | undefined {
  return $ref?.slice($ref.lastIndexOf('.') + 1);
}

/** `int32`, `[]string`, `v1.ObjectMeta`. */
export function goTypeOf(node: Schema): string {
  const { $ref, type, format, items = {}, additionalProperties } = node;
  if (isIntOrString(node)) return 'int32';
  if (format === 'date-time') return 'string';
  if ($ref) return $ref.split('.').slice(-2).join('.');
  switch (type) {
    case 'string':
      return format === 'byte' ? '[]uint8' : 'string';
    case 'integer':
      return format === 'int32' || format === 'uint8' ? format : 'int64';
    case 'number':
      return 'float64';
    case 'boolean':
      return 'bool';
    case 'array':
      return `[]${goTypeOf(items)}`;
    case 'object':
      return isObject(additionalProperties) ? `map[string]${goTypeOf(additionalProperties)}` : 'struct';
    default:
      return 'interface {}';
  }
}

/** What Go's decoder calls a value that a node cannot take. It shows a number that is only out of range. */
export function describeMismatch(value: Json, node: Schema): string {
  const isOutOfRange = isNumeric(value) && (node.type === 'integer' || isIntOrString(node));
  return isOutOfRange ? `number ${printJson(value)}` : jsonTypeOf(value);
}
