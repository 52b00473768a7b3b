import { expect, test } from 'vitest';
import { parseFieldSelector } from '../../../runtime/selectors/fields.js';
import { forAll, refusal, textOf } from '../../support/arbitrary-input.js';

const soup = textOf([...'ab.,,==!\\ ']);

test('reads each operator, and skips empty terms', () => {
  expect(parseFieldSelector('')).toEqual([]);
  expect(parseFieldSelector('a=1,,b==,c!=!,=')).toEqual([
    { field: 'a', negated: false, value: '1' },
    { field: 'b', negated: false, value: '' },
    { field: 'c', negated: true, value: '!' },
  ]);
});

test('any value can be escaped', () => {
  forAll(soup, (value) => {
    expect(parseFieldSelector(`a=${value.replace(/[\\,=]/g, '\\$&')}`)).toEqual([
      { field: 'a', negated: false, value },
    ]);
  });
});

test.each([
  ['z,b', "invalid selector: 'z,b'; can't understand 'b'"],
  ['a=b=c', 'invalid field selector: unescaped character in value: 61'],
  ['a=\\b', 'invalid field selector: invalid escape sequence: \\b'],
  ['a=b\\', 'invalid field selector: invalid escape sequence: \\'],
])('%j is refused in the words of Kubernetes', (text, message) => {
  expect(refusal(() => parseFieldSelector(text))).toMatchObject({ code: 400, message });
});

test('any text is a selector or a bad request', () => {
  forAll(soup, (text) => expect(refusal(() => parseFieldSelector(text))?.code ?? 400).toBe(400));
});
