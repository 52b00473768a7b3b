// Durations as Go spells them, such as `1h30m`, counted in nanoseconds.
export const MILLISECOND = 1_000_000n;
export const SECOND = 1000n * MILLISECOND;
export const MINUTE = 60n * SECOND;
export const HOUR = 60n * MINUTE;

const GO_UNITS: ReadonlyMap<string, bigint> = new Map(
  Object.entries({ ns: 1n, us: 1000n, µs: 1000n, μs: 1000n, ms: MILLISECOND, s: SECOND, m: MINUTE, h: HOUR }),
);

const NAMED_UNITS: readonly (readonly [RegExp, bigint])[] = [
  [/^(?:ns$|nano)/i, 1n],
  [/^(?:[uµ]s$|micro)/i, 1000n],
  [/^(?:ms$|milli)/i, MILLISECOND],
  [/^(?:s$|sec)/i, SECOND],
  [/^(?:m$|min)/i, MINUTE],
  [/^(?:hr?$|hour)/i, HOUR],
  [/^(?:d$|day)/i, 24n * HOUR],
  [/^(?:wk?$|week)/i, 7n * 24n * HOUR],
];

/** Nothing if the text is not a duration, or if that does not fit in 64 bits. */
export function parseDuration(text: string): bigint | undefined {
  const unsigned = text.replace(/^[+-]/, '');
  if (unsigned === '0') return 0n;
  let total = 0n;
  let length = 0;
  for (const [term, whole = '', fraction = '', name = ''] of unsigned.matchAll(
    /(?=\.?\d)(\d*)(?:\.(\d*))?([^\d.]+)/gy,
  )) {
    const unit = GO_UNITS.get(name);
    if (unit === undefined || Number(whole) > 2 ** 63) return undefined;
    const digits = fraction.slice(0, 18);
    total += BigInt(whole) * unit + (BigInt(digits) * unit) / 10n ** BigInt(digits.length);
    length += term.length;
  }
  if (text.startsWith('-')) total = -total;
  return length > 0 && length === unsigned.length && BigInt.asIntN(64, total) === total ? total : undefined;
}

/** What `format: duration` takes: Go's syntax, or any text in which some number is followed by a unit. */
export function parseLooseDuration(text: string): bigint | undefined {
  let total = parseDuration(text);
  if (total !== undefined) return total;
  for (const [, count = '', name = ''] of text.matchAll(/(?<!\d)(\d+)[ \t\n\f\r]*([A-Za-zµ]+)/g)) {
    if (Number(count) >= 2 ** 63) return undefined;
    const unit = NAMED_UNITS.find(([syntax]) => syntax.test(name))?.[1];
    if (unit) total = BigInt.asIntN(64, (total ?? 0n) + BigInt(count) * unit);
  }
  return total;
}
