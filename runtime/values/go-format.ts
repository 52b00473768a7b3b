import { isObject, type Json } from './json.js';

/** A value as Go's `%v` prints it, which is how some of Kubernetes' messages quote one: `map[a:[1 2]]`. */
export function goFormat(value: Json | undefined): string {
  if (Array.isArray(value)) return `[${value.map(goFormat).join(' ')}]`;
  if (!isObject(value)) return String(value ?? '<nil>');
  const keys = Object.keys(value).sort();
  return `map[${keys.map((key) => `${key}:${goFormat(value[key])}`).join(' ')}]`;
}
