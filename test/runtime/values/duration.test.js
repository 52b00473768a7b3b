import { expect, test } from 'vitest';
import { HOUR, parseDuration, parseLooseDuration } from '../../../runtime/values/duration.js';

test.each([
  ['0', 0n],
  ['1.5h30m', 2n * HOUR],
  ['-.5us', -500n],
  ['9223372036854775807ns', 2n ** 63n - 1n],
])('%s is counted to the nanosecond', (text, nanoseconds) => {
  expect(parseDuration(text)).toBe(nanoseconds);
});

test.each(['', '1', '.s', '1d', '1s ', '9223372036854775808ns'])('"%s" is no duration for Go', (text) => {
  expect(parseDuration(text)).toBeUndefined();
});

test('the loose form takes days and words', () => {
  expect(parseLooseDuration('1d and 2 hours')).toBe(26n * HOUR);
  expect(parseLooseDuration('2 apples')).toBeUndefined();
});
