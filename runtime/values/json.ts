/** An integer is a `number` while that is exact, and a `bigint` from there to 64 bits. */
export type Json = null | boolean | number | bigint | string | Json[] | JsonObject;

/** A member that is `undefined` counts as absent. */
export interface JsonObject {
  [key: string]: Json | undefined;
}

export type Awaitable<T> = T | Promise<T>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Reads a member whose key a user chose, so that `constructor` is as absent as any other. */
export function getOwn<T>(object: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Writes a member whose key a user chose, so that `__proto__` is as ordinary as any other. */
export function setOwn<T>(object: Record<string, T>, key: string, value: T): void {
  if (key === '__proto__') {
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  } else {
    object[key] = value;
  }
}

export function deepCopy<T extends Json | undefined>(value: T): T;
export function deepCopy(value: Json | undefined): Json | undefined {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => deepCopy(item));
  const copy = { ...value };
  for (const key in copy) {
    const member = copy[key];
    if (typeof member === 'object' && member !== null) copy[key] = deepCopy(member);
  }
  return copy;
}

/** Equality of JSON values: the order of keys and the representation of a number do not count. */
export function deepEqual(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return isNumeric(a) && isNumeric(b) && a <= b && a >= b;
  if (a === null || b === null) return false;
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => deepEqual(item, b[index]));
  }
  if (Array.isArray(b)) return false;
  let unmatched = 0;
  for (const key in a) {
    if (a[key] === undefined) continue;
    if (!deepEqual(a[key], getOwn(b, key))) return false;
    unmatched--;
  }
  for (const key in b) if (b[key] !== undefined) unmatched++;
  return unmatched === 0;
}

export function deepFreeze<T>(value: T): T {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  Object.freeze(value);
  Object.values(value).forEach(deepFreeze);
  return value;
}

/** Makes `target` hold just what `source` holds. */
export function replaceContent(target: JsonObject, source: JsonObject): void {
  for (const key in target) if (!Object.hasOwn(source, key)) delete target[key];
  for (const key in source) setOwn(target, key, source[key]);
}
