import { expect, test } from 'vitest';
import {
  addQuantities,
  compareQuantities,
  parseQuantity,
  printQuantity,
} from '../../../runtime/values/quantity.js';

test.each([
  ['0.5', '500m'],
  ['1000', '1k'],
  ['1024', '1024'],
  ['1.5Gi', '1536Mi'],
  ['1024Ki', '1Mi'],
  ['0.5Ki', '512'],
  ['1.1Ki', '1126400m'],
  ['0.12e6', '120e3'],
  ['-0', '0'],
  ['0.1n', '1n'],
  ['-0.1n', '-1n'],
  ['100Ei', '9223372036854775807'],
])('%s is canonically %s', (text, canonical) => {
  expect(printQuantity(parseQuantity(text))).toBe(canonical);
});

test.each(['', '1K', '1GB', '1.1.1', '1 ', '1e999999999', '1'.repeat(2000)])(
  'bad text is refused (%#)',
  (text) => {
    expect(() => parseQuantity(text)).toThrow(SyntaxError);
  },
);

test('sums are exact, and keep the notation of the first term', () => {
  const sum = (a, b) => addQuantities(parseQuantity(a), parseQuantity(b));
  expect(compareQuantities(sum('0.1', '200m'), parseQuantity('0.3'))).toBe(0);
  expect(compareQuantities(sum('1E', '1n'), parseQuantity('1E'))).toBe(1);
  expect(printQuantity(sum('1Ki', '1024'))).toBe('2Ki');
});
