const millisecondsIn = new Map(
  Object.entries({ ns: 1e-6, us: 1e-3, µs: 1e-3, μs: 1e-3, ms: 1, s: 1000, m: 60_000, h: 3_600_000 }),
);

/** The milliseconds in a duration as Go spells it, such as `1h30m`, or nothing if it is not one. */
export function parseDuration(text: string): number | undefined {
  const unsigned = text.replace(/^[+-]/, '');
  if (unsigned === '0') return 0;
  let total = 0;
  let length = 0;
  for (const [term, number, unit = ''] of unsigned.matchAll(/(\d+(?:\.\d*)?|\.\d+)([^\d.]+)/gy)) {
    total += Number(number) * (millisecondsIn.get(unit) ?? NaN);
    length += term.length;
  }
  if (length === 0 || length < unsigned.length || Number.isNaN(total)) return undefined;
  return text.startsWith('-') ? -total : total;
}
