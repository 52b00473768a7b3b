import { badRequest } from '../errors/status-error.js';

export type Precision = 'seconds' | 'microseconds';

/** A part of a time: its name in Go's messages, its syntax, and the most that each number in it may be. */
type Part = readonly [name: string, syntax: RegExp, limits?: Readonly<Record<string, number>>];

const UP_TO_MINUTES: readonly Part[] = [
  ['2006', /^(?<year>\d{4})/],
  ['-', /^-/],
  ['01', /^(?<month>\d\d)/, { month: 12 }],
  ['-', /^-/],
  ['02', /^(?<day>\d\d)/],
  ['T', /^T/],
  ['15', /^(?<hour>\d\d?)/, { hour: 23 }],
  [':', /^:/],
  ['04', /^(?<minute>\d\d)/, { minute: 59 }],
  [':', /^:/],
];
const ZONE: Part = [
  'Z07:00',
  /^(?:Z|(?<sign>[-+])(?<zoneHour>\d\d):(?<zoneMinute>\d\d))/,
  { zoneHour: 24, zoneMinute: 60 },
];
const LAYOUTS: Readonly<Record<Precision, readonly Part[]>> = {
  seconds: [...UP_TO_MINUTES, ['05', /^(?<second>\d\d)(?:[.,]\d+)?/, { second: 59 }], ZONE],
  microseconds: [
    ...UP_TO_MINUTES,
    ['05', /^(?<second>\d\d)/, { second: 59 }],
    ['.000000', /^[.,](?<fraction>\d{6})/],
    ZONE,
  ],
};

const CANONICAL = /^[1-9]\d{3}-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{6})?Z$/;
const ZERO = /^0001-01-01T00:00:00(?:\.0+)?Z$/;

/** Whether text starts with YYYY-MM-DD for a day that exists, given that it has digits in those places. */
export function startsWithRealDay(text: string): boolean {
  const [year, month, day] = [+text.slice(0, 4), +text.slice(5, 7), +text.slice(8, 10)];
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  return day >= 1 && day <= days;
}

const MAX_QUOTED = 256;

/** Quotes the start of a text as Go's time errors do, byte by byte. */
function quoteBytes(text: string): string {
  const bytes = Buffer.from(text.slice(0, MAX_QUOTED)).toString('latin1').replace(/["\\]/g, '\\$&');
  return `"${bytes.replace(/[^ -~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`)}"`;
}

const refusal = (text: string, why: string) => badRequest(`parsing time ${quoteBytes(text)}${why}`);

function readParts(text: string, layout: readonly Part[]): Record<string, string | undefined> {
  const found: Record<string, string | undefined> = {};
  let rest = text;
  for (const [name, syntax, limits = {}] of layout) {
    const match = syntax.exec(rest);
    if (!match) {
      const whole = layout.map(([part]) => part).join('');
      throw refusal(text, ` as "${whole}": cannot parse ${quoteBytes(rest)} as "${name}"`);
    }
    Object.assign(found, match.groups);
    for (const [unit, limit] of Object.entries(limits)) {
      if (Number(found[unit]) > limit || found.month === '00') {
        throw refusal(text, `: ${unit.replace('zone', 'time zone offset ').toLowerCase()} out of range`);
      }
    }
    rest = rest.slice(match[0].length);
  }
  if (rest) throw refusal(text, `: extra text: ${quoteBytes(rest)}`);
  if (!startsWithRealDay(text)) throw refusal(text, ': day out of range');
  return found;
}

/** An RFC 3339 time in UTC, or `null` for Go's zero time. */
export function canonicalTime(text: string, precision: Precision): string | null {
  const match = CANONICAL.exec(text);
  if (match && Boolean(match[1]) === (precision === 'microseconds') && startsWithRealDay(text)) return text;

  const { hour, minute, second, fraction, sign, zoneHour, zoneMinute } = readParts(text, LAYOUTS[precision]);
  const offset = sign ? Number(`${sign}1`) * (Number(zoneHour) * 60 + Number(zoneMinute)) : 0;
  const time = new Date(text.slice(0, 10));
  time.setUTCHours(Number(hour), Number(minute) - offset, Number(second));
  // A longer year could be stored, but never read again.
  if (time.getUTCFullYear() < 0 || time.getUTCFullYear() > 9999) throw refusal(text, ': year out of range');
  const canonical = `${time.toISOString().slice(0, 19)}${fraction ? `.${fraction}` : ''}Z`;
  return ZERO.test(canonical) ? null : canonical;
}
