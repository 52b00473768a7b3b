// The values that JSON shows as one, each with its way in and out of protobuf.
import { parseJson, printJson } from '../codecs/json.js';
import { badRequest } from '../errors/status-error.js';
import { isNumeric, type Json } from '../values/json.js';
import { readFields, type FieldReader } from './fields.js';
import type { ScalarForm } from './forms.js';
import { DELIMITED, FIXED64, VARINT, type Reader } from './reader.js';
import type { Writer } from './writer.js';

export interface Scalar {
  readonly wireType: number;
  /** What a map's entry holds if it has no value. */
  readonly zero: Json;
  read(reader: Reader): Json;
  /** `null` is written as the zero value. */
  write(writer: Writer, number: number, value: Json): void;
}

const integerOf = (value: Json) => (isNumeric(value) ? value : 0);

const integer = (read: Scalar['read']): Scalar => ({
  wireType: VARINT,
  zero: 0,
  read,
  write: (writer, number, value) => writer.integer(number, integerOf(value)),
});

const text = (encoding: 'utf8' | 'base64'): Scalar => ({
  wireType: DELIMITED,
  zero: '',
  read: (reader) => reader.text(encoding),
  write: (writer, number, value) => writer.text(number, String(value ?? ''), encoding),
});

const string = text('utf8');
const int32 = integer((reader) => reader.int32());
const int64 = integer((reader) => reader.int64());

/** A message of a few plain fields, numbered from 1. `split` and `join` convert to and from their values. */
function wrapped(
  name: string,
  parts: Readonly<Record<string, Scalar>>,
  join: (values: (Json | undefined)[]) => Json,
  split: (value: Json) => Json[],
): Scalar {
  const scalars = Object.values(parts);
  const fields = new Map(
    Object.entries(parts).map(([part, { wireType, read }], index): [number, FieldReader<Json[]>] => [
      index + 1,
      { name: part, wireType, read: (reader, values) => void (values[index] = read(reader)) },
    ]),
  );
  return {
    wireType: DELIMITED,
    zero: join([]),
    read: (reader) => join(reader.within(() => readFields(reader, name, fields, [], 0))),
    write: (writer, number, value) =>
      writer.message(number, () =>
        split(value).forEach((part, index) => scalars[index]?.write(writer, index + 1, part)),
      ),
  };
}

/** Go's zero time, the start of the year 1, and the bounds of what RFC 3339 can spell. */
const ZERO_SECONDS = -62_135_596_800;
const MIN_SECONDS = -62_167_219_200;
const MAX_SECONDS = 253_402_300_799;

function time(withMicroseconds: boolean): Scalar {
  function join(values: (Json | undefined)[]): Json {
    const micros = withMicroseconds ? Math.trunc(Number(values[1] ?? 0) / 1000) : 0;
    const carry = Math.floor(micros / 1e6);
    const seconds = Number(values[0] ?? 0) + carry;
    if (values.length === 0 || (seconds === ZERO_SECONDS && micros === 0)) return null;
    if (seconds < MIN_SECONDS || seconds > MAX_SECONDS) throw badRequest('proto: Time: year out of range');
    const fraction = withMicroseconds ? `.${String(micros - carry * 1e6).padStart(6, '0')}` : '';
    return `${new Date(seconds * 1000).toISOString().slice(0, 19)}${fraction}Z`;
  }
  function split(value: Json): Json[] {
    if (typeof value !== 'string') return [];
    const micros = withMicroseconds ? (/\.(\d{1,6})/.exec(value)?.[1] ?? '') : '';
    return [Math.floor(Date.parse(value) / 1000), Number(micros.padEnd(9, '0'))];
  }
  return wrapped('Timestamp', { Seconds: int64, Nanos: int32 }, join, split);
}

export const SCALARS: Readonly<Record<ScalarForm, Scalar>> = {
  string,
  bytes: text('base64'),
  int32,
  int64,
  bool: {
    wireType: VARINT,
    zero: false,
    read: (reader) => reader.int64() !== 0,
    write: (writer, number, value) => writer.integer(number, value ? 1 : 0),
  },
  double: {
    wireType: FIXED64,
    zero: 0,
    read(reader) {
      const value = reader.double();
      if (!Number.isFinite(value)) throw badRequest(`json: unsupported value: ${value}`);
      return value;
    },
    write: (writer, number, value) => writer.double(number, Number(value)),
  },
  time: time(false),
  microTime: time(true),
  quantity: wrapped(
    'Quantity',
    { String_: string },
    ([amount = '0']) => amount,
    (value) => [String(value ?? 0)],
  ),
  intOrString: wrapped(
    'IntOrString',
    { Type: int64, IntVal: int32, StrVal: string },
    ([type, whole = 0, word = '']) => (type ? word : whole),
    (value) => (typeof value === 'string' ? [1, 0, value] : [0, value, '']),
  ),
  json: wrapped(
    'RawExtension',
    { Raw: string },
    ([raw]) => (raw ? parseJson(String(raw)) : null),
    (value) => (value === null ? [] : [printJson(value)]),
  ),
};
