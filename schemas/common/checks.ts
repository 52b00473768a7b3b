// Checks of single values, in the words of Kubernetes' own kinds. Each passes a value that is absent.
import { field, type FieldError } from 'kindsmith/hooks';
import { deepEqual, type Json } from '../../runtime/values/json.js';

/** `complaints` is one of `runtime/meta/names.ts`, or a function like them. */
export function checkText(
  path: string,
  text: string | undefined,
  complaints: (text: string) => string[],
): FieldError[] {
  return text === undefined ? [] : complaints(text).map((why) => field.invalid(path, text, why));
}

/** The one check here that refuses a text that is absent, or empty. */
export function checkRequired(
  path: string,
  text: string | undefined,
  complaints: (text: string) => string[] = () => [],
): FieldError[] {
  return text ? checkText(path, text, complaints) : [field.required(path)];
}

/** Checks each item of a list, under its own path. */
export function checkEach<T>(
  path: string,
  items: readonly T[] | null | undefined,
  check: (item: T, path: string, index: number) => FieldError[],
): FieldError[] {
  return (items ?? []).flatMap((item, index) => check(item, `${path}[${index}]`, index));
}

/** The same for a bounded list. The items of one that is too long are not looked at. */
export function checkList<T>(
  path: string,
  items: readonly T[] | null | undefined,
  most: number,
  check: (item: T, path: string, index: number) => FieldError[],
): FieldError[] {
  return items && items.length > most
    ? [field.tooMany(path, items.length, most)]
    : checkEach(path, items, check);
}

export function checkNonNegative(path: string, value: number | bigint | undefined): FieldError[] {
  return value !== undefined && value < 0
    ? [field.invalid(path, value, 'must be greater than or equal to 0')]
    : [];
}

export function checkBetween(
  path: string,
  value: number | bigint | undefined,
  least: number,
  most: number,
): FieldError[] {
  if (value === undefined || (value >= least && value <= most)) return [];
  return [field.invalid(path, value, `must be between ${least} and ${most}, inclusive`)];
}

export function checkOneOf(
  path: string,
  value: string | undefined,
  supported: readonly string[],
): FieldError[] {
  return value === undefined || supported.includes(value) ? [] : [field.notSupported(path, value, supported)];
}

export function checkUnchanged(path: string, value: Json | undefined, old: Json | undefined): FieldError[] {
  return deepEqual(value, old) ? [] : [field.invalid(path, value ?? null, 'field is immutable')];
}
