import * as field from '../../errors/field.js';
import { deepEqual, isNumeric, isObject, type Json } from '../../values/json.js';
import { isKnownFormat } from '../formats.js';
import { isIntOrString } from '../go-types.js';
import type { Check } from '../inspection.js';
import { isInteger } from '../integers.js';
import type { Schema } from '../schema.js';
import { inKeyOrder, showMember } from '../wordings.js';

const TYPES = {
  string: (value: Json) => typeof value === 'string',
  boolean: (value: Json) => typeof value === 'boolean',
  integer: isInteger,
  number: isNumeric,
  array: Array.isArray,
  object: isObject,
  'integer,string': (value: Json) => typeof value === 'string' || isInteger(value),
};

function typeOf(value: Json): string {
  if (value === null) return 'null';
  return isInteger(value) ? 'integer' : Array.isArray(value) ? 'array' : typeof value;
}

/** What was expected and what came. Where there is a format, Kubernetes often compares formats instead. */
function contrast(value: Json, type: string, format: string | undefined): [string, string] {
  if (!format || value === null || typeof value === 'string' || Array.isArray(value))
    return [type, typeOf(value)];
  return [format, isInteger(value) ? 'int64' : isNumeric(value) ? 'float64' : ''];
}

/** A node's format, unless Kubernetes ignores it. */
export function effectiveFormat({ format, type = 'string' }: Schema): string | undefined {
  return format !== undefined && isKnownFormat(format, type) ? format : undefined;
}

export function checkType(node: Schema): Check | undefined {
  const type = isIntOrString(node) ? 'integer,string' : node.type;
  if (!type) return undefined;
  const fits = TYPES[type];
  const format = effectiveFormat(node);
  return (value, inspection) => {
    if (fits(value) || (value === null && node.nullable)) return;
    inspection.report((at, say) => say.type(at, ...contrast(value, type, format)));
  };
}

export function checkEnum({ enum: members = [] }: Schema): Check | undefined {
  if (members.length === 0) return undefined;
  const strings = new Set(members.filter((member) => typeof member === 'string'));
  return (value, inspection) => {
    if (typeof value === 'string' ? strings.has(value) : members.some((member) => deepEqual(member, value)))
      return;
    inspection.report((at) => field.notSupported(at.field, inKeyOrder(value), members.map(showMember)));
  };
}
