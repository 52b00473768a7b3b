// A quick look at JSON text, to learn whether `JSON.parse` would get it right.
import type { Json } from '../values/json.js';

const QUOTE = 0x22;
const ZERO = 0x30;
const NINE = 0x39;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_LIST = 0x5d;
const LOWER_E = 0x65;
const UPPER_E = 0x45;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/** Every integer of this many digits is exact as a `number`. */
const SAFE_DIGITS = 15;

interface Survey {
  /** How many members all objects have, duplicates included. */
  readonly members: number;
  readonly depth: number;
  /** Whether some number may lose digits, or overflow. */
  readonly hasWideNumber: boolean;
}

/** Takes any text, but what it says holds only for valid JSON. */
export function surveyJson(text: string): Survey {
  let members = 0;
  let level = 0;
  let depth = 0;
  let digits = 0;
  let hasWideNumber = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE) {
      if (++digits > SAFE_DIGITS) hasWideNumber = true;
      continue;
    }
    if (code === QUOTE) at = closingQuote(text, at);
    else if (code === COLON) members++;
    else if (code === OPEN_OBJECT || code === OPEN_LIST) depth = Math.max(depth, ++level);
    else if (code === CLOSE_OBJECT || code === CLOSE_LIST) level--;
    else if (digits > 0 && (code === LOWER_E || code === UPPER_E)) hasWideNumber = true;
    digits = 0;
  }
  return { members, depth, hasWideNumber };
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

/** How many members all objects in a value have. Fewer than its text had means a duplicate key. */
export function countMembers(value: Json | undefined): number {
  if (typeof value !== 'object' || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countMembers(item);
  else for (const key in value) count += 1 + countMembers(value[key]);
  return count;
}
