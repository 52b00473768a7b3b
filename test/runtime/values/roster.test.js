import { expect, test } from 'vitest';
import { Roster } from '../../../runtime/values/roster.js';

test('items stay in order of arrival, and each leaves once, also during a visit', () => {
  const roster = new Roster();
  const [a, b, c] = ['a', 'b', 'c'].map((item) => roster.add(item));
  expect([b(), b(), [...roster], roster.size]).toEqual([true, false, ['a', 'c'], 2]);
  a();
  const d = roster.add('d');
  expect(roster.first).toBe('c');
  for (const item of roster) ({ c, d })[item]();
  expect([[...roster], roster.size, roster.first]).toEqual([[], 0, undefined]);
});
