// `'%s is %d'.format([a, b])`, as Kubernetes has it, which is older than what CEL's specification describes.
import { quote } from '../../values/quote.js';
import type { Library, Overload } from '../environment.js';
import { attempt, fail, Failure } from '../errors.js';
import type { Meter } from '../meter.js';
import { DURATION, isDynamic, TIMESTAMP } from '../types.js';
import {
  Duration,
  List,
  Mapping,
  numberIn,
  Timestamp,
  typeNameOf,
  TypeValue,
  type Value,
} from '../values.js';
import { printDouble } from './conversions.js';
import { printDuration, printTimestamp } from './time.js';

const MAX_PRECISION = 100;

interface Clause {
  readonly types: readonly string[];
  readonly refusal: string;
  readonly print: (value: Value, precision: number, meter: Meter) => string;
}

/** A value inside a list or a map, which is written as a literal. */
function printNested(value: Value, meter: Meter): string {
  if (typeof value === 'number') return Number.isFinite(value) ? value.toFixed(6) : quote(printDouble(value));
  const text = printPlain(value, meter);
  if (value instanceof Timestamp) return `timestamp("${text}")`;
  if (value instanceof Duration) return `duration("${text}")`;
  return typeof value === 'string' ? quote(text) : value instanceof Uint8Array ? `b${quote(text)}` : text;
}

function printScalar(value: Value): string {
  if (typeof value === 'number') return printDouble(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  if (value instanceof Timestamp) return printTimestamp(value);
  if (value instanceof Duration) return printDuration(value);
  return value instanceof TypeValue
    ? value.identity
    : String(numberIn(value) ?? fail(refusalOf(TEXT, typeNameOf(value))));
}

function printPlain(value: Value, meter: Meter): string {
  const nested = (part: Value) => printNested(part, meter);
  meter.charge(1);
  if (value instanceof List) return `[${value.toArray().map(nested).join(', ')}]`;
  if (value instanceof Mapping) {
    const entries = value.keys().map((key) => `${nested(key)}:${nested(value.get(key) ?? null)}`);
    return `{${entries.sort().join(', ')}}`;
  }
  const text = printScalar(value);
  meter.scan(text.length);
  return text;
}

function printInteger(value: Value, radix: number): string {
  if (typeof value === 'string' || value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  return (numberIn(value) ?? Number(value)).toString(radix);
}

/** A tie goes to the even digit, and thousands are set apart. */
function printFixed(value: number, precision: number): string {
  const isTie = Math.abs(value * 2 ** (precision + 1)) % 2 === 1 && precision < MAX_PRECISION;
  const down = isTie ? value.toFixed(precision + 1).replace(/\.?5$/, '') : '';
  const text = /[02468]$/.test(down)
    ? down
    : Math.abs(value) < 1e21
      ? value.toFixed(precision)
      : `${BigInt(value)}.${'0'.repeat(precision)}`;
  return text.replace(/\.$/, '').replace(/\d+/, (whole) => BigInt(whole).toLocaleString('en-US'));
}

/** Kubernetes takes the precision for a width. */
function printScientific(value: number, width: number): string {
  const [digits, exponent = ''] = value.toExponential(6).split('e');
  const raised = exponent
    .slice(1)
    .padStart(2, '0')
    .replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'.charAt(Number(digit)));
  return `${digits}×10${exponent.startsWith('-') ? '⁻' : ''}${raised}`.padStart(width);
}

function doubleClause(name: string, print: (value: number, precision: number) => string): Clause {
  const refusal = `${name} clause can only be used on doubles`;
  return {
    types: ['double', 'string'],
    refusal,
    print(value, precision) {
      if (typeof value === 'string' && !/^(?:NaN|-?Infinity)$/.test(value))
        fail(`error during formatting: ${refusal}, was given string`);
      const number = Number(value);
      return Number.isFinite(number) ? print(number, precision) : String(number).replace('Infinity', '∞');
    },
  };
}

const INTEGERS = ['int', 'uint'];
const TEXT: Clause = {
  types: [
    ...INTEGERS,
    'double',
    'bool',
    'string',
    'bytes',
    'list',
    'map',
    'type',
    'null_type',
    TIMESTAMP.name,
    DURATION.name,
  ],
  refusal:
    'string clause can only be used on strings, bools, bytes, ints, doubles, maps, lists, types, durations, and timestamps',
  print: (value, _, meter) => printPlain(value, meter),
};
const HEX: Clause = {
  types: [...INTEGERS, 'string', 'bytes'],
  refusal: 'only integers, byte buffers, and strings can be formatted as hex',
  print: (value) => printInteger(value, 16),
};

const CLAUSES: Readonly<Record<string, Clause>> = {
  s: TEXT,
  d: {
    types: INTEGERS,
    refusal: 'decimal clause can only be used on integers',
    print: (value) => printInteger(value, 10),
  },
  o: {
    types: INTEGERS,
    refusal: 'octal clause can only be used on integers',
    print: (value) => printInteger(value, 8),
  },
  b: {
    types: [...INTEGERS, 'bool'],
    refusal: 'only integers and bools can be formatted as binary',
    print: (value) => printInteger(value, 2),
  },
  x: HEX,
  X: { ...HEX, print: (value) => printInteger(value, 16).toUpperCase() },
  f: doubleClause('fixed-point', printFixed),
  e: doubleClause('scientific', printScientific),
};

const refusalOf = ({ refusal }: Clause, type: string) =>
  `error during formatting: ${refusal}, was given ${type}`;

/** Replaces each clause with what `fill` makes of it. */
function expand(
  template: string,
  count: number,
  fill: (clause: Clause, index: number, precision: number) => string,
): string {
  let index = 0;
  return template.replace(
    /%%|%(?:\.(\d+))?([^]?)/gu,
    (whole, precision: string | undefined, letter: string) => {
      if (whole === '%%') return '%';
      if (index >= count) fail(`index ${index} out of range`);
      if (!letter) fail('unexpected end of string');
      if (Number(precision) > MAX_PRECISION)
        fail(`could not parse formatting clause: precision exceeds ${MAX_PRECISION}`);
      const clause =
        CLAUSES[letter] ??
        fail(`could not parse formatting clause: unrecognized formatting clause "${letter}"`);
      return fill(clause, index++, Number(precision ?? 6));
    },
  );
}

function format(template: string, values: List, meter: Meter): string {
  meter.scan(template.length);
  return expand(template, values.size, (clause, index, precision) => {
    const value = values.at(index);
    if (!clause.types.includes(typeNameOf(value))) fail(refusalOf(clause, typeNameOf(value)));
    const text = clause.print(value, precision, meter);
    meter.scan(text.length);
    return text;
  });
}

const checkLiterals: Overload['checkLiterals'] = ([template, list], typeOf, call) => {
  const text = template?.kind === 'literal' && template.value;
  if (typeof text !== 'string' || list?.kind !== 'list') return undefined;
  let culprit = call;
  let used = 0;
  const outcome = attempt(() =>
    expand(text, list.items.length, (clause, index) => {
      const item = list.items[index]?.value ?? list;
      const type = typeOf(item);
      used++;
      if (isDynamic(type) || type.isVariable || clause.types.includes(type.name)) return '';
      culprit = item;
      return fail(refusalOf(clause, type.name));
    }),
  );
  if (outcome instanceof Failure) return [culprit, outcome.message];
  const given = list.items.length;
  return used < given
    ? [call, `too many arguments supplied to string.format (expected ${used}, got ${given})`]
    : undefined;
};

export const interpolation: Library = {
  '(string).format(list(dyn)): string': { instantiate: () => format, checkLiterals },
};
