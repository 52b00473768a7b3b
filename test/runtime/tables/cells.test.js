import { expect, test } from 'vitest';
import { compileCell } from '../../../runtime/tables/cells.js';

const NOW = Date.parse('2020-03-02T00:00:00Z');

test.each([
  ['string', 3, '3'],
  ['string', 1234567.5, '1.2345675e+06'],
  ['string', null, '<no value>'],
  ['string', undefined, null],
  ['string', { b: [1], a: '<' }, '{"a":"\\u003c","b":[1]}'],
  ['integer', -2.7, -2],
  ['integer', 9007199254740993n, 9007199254740993n],
  ['integer', '1', null],
  ['number', 1.5, 1.5],
  ['boolean', false, false],
  ['boolean', 'true', null],
  ['date', '2020-03-02T01:00:00+02:00', '60m'],
  ['date', '2020-02-30T00:00:00Z', '<invalid>'],
  ['date', '2020-01-01', '<invalid>'],
  ['date', '', '<unknown>'],
  ['date', 1, null],
])('a %s column shows %o as %o', (type, spec, cell) => {
  expect(compileCell({ name: 'A', type, jsonPath: '.spec' })({ spec }, NOW)).toBe(cell);
});

test('a cell shows the first of several values', () => {
  expect(compileCell({ name: 'A', type: 'string', jsonPath: '.spec[*]' })({ spec: ['a', 'b'] }, NOW)).toBe(
    'a',
  );
});

test('a path that does not parse leaves the cell empty', () => {
  expect(compileCell({ name: 'A', type: 'string', jsonPath: '.spec[' })({ spec: ['a'] }, NOW)).toBeNull();
});
