// Indexes count code points.
import type { Library } from '../environment.js';
import { fail, NO_OVERLOAD } from '../errors.js';
import type { Meter } from '../meter.js';
import { List } from '../values.js';
import { scanning } from './conversions.js';
import { countCodePoints } from './operators.js';

const outOfRange = (index: bigint) => fail(`index out of range: ${index}`);

/** Where a code point starts in JavaScript's string, if the text reaches that far. */
function offsetOf(text: string, index: bigint): number | undefined {
  if (index < 0n) outOfRange(index);
  let offset = 0;
  for (let left = Number(index); left > 0; left--) {
    if (offset >= text.length) return undefined;
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}

function substring(text: string, start: bigint, end: bigint | undefined, meter: Meter): string {
  meter.scan(text.length);
  if (end !== undefined && start > end) fail(`invalid substring range. start: ${start}, end: ${end}`);
  const at = (index: bigint) => offsetOf(text, index) ?? outOfRange(index);
  return text.slice(at(start), end === undefined ? undefined : at(end));
}

function search(name: 'indexOf' | 'lastIndexOf'): Library {
  function find(text: string, part: string, from: bigint | undefined, meter: Meter): bigint {
    // Searching backwards is not linear.
    meter.scan(text.length * (name === 'indexOf' ? 1 : Math.ceil((part.length + 1) / 100)));
    const start = from === undefined ? undefined : offsetOf(text, from);
    if (from !== undefined && (start ?? text.length) === text.length) return part ? -1n : from;
    const offset = text[name](part, start);
    return BigInt(offset < 0 ? -1 : countCodePoints(text.slice(0, offset)));
  }
  return {
    [`(string).${name}(string): int`]: (text: string, part: string, meter: Meter) =>
      find(text, part, undefined, meter),
    [`(string).${name}(string, int): int`]: find,
  };
}

/** At most `limit` parts, unless that is negative. The last holds the rest. */
function cut(parts: string[], separator: string, limit: bigint): string[] {
  if (limit < 0n || limit >= parts.length) return parts;
  const last = Number(limit) - 1;
  return last < 0 ? [] : [...parts.slice(0, last), parts.slice(last).join(separator)];
}

function split(text: string, separator: string, limit: bigint, meter: Meter): List {
  meter.scan(2 * text.length);
  return List.of(cut(separator ? text.split(separator) : [...text], separator, limit));
}

function join(parts: readonly string[], separator: string, meter: Meter): string {
  meter.scan(parts.reduce((length, part) => length + part.length + separator.length + 1, 0));
  return parts.join(separator);
}

function replace(text: string, old: string, replacement: string, limit: bigint, meter: Meter): string {
  meter.scan(text.length);
  const parts = old ? text.split(old) : ['', ...text, ''];
  return join(cut(parts, old, limit < 0n ? limit : limit + 1n), replacement, meter);
}

const textsIn = (list: List) =>
  list.toArray().map((item) => (typeof item === 'string' ? item : fail(NO_OVERLOAD)));

function trim(text: string): string {
  const isSpace = (index: number) => /\p{White_Space}/u.test(text.charAt(index));
  let [start, end] = [0, text.length];
  while (isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

const [ESCAPED, LETTERS] = ['\x07\b\f\n\r\t\v\\"', 'abfnrtv\\"'];
const quote = (text: string) =>
  `"${text.replace(/[\p{Cc}\\"]/gu, (mark) => (ESCAPED.includes(mark) ? `\\${LETTERS[ESCAPED.indexOf(mark)]}` : mark))}"`;

export const strings: Library = {
  '(string).contains(string): bool': (text: string, part: string, meter: Meter) => {
    meter.scan(text.length * Math.ceil(part.length / 10));
    return text.includes(part);
  },
  '(string).startsWith(string): bool': (text: string, part: string, meter: Meter) => {
    meter.scan(part.length);
    return text.startsWith(part);
  },
  '(string).endsWith(string): bool': (text: string, part: string, meter: Meter) => {
    meter.scan(part.length);
    return text.endsWith(part);
  },
  '(string).charAt(int): string': (text: string, index: bigint, meter: Meter) => {
    const [first = ''] = substring(text, index, undefined, meter);
    return first;
  },
  ...search('indexOf'),
  ...search('lastIndexOf'),
  '(string).substring(int): string': (text: string, start: bigint, meter: Meter) =>
    substring(text, start, undefined, meter),
  '(string).substring(int, int): string': substring,
  '(string).lowerAscii(): string': scanning((text: string) =>
    text.replace(/[A-Z]+/g, (run) => run.toLowerCase()),
  ),
  '(string).upperAscii(): string': scanning((text: string) =>
    text.replace(/[a-z]+/g, (run) => run.toUpperCase()),
  ),
  '(string).trim(): string': scanning(trim),
  '(string).replace(string, string): string': (
    text: string,
    old: string,
    replacement: string,
    meter: Meter,
  ) => replace(text, old, replacement, -1n, meter),
  '(string).replace(string, string, int): string': replace,
  '(string).split(string): list(string)': (text: string, separator: string, meter: Meter) =>
    split(text, separator, -1n, meter),
  '(string).split(string, int): list(string)': split,
  '(list(string)).join(): string': (list: List, meter: Meter) => join(textsIn(list), '', meter),
  '(list(string)).join(string): string': (list: List, separator: string, meter: Meter) =>
    join(textsIn(list), separator, meter),
  'strings.quote(string): string': scanning(quote),
};
