import { expect, test } from 'vitest';
import { formatAge } from '../../../runtime/tables/age.js';

const HOUR = 3600;
const DAY = 24 * HOUR;

test.each([
  [-2, '<invalid>'],
  [-1.5, '0s'],
  [119.9, '119s'],
  [120, '2m'],
  [599, '9m59s'],
  [601, '10m'],
  [3 * HOUR - 1, '179m'],
  [3 * HOUR + 60, '3h1m'],
  [8 * HOUR + 60, '8h'],
  [2 * DAY + HOUR, '2d1h'],
  [8 * DAY + HOUR, '8d'],
  [729 * DAY, '729d'],
  [731 * DAY, '2y1d'],
  [2921 * DAY, '8y'],
])('%d seconds are %s', (seconds, age) => {
  expect(formatAge(seconds * 1000)).toBe(age);
});
