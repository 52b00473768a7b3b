import { expect, test } from 'vitest';
import { compilePattern } from '../../../runtime/schema/pattern.js';

test.each([
  ['[0-9]{2}', 'a12b', 'a1b2'],
  ['^[a-z]+$', 'abc', 'abc\n'],
  ['^(?i)[[:alpha:]]\\p{Greek}\\z', 'Aα', 'Ab'],
  ['^.\\s$', '😀 ', 'a\u00a0'],
  ['^(a+)+$', 'aaaa', `${'a'.repeat(100)}!`],
])('%s is read as RE2', (source, accepted, refused) => {
  expect([accepted, refused].map(compilePattern(source))).toEqual([true, false]);
});

test('bad syntax is named', () => {
  expect(() => compilePattern('(?=a)')).toThrow(
    'error parsing regexp: invalid or unsupported Perl syntax: `(?=`',
  );
});
