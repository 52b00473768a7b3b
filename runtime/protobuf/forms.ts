// Which protobuf type a schema stands for. The checks, the decoder and the encoder all ask here.
import { metaRef } from '../meta/definitions.js';
import { definitionNameOf, isIntOrString } from '../schema/go-types.js';
import type { Schema } from '../schema/schema.js';

export const NUMBER = 'x-kindsmith-protobuf';

/** What is one value in JSON, whatever it is in protobuf. */
export type ScalarForm =
  | 'string'
  | 'bytes'
  | 'bool'
  | 'int32'
  | 'int64'
  | 'double'
  | 'time'
  | 'microTime'
  | 'quantity'
  | 'intOrString'
  | 'json';

type Form = ScalarForm | 'list' | 'map' | 'message' | 'union';

/** The numbers that lead to a property, through any inline messages. Empty if it has none. */
export const numbersOf = (node: Schema): number[] => [node[NUMBER] ?? []].flat();

/** A value of one of several types, each with a number of its own. */
export const isUnion = ({ anyOf }: Schema): boolean => anyOf?.some((branch) => NUMBER in branch) ?? false;

export function formOf(node: Schema): Form {
  const { type, format, properties, additionalProperties } = node;
  if (node.$ref === metaRef('Quantity').$ref) return 'quantity';
  if (isIntOrString(node)) return 'intOrString';
  if (isUnion(node)) return 'union';
  if (type === 'string') {
    if (format === 'date-time') return definitionNameOf(node) === 'MicroTime' ? 'microTime' : 'time';
    return format === 'byte' ? 'bytes' : 'string';
  }
  if (type === 'integer') return format === 'int32' ? 'int32' : 'int64';
  if (type === 'number') return 'double';
  if (type === 'boolean') return 'bool';
  if (type === 'array') return 'list';
  if (typeof additionalProperties === 'object') return 'map';
  const isOpen = additionalProperties === true || node['x-kubernetes-preserve-unknown-fields'];
  return isOpen || (!type && !properties) ? 'json' : 'message';
}
