import { quote } from '../../values/quote.js';
import type { Library } from '../environment.js';
import { fail, succeeds } from '../errors.js';
import type { Meter } from '../meter.js';
import { Atom } from '../values.js';

const TYPE = 'kubernetes.Semver';

/** Its build metadata does not count, and is not kept. */
class Version extends Atom {
  constructor(
    readonly numbers: readonly bigint[],
    readonly prerelease: readonly (bigint | string)[],
  ) {
    super();
  }
  get typeName() {
    return TYPE;
  }
  get identity() {
    return `${this.numbers.join('.')}-${this.prerelease.join('.')}`;
  }
}

function parseNumber(text: string, subject: string): bigint {
  if (/^0./.test(text)) fail(`${subject} must not contain leading zeroes ${quote(text)}`);
  if (text && text.length <= 20 && BigInt(text) < 2n ** 64n) return BigInt(text);
  return fail(`strconv.ParseUint: parsing ${quote(text)}: ${text ? 'value out of range' : 'invalid syntax'}`);
}

function parsePrerelease(text: string): bigint | string {
  if (!text) fail('Prerelease is empty');
  if (/^\d+$/.test(text)) return parseNumber(text, 'Numeric PreRelease version');
  return /[^-a-z\d]/i.test(text) ? fail(`Invalid character(s) found in prerelease ${quote(text)}`) : text;
}

function parseStrict(text: string): Version {
  if (!text) fail('Version string empty');
  const [whole, major, minor, patch, prerelease, build] =
    /^([^.]*)\.([^.]*)\.([^-+]*)(?:-([^+]*))?(?:\+(.*))?$/s.exec(text) ?? [];
  if (!whole) fail('No Major.Minor.Patch elements found');
  const numbers = Object.entries({ Major: major, Minor: minor, Patch: patch }).map(([name, digits = '']) =>
    /\D/.test(digits)
      ? fail(`Invalid character(s) found in ${name.toLowerCase()} number ${quote(digits)}`)
      : parseNumber(digits, `${name} number`),
  );
  const version = new Version(numbers, prerelease?.split('.').map(parsePrerelease) ?? []);
  for (const part of build?.split('.') ?? []) {
    if (!part) fail('Build meta data is empty');
    if (/[^-a-z\d]/i.test(part)) fail(`Invalid character(s) found in build meta data ${quote(part)}`);
  }
  return version;
}

/** Drops a `v` and leading zeros, and fills in a missing minor or patch. */
function normalize(text: string): string {
  const parts = text.replace(/^v/, '').split('.');
  if (parts.length < 3 && /[-+]/.test(parts.at(-1) ?? ''))
    fail('short version cannot contain PreRelease/Build meta data');
  while (parts.length < 3) parts.push('0');
  return parts.map((part, index) => (index < 3 ? part.replace(/^0+(?=\d)/, '') : part)).join('.');
}

function parse(text: string, isLoose: boolean, meter: Meter): Version {
  meter.scan(text.length);
  return parseStrict(isLoose ? normalize(text) : text);
}

/** Numbers come before words, and a list before a longer one that starts with it. */
function compareParts(a: Version['prerelease'], b: Version['prerelease']): number {
  for (const [index, x] of a.entries()) {
    const y = b[index];
    if (y === undefined) return 1;
    if (typeof x !== typeof y) return typeof x === 'bigint' ? -1 : 1;
    if (x !== y) return x < y ? -1 : 1;
  }
  return a.length < b.length ? -1 : 0;
}

function compare(a: Version, b: Version, meter: Meter): number {
  meter.scan(a.prerelease.length);
  const releasedFirst = Number(a.prerelease.length === 0) - Number(b.prerelease.length === 0);
  return compareParts(a.numbers, b.numbers) || releasedFirst || compareParts(a.prerelease, b.prerelease);
}

const numberAt = (index: number) => (version: Version) => BigInt.asIntN(64, version.numbers[index] ?? 0n);

export const semver: Library = {
  [`semver(string): ${TYPE}`]: (text: string, meter: Meter) => parse(text, false, meter),
  [`semver(string, bool): ${TYPE}`]: parse,
  'isSemver(string): bool': (text: string, meter: Meter) => succeeds(() => parse(text, false, meter)),
  'isSemver(string, bool): bool': (text: string, isLoose: boolean, meter: Meter) =>
    succeeds(() => parse(text, isLoose, meter)),
  [`(${TYPE}).major(): int`]: numberAt(0),
  [`(${TYPE}).minor(): int`]: numberAt(1),
  [`(${TYPE}).patch(): int`]: numberAt(2),
  [`(${TYPE}).compareTo(${TYPE}): int`]: (a: Version, b: Version, meter: Meter) =>
    BigInt(compare(a, b, meter)),
  [`(${TYPE}).isLessThan(${TYPE}): bool`]: (a: Version, b: Version, meter: Meter) => compare(a, b, meter) < 0,
  [`(${TYPE}).isGreaterThan(${TYPE}): bool`]: (a: Version, b: Version, meter: Meter) =>
    compare(a, b, meter) > 0,
};
