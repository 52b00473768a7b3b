// The syntax of a cron schedule: five fields, or a descriptor such as `@daily`.
import { parseInt64 } from '../../runtime/codecs/numbers.js';
import { parseDuration } from '../../runtime/values/duration.js';
import { quote } from '../../runtime/values/quote.js';
import { isTimeZone } from './time-zone.js';

/** `names` stand for the numbers from `least` on. */
type Field = { least: number; most: number; names?: readonly string[] };

const FIELDS: readonly Field[] = [
  { least: 0, most: 59 },
  { least: 0, most: 23 },
  { least: 1, most: 31 },
  { least: 1, most: 12, names: 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ') },
  { least: 0, most: 6, names: 'sun mon tue wed thu fri sat'.split(' ') },
];

const DESCRIPTORS = ['@yearly', '@annually', '@monthly', '@weekly', '@daily', '@midnight', '@hourly'];

function readNumber(text: string, { least = 0, names = [] }: Partial<Field> = {}): number {
  const named = names.indexOf(text.toLowerCase());
  if (named >= 0) return least + named;
  const value = parseInt64(text);
  if (value === undefined) {
    const why = /^[+-]?\d+$/.test(text) ? 'value out of range' : 'invalid syntax';
    throw new SyntaxError(`failed to parse int from ${text}: strconv.Atoi: parsing ${quote(text)}: ${why}`);
  }
  if (value < 0) throw new SyntaxError(`negative number (${value}) not allowed: ${text}`);
  return Number(value);
}

/** A term is `*`, `?`, a value or a range, and then perhaps a step. */
function checkTerm(term: string, field: Field): void {
  const refuse = (why: string) => new SyntaxError(`${why}: ${term}`);
  const { least, most } = field;
  const [range = '', step, extraStep] = term.split('/');
  const [from = '', to, extraEnd] = range.split('-');
  const isAll = from === '*' || from === '?';
  const first = isAll ? least : readNumber(from, field);
  if (!isAll && extraEnd !== undefined) throw refuse('too many hyphens');
  const openEnd = step === undefined ? first : most;
  const last = isAll || to === undefined ? openEnd : readNumber(to, field);
  if (extraStep !== undefined) throw refuse('too many slashes');
  const stride = readNumber(step ?? '1');

  if (first < least) throw refuse(`beginning of range (${first}) below minimum (${least})`);
  if (last > most) throw refuse(`end of range (${last}) above maximum (${most})`);
  if (first > last) throw refuse(`beginning of range (${first}) beyond end of range (${last})`);
  if (stride === 0) throw refuse('step of range should be a positive number');
}

function checkDescriptor(text: string): void {
  if (DESCRIPTORS.includes(text)) return;
  if (!text.startsWith('@every ')) throw new SyntaxError(`unrecognized descriptor: ${text}`);
  const period = text.slice('@every '.length);
  if (parseDuration(period) !== undefined) return;
  const why =
    parseDuration(`${period}s`) !== undefined && /\d$/.test(period)
      ? 'missing unit in duration'
      : 'invalid duration';
  throw new SyntaxError(`failed to parse duration ${text}: time: ${why} ${quote(period)}`);
}

function checkSchedule(schedule: string): void {
  const [prefix, zone] = /^(?:CRON_)?TZ=([^ ]*)/.exec(schedule) ?? [];
  if (zone && zone !== 'Local' && !isTimeZone(zone))
    throw new SyntaxError(`provided bad location ${zone}: unknown time zone ${zone}`);
  const text = prefix ? schedule.slice(prefix.length).trim() : schedule;
  if (text.startsWith('@')) return checkDescriptor(text);

  const words = text.match(/\S+/g) ?? [];
  if (words.length !== FIELDS.length)
    throw new SyntaxError(
      `expected exactly ${FIELDS.length} fields, found ${words.length}: [${words.join(' ')}]`,
    );
  FIELDS.forEach((field, index) => words[index]?.match(/[^,]+/g)?.forEach((term) => checkTerm(term, field)));
}

/** The first thing that is wrong with a schedule, if anything is. */
export function cronSchedule(schedule: string): string[] {
  try {
    checkSchedule(schedule);
    return [];
  } catch (error) {
    if (error instanceof SyntaxError) return [error.message];
    throw error;
  }
}
