import { field, type FieldError } from 'kindsmith/hooks';

/** Makes a check that refuses each value that it has been given before. */
export function repeats(): (value: string, path: string) => FieldError[] {
  const seen = new Set<string>();
  return (value, path) => {
    if (seen.has(value)) return [field.duplicate(path, value)];
    seen.add(value);
    return [];
  };
}
