import { dnsLabel, dnsSubdomain } from '../meta/names.js';
import { parseLooseDuration } from '../values/duration.js';
import { getOwn } from '../values/json.js';
import { isCidr, isEmail, isHostname, isIpv4, isIpv6, isMac, isUri } from './address-formats.js';
import { isBase64 } from './base64.js';
import type { Schema } from './schema.js';
import { startsWithRealDay } from './time.js';

type Test = (text: string) => boolean;

const matches =
  (syntax: RegExp): Test =>
  (text) =>
    syntax.test(text);
const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

const DATE = /^\d{4}-\d\d-\d\d$/;
// As lax as Kubernetes: any mark may start the fraction, the offset has no range, and a second T ends the time.
const DATE_TIME =
  /^\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:[^T\n]\d+)?(?:Z|[-+]\d\d:\d\d)(?:T|$)/i;

function uuid(version = '[\\da-f]', variant = '[\\da-f]'): Test {
  const hex = (count: number) => `[\\da-f]{${count}}`;
  return matches(
    new RegExp(`^${hex(8)}-?${hex(4)}-?${version}${hex(3)}-?${variant}${hex(3)}-?${hex(12)}$`, 'i'),
  );
}

function isbn(syntax: RegExp, weightAt: (index: number) => number, modulus: number): Test {
  return (text) => {
    const digits = text.replace(/[- \t\n\f\r]/g, '');
    if (!syntax.test(digits)) return false;
    return (
      sum([...digits].map((digit, index) => weightAt(index) * (digit === 'X' ? 10 : +digit))) % modulus === 0
    );
  };
}

const isIsbn10 = isbn(/^\d{9}[\dX]$/, (index) => index + 1, 11);
const isIsbn13 = isbn(/^\d{13}$/, (index) => (index % 2 ? 3 : 1), 10);

const CARD =
  /^(?:4\d{12}(?:\d{3})?|5[1-5]\d{14}|6(?:011|5\d\d)\d{12}|3[47]\d{13}|3(?:0[0-5]|[68]\d)\d{11}|(?:2131|1800|35\d{3})\d{11})$/;

function isCreditCard(text: string): boolean {
  const digits = text.replace(/\D/g, '');
  if (!CARD.test(digits)) return false;
  const weighted = [...digits].reverse().map((digit, index) => +digit * (index % 2 ? 2 : 1));
  return sum(weighted.map((number) => (number > 9 ? number - 9 : number))) % 10 === 0;
}

const CHANNEL = String.raw`[ \t\n\f\r]*(?:[1-9]?\d|1\d\d|2[0-4]\d|25[0-5])[ \t\n\f\r]*`;

/** By name without hyphens, which Kubernetes ignores. */
const STRING_FORMATS: Readonly<Record<string, Test>> = {
  bsonobjectid: matches(/^[\da-f]{24}$/i),
  byte: (text) => text !== '' && isBase64(text),
  cidr: isCidr,
  creditcard: isCreditCard,
  date: (text) => DATE.test(text) && startsWithRealDay(text),
  datetime: (text) => DATE_TIME.test(text) && startsWithRealDay(text),
  duration: (text) => parseLooseDuration(text) !== undefined,
  email: isEmail,
  hexcolor: matches(/^#?(?:[\da-f]{3}){1,2}$/i),
  hostname: isHostname,
  ipv4: isIpv4,
  ipv6: isIpv6,
  isbn: (text) => isIsbn10(text) || isIsbn13(text),
  isbn10: isIsbn10,
  isbn13: isIsbn13,
  k8slongname: (text) => dnsSubdomain(text).length === 0,
  k8sshortname: (text) => dnsLabel(text).length === 0,
  mac: isMac,
  password: () => true,
  rgbcolor: matches(new RegExp(`^rgb\\(${CHANNEL},${CHANNEL},${CHANNEL}\\)$`)),
  ssn: matches(/^\d{3}[- ]\d\d[- ]\d{4}$/),
  uri: isUri,
  uuid: uuid(),
  uuid3: uuid('3'),
  uuid4: uuid('4', '[89ab]'),
  uuid5: uuid('5', '[89ab]'),
};

const NUMERIC_FORMATS: Readonly<Record<string, Schema['type']>> = {
  int32: 'integer',
  int64: 'integer',
  float: 'number',
  double: 'number',
};

/** The test for a format of strings, if Kubernetes knows it. */
export function stringFormat(format: string): Test | undefined {
  return getOwn(STRING_FORMATS, format.replaceAll('-', ''));
}

/** Whether Kubernetes knows a format, for a type if one is given. It ignores any other. */
export function isKnownFormat(format: string, type?: Schema['type']): boolean {
  const owner = stringFormat(format) ? 'string' : getOwn(NUMERIC_FORMATS, format);
  return owner !== undefined && owner === (type ?? owner);
}
