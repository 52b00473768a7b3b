// Small pieces that the checks of a pod spec share.
import { field, type FieldError } from 'kindsmith/hooks';

export const errorIf = (broken: unknown, error: () => FieldError): FieldError[] => (broken ? [error()] : []);

/** Adds the value, and says whether it was there already. */
export function isRepeat<T>(seen: Set<T>, value: T): boolean {
  return seen.size === seen.add(value).size;
}

export function checkRequiredChoice(
  path: string,
  text: string | undefined,
  supported: readonly string[],
): FieldError[] {
  if (!text) return [field.required(path)];
  return supported.includes(text) ? [] : [field.notSupported(path, text, supported)];
}

/** Refuses each of these fields that is set. */
export function forbidFields<T>(
  holder: T | undefined,
  names: readonly (keyof T & string)[],
  path: string,
  why: string,
): FieldError[] {
  return names
    .filter((name) => holder?.[name] !== undefined)
    .map((name) => field.forbidden(`${path}.${name}`, why));
}
