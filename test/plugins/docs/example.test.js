import { expect, test } from 'vitest';
import { findExample } from '../../../plugins/docs/reference/example/find.js';
import { object } from '../../support/schemas.js';

async function specFor(spec, definitions) {
  const identity = { group: 'shop.example.com', version: 'v1', kind: 'Widget', dialect: 'custom' };
  return (await findExample({ ...identity, definitions, schema: object({ spec }) }))?.spec;
}

const valueFor = async (value) => (await specFor(object({ value }, { required: ['value'] })))?.value;
const rules = (...all) => ({ 'x-kubernetes-validations': all.map((rule) => ({ rule })) });
const text = { type: 'string' };
const integer = { type: 'integer' };

test.each([
  [{ ...text, example: 'mine', default: 'other' }, 'mine'],
  [{ ...text, example: 'wrong', enum: ['right'] }, 'right'],
  [{ ...text, minLength: 9 }, 'examplexx'],
  [{ ...text, format: 'ipv6' }, '2001:db8::1'],
  [{ ...text, ...rules("self.startsWith('sku-')") }, 'sku-'],
  [{ ...integer, minimum: 14, exclusiveMinimum: true, maximum: 30, multipleOf: 7 }, 21],
  [{ ...integer, format: 'int64', minimum: 2n ** 62n }, 2n ** 62n],
  [{ type: 'number', minimum: 0.25, maximum: 0.75 }, 0.5],
  [{ type: 'array', minItems: 2, 'x-kubernetes-list-type': 'set', items: integer }, [1, 2]],
])('finds a value for schema %#', async (schema, expected) => {
  expect(await valueFor(schema)).toEqual(expected);
});

test.each([
  String.raw`^[A-Z]{3}-\d{4}$`,
  String.raw`^v(0|[1-9]\d*)\.(?:\d+)\.\d+(-[a-z]+)?$`,
  String.raw`^arn:aws:iam::[0-9]{12}:role/[\w+=,.@-]+$`,
  String.raw`^#[^\s\]a-z]{2}\$$`,
])('spells out the pattern %s', async (pattern) => {
  expect(await valueFor({ ...text, pattern })).toMatch(new RegExp(pattern));
});

test('searches for values that satisfy rules across fields', async () => {
  const fields = { low: integer, high: integer, file: text, url: text };
  const demands = rules('self.low < self.high', 'has(self.file) != has(self.url)');
  const spec = await specFor(object(fields, { required: ['low', 'high'], ...demands }));
  expect(spec.low).toBeLessThan(spec.high);
  expect('file' in spec).not.toBe('url' in spec);
});

test('takes one branch of a oneOf', async () => {
  const oneOf = [{ required: ['a'] }, { required: ['b'] }];
  expect(Object.keys(await specFor(object({ a: text, b: text }, { oneOf })))).toHaveLength(1);
});

test('gives nothing rather than something wrong', async () => {
  expect(await valueFor({ ...integer, ...rules('self * self == 1522756') })).toBeUndefined();
  expect(await valueFor({ ...text, pattern: '^a$', minLength: 1e9 })).toBeUndefined();
  const endless = object({ next: { $ref: 'a.Loop' } }, { required: ['next'] });
  expect(await specFor({ $ref: 'a.Loop' }, { 'a.Loop': endless })).toBeUndefined();
});
