// A document in the making, which remembers where each of its parts was written.
import { getOwn, isObject, setOwn, type Json, type JsonObject } from '../../runtime/values/json.js';
import type { DocumentPath } from '../../runtime/model/problems.js';
import type { Diagnostic } from '../diagnostics.js';

export interface Origin {
  /** Relative to the project, with forward slashes. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The object under a key, if there is one. */
export function objectAt(holder: JsonObject | undefined, key: string): JsonObject | undefined {
  const member = holder && getOwn(holder, key);
  return isObject(member) ? member : undefined;
}

/** The list under a key, or an empty one. */
export function listAt(holder: JsonObject, key: string): Json[] {
  const member = getOwn(holder, key);
  return Array.isArray(member) ? member : [];
}

export class Draft {
  readonly #origins = new WeakMap<object, Map<string | number, Origin>>();
  readonly errors: Diagnostic[] = [];

  error(origin: Origin, message: string, advice: string): undefined {
    this.errors.push({ severity: 'error', ...origin, message, advice });
  }

  set(holder: JsonObject, key: string, value: Json, origin: Origin | undefined): void {
    setOwn(holder, key, value);
    this.#note(holder, key, origin);
  }

  /** Adds to the list under a key, which is made if need be. */
  append(holder: JsonObject, key: string, item: Json, origin: Origin | undefined): void {
    const list = listAt(holder, key);
    if (list.length === 0) this.set(holder, key, list, origin);
    this.#note(list, list.push(item) - 1, origin);
  }

  /** The object under a key, which is made if need be. */
  open(holder: JsonObject, key: string, origin?: Origin): JsonObject {
    const member = objectAt(holder, key) ?? {};
    if (getOwn(holder, key) !== member) this.set(holder, key, member, origin);
    return member;
  }

  originOf(holder: object, key: string | number): Origin | undefined {
    return this.#origins.get(holder)?.get(key);
  }

  /** The origin of the last step of a path that has one. */
  locate(value: Json | undefined, [step, ...rest]: DocumentPath): Origin | undefined {
    if (step === undefined || typeof value !== 'object' || value === null) return undefined;
    const member = Array.isArray(value) ? value[Number(step)] : getOwn(value, String(step));
    return this.locate(member, rest) ?? this.originOf(value, step);
  }

  #note(holder: object, key: string | number, origin: Origin | undefined): void {
    if (origin) this.#origins.set(holder, (this.#origins.get(holder) ?? new Map()).set(key, origin));
  }
}
