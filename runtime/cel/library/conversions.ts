import { isUtf8 } from 'node:buffer';
import { forTypes, type Library } from '../environment.js';
import { fail } from '../errors.js';
import type { Meter } from '../meter.js';
import { typeNameOf, TypeValue, Uint, type Value } from '../values.js';

export const cannotConvert = (type: string): never =>
  fail(`type conversion error from 'string' to '${type}'`);

/** An implementation that pays for reading its one argument. */
export function scanning<T extends { length: number }>(run: (text: T) => Value) {
  return (text: T, meter: Meter): Value => {
    meter.scan(text.length);
    return run(text);
  };
}

/** The shortest digits, with an exponent below 1e-4 and from 1e6 on. */
export function printDouble(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? '+Inf' : '-Inf';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6) return String(value);
  return value.toExponential().replace(/(?<=e[-+])\d$/, '0$&');
}

function parseInteger(text: string, type: 'int' | 'uint'): bigint {
  const isShort = (type === 'int' ? /^[-+]?\d+$/ : /^\d+$/).test(text) && Math.abs(Number(text)) < 1e20;
  const value = isShort ? BigInt(text) : cannotConvert(type);
  return (type === 'int' ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) === value
    ? value
    : cannotConvert(type);
}

function parseDouble(text: string): number {
  if (/^nan$/i.test(text)) return NaN;
  if (/^[-+]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const isNumber =
    /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text));
  return isNumber ? Number(text) : cannotConvert('double');
}

function parseBool(text: string): boolean {
  if (/^(?:1|t|T|true|TRUE|True)$/.test(text)) return true;
  return /^(?:0|f|F|false|FALSE|False)$/.test(text) ? false : cannotConvert('bool');
}

export const conversions: Library = {
  ...forTypes(['bool', 'int', 'uint', 'double', 'string', 'bytes', 'timestamp', 'duration'], (type) => ({
    [`${type}(${type}): ${type}`]: (value: Value) => value,
  })),
  'dyn(A): dyn': (value: Value) => value,
  'type(A): type(A)': (value: Value) => new TypeValue(typeNameOf(value)),

  'int(uint): int': ({ value }: Uint) => (value < 2n ** 63n ? value : fail('integer overflow')),
  'int(double): int': (value: number) =>
    Math.abs(value) < 2 ** 63 ? BigInt(Math.trunc(value)) : fail('integer overflow'),
  'int(string): int': scanning((text: string) => parseInteger(text, 'int')),
  'uint(int): uint': (value: bigint) => new Uint(value),
  'uint(double): uint': (value: number) =>
    new Uint(value >= 0 && value < 2 ** 64 ? BigInt(Math.trunc(value)) : -1n),
  'uint(string): uint': scanning((text: string) => new Uint(parseInteger(text, 'uint'))),
  'double(int): double': (value: bigint) => Number(value),
  'double(uint): double': ({ value }: Uint) => Number(value),
  'double(string): double': scanning(parseDouble),
  'bool(string): bool': parseBool,
  'bytes(string): bytes': scanning((text: string) => Buffer.from(text)),

  'string(bool): string': (value: boolean) => String(value),
  'string(int): string': (value: bigint) => String(value),
  'string(uint): string': ({ value }: Uint) => String(value),
  'string(double): string': printDouble,
  'string(bytes): string': scanning((bytes: Uint8Array) =>
    isUtf8(bytes) ? Buffer.from(bytes).toString() : fail('invalid UTF-8 in bytes, cannot convert to string'),
  ),
};
