import { expect, test } from 'vitest';
import { didYouMean } from '../../../runtime/errors/suggest.js';

const WORDS = ['type', 'minimum', 'maximum', 'minLength'];

test.each([
  ['tpye', 'type'],
  ['maximun', 'maximum'],
  ['MINLENGTH', 'minLength'],
])('suggests the nearest word for %s', (word, nearest) => {
  expect(didYouMean(word, WORDS)).toBe(`Did you mean "${nearest}"?`);
});

test('suggests nothing when no word is near', () => {
  expect(didYouMean('name', WORDS)).toBeUndefined();
});
