import { printSortedJson } from '../codecs/json.js';
import { formatFloat, toInt64 } from '../codecs/numbers.js';
import { StatusError } from '../errors/status-error.js';
import type { ApiObject } from '../meta/types.js';
import type { Column } from '../model/model.js';
import { isNumeric, type Json } from '../values/json.js';
import { formatAge } from './age.js';
import { compileJsonPath } from './json-path.js';

const RFC_3339 = /^(\d{4}-\d\d-\d\d)T(?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d+)?(?:Z|[-+]\d\d:\d\d)$/;
const ZERO_TIME = Date.parse('0001-01-01T00:00:00Z');

/** A value that does not suit the column's type leaves the cell empty. */
const CONVERSIONS: Readonly<Record<Column['type'], (value: Json, now: number) => Json>> = {
  string: toText,
  integer: (value) => (isNumeric(value) ? truncate(value) : null),
  number: (value) => (isNumeric(value) ? Number(value) : null),
  boolean: (value) => (typeof value === 'boolean' ? value : null),
  date: (value, now) => (typeof value === 'string' ? toAge(value, now) : null),
};

/**
 * A cell shows the first value that its column's path finds, or null. Kubernetes accepts a CRD whose path
 * does not parse, so such a column is empty rather than an error.
 */
export function compileCell({ type, jsonPath }: Column): (object: ApiObject, now: number) => Json {
  const find = jsonPath === undefined ? undefined : compileIfValid(jsonPath);
  const convert = CONVERSIONS[type];
  return (object, now) => {
    const value = find?.(object)[0];
    return value === undefined ? null : convert(value, now);
  };
}

function compileIfValid(path: string): ((value: Json) => Json[]) | undefined {
  try {
    return compileJsonPath(path);
  } catch (error) {
    if (error instanceof StatusError) return undefined;
    throw error;
  }
}

function toText(value: Json): string {
  if (value === null) return '<no value>';
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return formatFloat(value);
  if (typeof value !== 'object') return String(value);
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return printSortedJson(value).replace(/[<>&\u2028\u2029]/g, escape);
}

function truncate(value: number | bigint): Json {
  return typeof value === 'bigint' ? value : (toInt64(BigInt(Math.trunc(value))) ?? null);
}

function toAge(text: string, now: number): string {
  const time = parseTime(text);
  return text === '' || text === 'null' || time === ZERO_TIME ? '<unknown>' : formatAge(now - time);
}

/** NaN unless it is RFC 3339. `Date.parse` alone would take 30 February. */
function parseTime(text: string): number {
  const [, day] = RFC_3339.exec(text) ?? [];
  const isReal = day !== undefined && new Date(day).getUTCDate() === Number(day.slice(-2));
  return isReal ? Date.parse(text) : NaN;
}
