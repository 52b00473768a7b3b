// Values that a string, a number or a boolean might take in an example, the most natural first.
import { metaRef } from '../../../../runtime/meta/definitions.js';
import { compilePattern } from '../../../../runtime/schema/pattern.js';
import type { Schema } from '../../../../runtime/schema/schema.js';
import { getOwn, type Json } from '../../../../runtime/values/json.js';
import { samplePattern } from './pattern-sample.js';

const UUID = '123e4567-e89b-42d3-a456-426614174000';

/** By name without hyphens. */
const BY_FORMAT: Readonly<Record<string, string>> = {
  bsonobjectid: '507f1f77bcf86cd799439011',
  byte: 'ZXhhbXBsZQ==',
  cidr: '192.0.2.0/24',
  creditcard: '4111111111111111',
  date: '2030-01-02',
  datetime: '2030-01-02T15:04:05Z',
  duration: '1h',
  email: 'someone@example.com',
  hexcolor: '#336699',
  hostname: 'example.com',
  ipv4: '192.0.2.1',
  ipv6: '2001:db8::1',
  isbn: '9780306406157',
  isbn10: '0306406152',
  isbn13: '9780306406157',
  mac: '00:00:5e:00:53:01',
  rgbcolor: 'rgb(51, 102, 153)',
  ssn: '000-12-3456',
  uri: 'https://example.com',
  uuid: UUID,
  uuid3: UUID.replace('-4', '-3'),
  uuid4: UUID,
  uuid5: UUID.replace('-4', '-5'),
};

const BY_NAME: readonly (readonly [RegExp, string])[] = [
  [/(host|dns|domain)(name)?s?$/i, 'example.com'],
  [/(url|uri|server|endpoint)s?$/i, 'https://example.com'],
  [/email(address)?e?s?$/i, 'someone@example.com'],
  [/(ip|address)e?s?$/i, '192.0.2.1'],
  [/(duration|timeout|interval|before)$/i, '1h'],
  [/namespaces?$/i, 'default'],
  [/^(api)?group$/i, 'example.com'],
  [/^kind$/, 'Example'],
  [/protocol$/i, 'HTTP'],
  [/path$/i, '/'],
];

const WORDS = ['example', 'other', 'example.com', 'example.com/example', 'Example', '/', '1', '1s', ''];
const STYLES = [0, 1, 2, 4, 8, 16, 64].flatMap((stretch) => [0, 1, 2].map((pick) => ({ stretch, pick })));
const MAX_LENGTH = 4096;

/** What a value's rules mention is often what they want. */
const quotedIn = (schema: Schema) =>
  (schema['x-kubernetes-validations'] ?? []).flatMap(({ rule }) =>
    [...rule.matchAll(/'([^'\\]*)'|"([^"\\]*)"/g)].map(([, single, double]) => single ?? double ?? ''),
  );

function strings(schema: Schema, name: string): string[] {
  const { format = '', minLength = 0, maxLength = Infinity, pattern } = schema;
  if (schema.$ref === metaRef('MicroTime').$ref) return ['2030-01-02T15:04:05.000000Z'];
  const formatted = getOwn(BY_FORMAT, format.replaceAll('-', ''));
  const named = BY_NAME.filter(([syntax]) => syntax.test(name)).map(([, text]) => text);
  const sized = (word: string) => word.padEnd(Math.min(minLength, MAX_LENGTH), 'x').slice(0, maxLength);
  const quoted = quotedIn(schema).flatMap((text) => [text, `${text}example`, `example${text}`]);
  const matches = pattern === undefined ? () => true : compilePattern(pattern);
  const fits = (text: string) => text.length >= minLength && text.length <= maxLength && matches(text);
  const natural = (formatted ? [formatted] : [...named, ...WORDS.map(sized), ...quoted]).filter(fits);
  if (pattern === undefined || natural.length > 1) return natural;
  return [...natural, ...STYLES.map((style) => samplePattern(pattern, style)).filter(fits)];
}

function numbers(schema: Schema, name: string): Json[] {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum } = schema;
  const [least, most] = [Number(minimum ?? -Infinity), Number(maximum ?? Infinity)];
  const step = Number(schema.multipleOf ?? 1);
  const near = [
    /port$/i.test(name) ? 80 : 1,
    2,
    0,
    10,
    100,
    1000,
    -1,
    least,
    least + step,
    most,
    most - step,
  ];
  const rounded = near.map((number) => Math.ceil(number / step) * step);
  const between = schema.type === 'number' ? [(least + most) / 2] : [];
  const inRange = (number: number) =>
    (exclusiveMinimum ? number > least : number >= least) &&
    (exclusiveMaximum ? number < most : number <= most);
  const exact = [...rounded, ...between].filter((number) => Math.abs(number) <= Number.MAX_SAFE_INTEGER);
  return [...exact.filter(inRange), ...[minimum, maximum].filter((limit) => typeof limit === 'bigint')];
}

export function scalarsFor(schema: Schema, name: string): Json[] {
  if (schema.enum) return [...schema.enum];
  if (schema.type === 'boolean') return [true, false];
  if (schema.type === 'integer' || schema.type === 'number') return numbers(schema, name);
  if (schema.$ref === metaRef('Quantity').$ref || schema['x-kindsmith-canonical']?.includes('quantity'))
    return ['1', '500m', '2Gi'];
  if (schema['x-kubernetes-int-or-string'])
    return [...numbers(schema, name), '50%', ...strings(schema, name)];
  return strings(schema, name);
}
