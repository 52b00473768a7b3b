import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineKind } from '../../../runtime/kind.js';
import { metaRef } from '../../../runtime/meta/definitions.js';
import { forAll, jsonValue, textOf } from '../../support/arbitrary-input.js';

const formed = (node, ...forms) => ({ ...node, 'x-kindsmith-canonical': forms });

function decoder(dialect, spec, definitions) {
  const schema = { type: 'object', properties: { spec } };
  const kind = defineKind({ group: 'g', version: 'v1', kind: 'K', dialect, schema, definitions });
  return (value) => kind.decode({ spec: structuredClone(value) }).spec;
}

test.each(['custom', 'builtin'])('a second run changes nothing in the %s dialect', (dialect) => {
  const properties = {
    name: formed({ type: 'string' }, 'lower-case', 'trimmed'),
    size: formed({ type: 'string' }, 'quantity', 'trimmed'),
  };
  const list = {
    type: 'array',
    items: { type: 'object', properties },
    'x-kubernetes-list-type': 'map',
    'x-kubernetes-list-map-keys': ['name', 'size'],
  };
  const decode = decoder(dialect, formed(list, 'unique', 'sorted'));
  const short = (tokens) => textOf(tokens).map((text) => text.slice(0, 5));
  const item = fc.record(
    { name: short([...' \taA']), size: short([...' 0124.-mkeE', 'Ki']) },
    { requiredKeys: [] },
  );
  forAll(fc.array(item), (items) => expect(decode(decode(items))).toEqual(decode(items)));
});

test('a second run changes nothing in a value of the wrong type', () => {
  const decode = decoder(
    'custom',
    formed({ type: 'array', items: formed({ type: 'string' }, 'trimmed') }, 'sorted', 'unique'),
  );
  forAll(jsonValue, (value) => expect(decode(decode(value))).toEqual(decode(value)));
});

test('numbers sort by value, and strings by code point', () => {
  const decode = decoder(
    'custom',
    formed({ type: 'array', items: { 'x-kubernetes-int-or-string': true } }, 'sorted'),
  );
  expect(decode(['😀', '\uffff', 'Z', 2n ** 60n, 10, 9])).toEqual([9, 10, 2n ** 60n, 'Z', '\uffff', '😀']);
});

const aliases = {
  'a.Outer': { $ref: 'a.Size' },
  'a.Size': metaRef('Quantity'),
  'a.When': metaRef('MicroTime'),
};
const quantity = decoder('builtin', { $ref: 'a.Outer' }, aliases);

// As kube-apiserver answers.
test.each([
  ...['+1', '001k', '1.', '1.500', '1E3', '1.5e4', '1.Ki', '+11Ti', '+123456789012345678'].map((text) => [
    text,
    text,
  ]),
  ['1.5', '1500m'],
  ['0.123', '123m'],
  ['+1000', '1k'],
  ['1e2', '100'],
  ['+8Ki', '8Ki'],
  ['+111Ti', '111Ti'],
  ['+1234567890123456789', '1234567890123456789'],
  [' 1 ', '1'],
  ['k', '0'],
  [0, '0'],
  [0.1, '100m'],
  [1000, '1k'],
])('a built-in quantity %j is stored as %j', (sent, stored) => expect(quantity(sent)).toBe(stored));

test.each(['', '1 k', '1\t', true, {}])('a built-in quantity %j is refused', (sent) => {
  expect(() => quantity(sent)).toThrow('quantities must match the regular expression');
});

test('an alias of MicroTime keeps microseconds', () => {
  const time = '2020-01-01T00:00:00.000001Z';
  expect(decoder('builtin', { $ref: 'a.When' }, aliases)(time)).toBe(time);
});
