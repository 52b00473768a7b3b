import { expect, test } from 'vitest';
import { mediaTypeOf, parseAccept } from '../../../runtime/negotiation/accept.js';
import { forAll, textOf } from '../../support/arbitrary-input.js';

test.each([
  ['', ''],
  ['a/b, c/d', 'a/b c/d'],
  ['a/b;q=0.5, c/d', 'c/d a/b'],
  ['a/b;q=0, c/d;q=x, e/f;q=0.1', 'e/f a/b c/d'],
  ['*, a/*, a/b', 'a/b a/* */*'],
  ['*/*, a/b;q=0.9', 'a/b */*'],
  ['a/b;q=0.5, */*;q=0.9', '*/* a/b'],
  ['junk, a/b/c, A / B', 'a/b'],
])('%j ranks as %j', (header, order) => {
  expect(
    parseAccept(header)
      .map(({ type }) => type)
      .join(' '),
  ).toBe(order);
});

test('keeps parameters other than q', () => {
  expect(parseAccept('application/json; as = Table;v=v1;q=0.9;flag')).toEqual([
    { type: 'application/json', parameters: { as: 'Table', v: 'v1' } },
  ]);
});

test('reads only the first 64 ranges', () => {
  expect(parseAccept('a/b,'.repeat(10_000))).toHaveLength(64);
});

test('any header gives well-formed ranges', () => {
  forAll(textOf([...'a/*,;= 1', 'q=', '__proto__']), (header) => {
    for (const { type } of parseAccept(header)) expect(type.split('/')).toHaveLength(2);
  });
});

test('a content type loses its case and its parameters', () => {
  expect(mediaTypeOf(' Application/JSON ; charset=utf-8')).toBe('application/json');
  expect(mediaTypeOf(undefined)).toBe('');
});
