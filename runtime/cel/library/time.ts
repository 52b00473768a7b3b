import { startsWithRealDay } from '../../schema/time.js';
import { HOUR, MILLISECOND, MINUTE, parseDuration, SECOND } from '../../values/duration.js';
import type { Library } from '../environment.js';
import { fail, succeeds } from '../errors.js';
import type { Meter } from '../meter.js';
import type { Expression } from '../syntax.js';
import { DURATION, TIMESTAMP } from '../types.js';
import { Duration, Timestamp, type Value } from '../values.js';
import { cannotConvert, scanning } from './conversions.js';

const RFC_3339 = /^(\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3]):\d\d:\d\d)(?:[.,](\d+))?(Z|[-+]\d\d:\d\d)$/;
const DAY_IN_MILLISECONDS = 86_400_000;
/** Loading a time zone takes as long as some hundreds of other steps. */
const ZONE_COST = 200;

export function parseTimestamp(text: string): Timestamp | undefined {
  const [, local, fraction = '', zone] = RFC_3339.exec(text) ?? [];
  const milliseconds = local && startsWithRealDay(local) ? Date.parse(local + zone) : NaN;
  if (Number.isNaN(milliseconds)) return undefined;
  return new Timestamp(BigInt(milliseconds) * MILLISECOND + BigInt(fraction.slice(0, 9).padEnd(9, '0')));
}

/** Rounded down, also before 1970. */
const countOf = (unit: bigint, { nanoseconds }: Timestamp) =>
  nanoseconds / unit - (nanoseconds % unit < 0n ? 1n : 0n);
const printFraction = (nanoseconds: bigint) =>
  `.${String(nanoseconds).padStart(9, '0')}`.replace(/\.?0*$/, '');

export function printTimestamp(time: Timestamp): string {
  const seconds = countOf(SECOND, time);
  return `${new Date(Number(seconds) * 1000).toISOString().slice(0, 19)}${printFraction(time.nanoseconds - seconds * SECOND)}Z`;
}

export function printDuration({ nanoseconds }: Duration): string {
  const length = nanoseconds < 0n ? -nanoseconds : nanoseconds;
  return `${nanoseconds < 0n ? '-' : ''}${length / SECOND}${printFraction(length % SECOND)}s`;
}

/** The milliseconds in an offset such as `-08:00`. */
function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes, seconds = 0] = /^([-+]?)(\d\d?):(\d\d)(?::(\d\d))?$/.exec(text) ?? [];
  return hours
    ? Number(`${sign}1000`) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds))
    : undefined;
}

function loadZone(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone: timeZone || 'UTC', timeZoneName: 'longOffset' });
  } catch {
    return fail(`unknown time zone ${timeZone}`);
  }
}

/** `read` is given a date whose UTC fields are those of the zone's clock. */
function calendarField(name: string, read: (date: Date) => number): Library {
  const at = (time: Timestamp, offset: number) =>
    BigInt(read(new Date(Number(countOf(MILLISECOND, time)) + offset)));
  function instantiate() {
    let last: { zone: string; format: Intl.DateTimeFormat } | undefined;
    return (time: Timestamp, zone: string, meter: Meter) => {
      const fixed = parseOffset(zone);
      if (fixed !== undefined) return at(time, fixed);
      if (last?.zone !== zone) {
        meter.charge(ZONE_COST);
        last = { zone, format: loadZone(zone) };
      }
      const [, offset = ''] = last.format.format(Number(countOf(MILLISECOND, time))).split('GMT');
      return at(time, parseOffset(offset) ?? 0);
    };
  }
  return {
    [`(timestamp).${name}(): int`]: (time: Timestamp) => at(time, 0),
    [`(timestamp).${name}(string): int`]: { instantiate },
  };
}

function dayOfYear(date: Date): number {
  return (date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_IN_MILLISECONDS;
}

/** A conversion from a string, which refuses a bad literal at once. */
function parser(name: string, parse: (text: string) => Value): Library {
  const checkLiterals = ([arg]: readonly Expression[]) => {
    const text = arg?.kind === 'literal' && arg.value;
    return arg && typeof text === 'string' && !succeeds(() => parse(text))
      ? ([arg, `invalid ${name} argument`] as const)
      : undefined;
  };
  return { [`${name}(string): ${name}`]: { instantiate: () => scanning(parse), checkLiterals } };
}

type Time = Timestamp | Duration;

export const time: Library = {
  ...parser('timestamp', (text) => parseTimestamp(text) ?? cannotConvert(TIMESTAMP.name)),
  ...parser('duration', (text) => new Duration(parseDuration(text) ?? cannotConvert(DURATION.name))),
  'timestamp(int): timestamp': (seconds: bigint) => new Timestamp(seconds * SECOND),
  'int(timestamp): int': (value: Timestamp) => countOf(SECOND, value),
  'int(duration): int': (value: Duration) => value.nanoseconds,
  'string(timestamp): string': printTimestamp,
  'string(duration): string': printDuration,

  '_+_(timestamp, duration): timestamp': (a: Time, b: Time) => new Timestamp(a.nanoseconds + b.nanoseconds),
  '_+_(duration, timestamp): timestamp': (a: Time, b: Time) => new Timestamp(a.nanoseconds + b.nanoseconds),
  '_+_(duration, duration): duration': (a: Time, b: Time) => new Duration(a.nanoseconds + b.nanoseconds),
  '_-_(timestamp, duration): timestamp': (a: Time, b: Time) => new Timestamp(a.nanoseconds - b.nanoseconds),
  '_-_(timestamp, timestamp): duration': (a: Time, b: Time) => new Duration(a.nanoseconds - b.nanoseconds),
  '_-_(duration, duration): duration': (a: Time, b: Time) => new Duration(a.nanoseconds - b.nanoseconds),

  ...calendarField('getFullYear', (date) => date.getUTCFullYear()),
  ...calendarField('getMonth', (date) => date.getUTCMonth()),
  ...calendarField('getDayOfYear', dayOfYear),
  ...calendarField('getDate', (date) => date.getUTCDate()),
  ...calendarField('getDayOfMonth', (date) => date.getUTCDate() - 1),
  ...calendarField('getDayOfWeek', (date) => date.getUTCDay()),
  ...calendarField('getHours', (date) => date.getUTCHours()),
  ...calendarField('getMinutes', (date) => date.getUTCMinutes()),
  ...calendarField('getSeconds', (date) => date.getUTCSeconds()),
  ...calendarField('getMilliseconds', (date) => date.getUTCMilliseconds()),
  '(duration).getHours(): int': (value: Duration) => value.nanoseconds / HOUR,
  '(duration).getMinutes(): int': (value: Duration) => value.nanoseconds / MINUTE,
  '(duration).getSeconds(): int': (value: Duration) => value.nanoseconds / SECOND,
  '(duration).getMilliseconds(): int': (value: Duration) => value.nanoseconds / MILLISECOND,
};
