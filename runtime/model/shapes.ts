// Readers that turn unchecked JSON into typed values, reporting and leaving out whatever does not fit.
import * as field from '../errors/field.js';
import { didYouMean } from '../errors/suggest.js';
import { deepCopy, getOwn, isNumeric, isObject, setOwn, type Json } from '../values/json.js';
import type { Place } from './problems.js';

export type Shape<T> = (value: Json, place: Place) => T | undefined;

/** A shape that always gives a value, so that a wrong item does not hide the faults of its neighbours. */
type TotalShape<T> = (value: Json, place: Place) => T;

export type Read<S> = S extends Shape<infer T> ? T : never;

function typeOf(value: Json): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return isNumeric(value) ? 'number' : typeof value;
}

function wrongType(value: Json, place: Place, type: string, advice: string): undefined {
  place.error(field.typeInvalid(place.field, typeOf(value), `must be of type ${type}`), advice);
  place.giveUp();
}

export const anything: Shape<Json> = (value) => deepCopy(value);

export const ignored: Shape<never> = () => undefined;

export const text: Shape<string> = (value, place) => {
  if (typeof value === 'string') return value;
  const advice =
    'Write text here, in quotes if YAML would take it for something else, as it does y, no and 1.0.';
  return wrongType(value, place, 'string', advice);
};

export const flag: Shape<boolean> = (value, place) =>
  typeof value === 'boolean'
    ? value
    : wrongType(value, place, 'boolean', 'Write true or false, without quotes.');

export const numeric: Shape<number | bigint> = (value, place) =>
  isNumeric(value) ? value : wrongType(value, place, 'number', 'Write a number, without quotes.');

export const integer: Shape<number> = (value, place) =>
  isNumeric(value) && Number.isInteger(Number(value))
    ? Number(value)
    : wrongType(value, place, 'integer', 'Write a whole number, without quotes.');

/** One of some words. The empty string counts as absent, as it does in Kubernetes. */
export function oneOf<const T extends string>(words: readonly T[]): Shape<T> {
  return (value, place) => {
    const word = text(value, place);
    const match = words.find((candidate) => candidate === word);
    if (match !== undefined || !word) return match;
    const advice = didYouMean(word, words) ?? 'Use one of the supported values.';
    place.error(field.notSupported(place.field, word, words), advice);
    place.giveUp();
  };
}

export function listOf<T>(item: Shape<T>): Shape<T[]> {
  return (value, place) => {
    if (!Array.isArray(value)) return wrongType(value, place, 'array', 'Write a list, such as [a, b].');
    const items = value.map((each, index) => item(each, place.at(index)));
    if (items.every((each) => each !== undefined)) return items;
    place.giveUp();
  };
}

export function mapOf<T>(member: TotalShape<T>): Shape<Record<string, T>> {
  return (value, place) => {
    if (!isObject(value)) return wrongType(value, place, 'object', 'Write a mapping of names to values.');
    const members = Object.entries(value);
    return Object.fromEntries(members.map(([key, each]) => [key, member(each ?? {}, place.entry(key))]));
  };
}

/** Treats an empty string or list as absent. */
export function unlessEmpty<T extends { length: number }>(shape: Shape<T>): Shape<T> {
  return (value, place) => {
    const result = shape(value, place);
    return result?.length ? result : undefined;
  };
}

/** A misspelt key is an error, as what it meant to say would be lost. Any other is pruned, as in Kubernetes. */
function reportUnknown(key: string, known: string[], place: Place): void {
  const suggestion = didYouMean(key, known);
  if (suggestion) place.forbidden('unknown key', suggestion);
  else if (key.startsWith('x-kindsmith-'))
    place.forbidden('unknown key', 'Remove it, or move it to where it belongs.');
  else place.warn('unknown key, which has no effect', 'Remove it, or check its indentation.');
}

/** An object with known keys, all optional. A `null` counts as absent. */
export function record<Keys extends Record<string, Shape<unknown>>>(
  keys: Keys,
): TotalShape<{ [Key in keyof Keys]?: Read<Keys[Key]> }> {
  return (value, place) => {
    const result = {};
    if (!isObject(value)) {
      wrongType(value, place, 'object', 'Write a mapping of keys to values.');
      return result;
    }
    for (const [key, member] of Object.entries(value)) {
      const shape = getOwn(keys, key);
      if (!shape) reportUnknown(key, Object.keys(keys), place.at(key));
      if (!shape || member === null || member === undefined) continue;
      const read = shape(member, place.at(key));
      if (read !== undefined) setOwn(result, key, read);
    }
    return result;
  };
}
