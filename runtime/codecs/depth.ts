import { badRequest, type StatusError } from '../errors/status-error.js';
import type { Json } from '../values/json.js';

/** How many lists and objects may lie inside each other. Code that recurses over values relies on it. */
export const MAX_DEPTH = 500;

export const TOO_DEEP = `exceeded max depth of ${MAX_DEPTH}`;

export function tooDeep(): StatusError {
  return badRequest(TOO_DEEP);
}

/** Whether a value has more than `levels` levels. It never recurses further than that. */
export function isDeeperThan(value: Json | undefined, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels <= 0) return true;
  const members = Array.isArray(value) ? value : Object.values(value);
  return members.some((member) => isDeeperThan(member, levels - 1));
}

/** Refuses a value that is nested more deeply than a parser would have allowed. */
export function checkDepth(value: Json): void {
  if (isDeeperThan(value, MAX_DEPTH)) throw tooDeep();
}
