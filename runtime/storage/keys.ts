/** Every back end takes keys of this many bytes. lmdb's own limit is 1,978. */
export const MAX_KEY_BYTES = 1900;

const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** Whether something could be stored under a key. Nothing is ever found under any other. */
export function isStorable(key: string): boolean {
  const fits = key.length * 3 <= MAX_KEY_BYTES || Buffer.byteLength(key) <= MAX_KEY_BYTES;
  return fits && key !== '' && !UNSTORABLE.test(key);
}

/** Orders keys by their UTF-8 bytes, which `<` does not do beyond U+FFFF. */
export function compareKeys(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
  }
  return a.length - b.length;
}

/** How many of some sorted keys are no greater than `key`. */
export function countUpTo(sorted: readonly string[], key: string): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (compareKeys(sorted[middle] ?? '', key) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The keys greater than `after` and less than `before`. */
export interface KeyRange {
  readonly after: string;
  readonly before: string;
}

/** Visits those of some sorted keys that are in a range, until `visit` returns false. */
export function scanSorted(
  sorted: readonly string[],
  { after, before }: KeyRange,
  visit: (key: string) => boolean,
): void {
  const end = countUpTo(sorted, before);
  for (let i = countUpTo(sorted, after); i < end; i++) {
    const key = sorted[i] ?? before;
    if (key === before || !visit(key)) return;
  }
}

/** The keys under a prefix and greater than `after`, or nothing if there can be none. */
export function rangeOf(prefix: string, after = prefix): KeyRange | undefined {
  const range = {
    after: compareKeys(after, prefix) > 0 ? after : prefix,
    // "0" is the character that follows the slash.
    before: `${prefix.slice(0, -1)}0`,
  };
  const possible = isStorable(prefix) && isStorable(range.after) && range.after.startsWith(prefix);
  return possible ? range : undefined;
}
