/// <reference lib="es2024.string" />
import type { Json } from '../values/json.js';
import { MAX_DEPTH } from './depth.js';
import { readJson } from './json-reader.js';
import { countMembers, surveyJson } from './json-survey.js';

export { checkDepth, MAX_DEPTH } from './depth.js';

const ESCAPED_SURROGATE = /\\u[dD][89a-fA-F]/;
const SIXTEEN_DIGITS = /\d{16}/;

/**
 * Parses untrusted text. Integers keep 64 bits, and lone surrogates become U+FFFD. Of duplicate keys the
 * last wins, and the paths of the first hundred go on `duplicates`. An error names no subject: callers do.
 */
export function parseJson(text: string, duplicates?: string[]): Json {
  const { members, depth, hasWideNumber } = surveyJson(text);
  if (depth <= MAX_DEPTH && !hasWideNumber && text.isWellFormed() && !ESCAPED_SURROGATE.test(text)) {
    const value = parseNatively(text);
    if (value !== undefined && (!duplicates || countMembers(value) === members)) return value;
  }
  return readJson(text, MAX_DEPTH, duplicates);
}

function parseNatively(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    // The exact reader finds the same fault, and has Kubernetes' words for it.
    return undefined;
  }
}

/** Parses text that `printJson` wrote. */
export function parseStoredJson(text: string): Json {
  const needsCare = SIXTEEN_DIGITS.test(text) && surveyJson(text).hasWideNumber;
  return needsCare ? readJson(text, Infinity) : (JSON.parse(text) as Json);
}

/** `JSON.stringify`, but a bigint is printed with every digit. */
export function printJson(value: unknown, indent = 0): string {
  try {
    return JSON.stringify(value ?? null, undefined, indent);
  } catch {
    return print(value, Object.keys, ' '.repeat(indent), indent > 0 ? '\n' : '');
  }
}

/** The same text for equal values, whatever the order of their keys. */
export function printSortedJson(value: unknown): string {
  return print(value, (object) => Object.keys(object).sort(), '', '');
}

function print(value: unknown, keysOf: (object: object) => string[], step: string, margin: string): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  const inner = margin + step;
  const enclose = (open: string, parts: string[], close: string) =>
    parts.length === 0 ? open + close : `${open}${inner}${parts.join(`,${inner}`)}${margin}${close}`;
  if (Array.isArray(value)) {
    const items = value.map((item) => print(item, keysOf, step, inner));
    return enclose('[', items, ']');
  }
  const members: string[] = [];
  for (const key of keysOf(value)) {
    const member: unknown = Reflect.get(value, key);
    if (member === undefined) continue;
    members.push(`${JSON.stringify(key)}:${step && ' '}${print(member, keysOf, step, inner)}`);
  }
  return enclose('{', members, '}');
}

/** The word for a value in "cannot unmarshal … into". */
export function jsonTypeOf(value: unknown): 'null' | 'string' | 'number' | 'bool' | 'array' | 'object' {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value === 'number' || typeof value === 'bigint') return 'number';
  return Array.isArray(value) ? 'array' : 'object';
}
