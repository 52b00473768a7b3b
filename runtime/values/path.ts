import { getOwn, isObject, setOwn, type Json, type JsonObject } from './json.js';

/** The field names that lead to a value. */
export type Path = readonly string[];

/** Reads `spec.replicas` or `.spec.replicas`. */
export function parsePath(text: string): Path {
  return text.replace(/^\./, '').split('.');
}

export function getPath(root: unknown, path: Path): Json | undefined {
  // Callers hold typed views of JSON, which TypeScript cannot always relate to `Json`.
  let value = root as Json | undefined;
  for (const name of path) value = isObject(value) ? getOwn(value, name) : undefined;
  return value;
}

/** Makes the objects on the way as needed. `undefined` removes the field. */
export function setPath(root: object, [name, ...rest]: Path, value: Json | undefined): void {
  if (name === undefined || !isObject(root)) return;
  if (rest.length === 0) {
    if (value === undefined) delete root[name];
    else setOwn(root, name, value);
    return;
  }
  const child = getOwn(root, name);
  if (isObject(child)) return setPath(child, rest, value);
  if (value === undefined) return;
  const created: JsonObject = {};
  setOwn(root, name, created);
  setPath(created, rest, value);
}
