import { expect, test } from 'vitest';
import { matchesLabels, parseLabelSelector } from '../../../runtime/selectors/labels.js';
import { forAll, refusal, textOf } from '../../support/arbitrary-input.js';

const OBJECTS = Object.entries({
  none: undefined,
  empty: { a: '' },
  b: { a: 'b' },
  two: { a: '2', in: 'in' },
});

test.each([
  [' ', 'none empty b two'],
  ['a', 'empty b two'],
  ['! a', 'none'],
  ['a=', 'empty'],
  ['a == b', 'b'],
  ['a!=b', 'none empty two'],
  ['a in (b,2)', 'b two'],
  ['a in (b,)', 'empty b'],
  ['a notin()', 'none b two'],
  ['a>1', 'two'],
  ['a<2', ''],
  ['a<9223372036854775807', 'two'],
  ['a,in in (in)', 'two'],
  ['constructor', ''],
])('%j selects %j', (text, names) => {
  const selected = OBJECTS.filter(([, labels]) => matchesLabels(parseLabelSelector(text), labels));
  expect(selected.map(([name]) => name).join(' ')).toBe(names);
});

test.each([
  ['=a', "found '=', expected: !, identifier, or 'end of string'"],
  ['a,', "found '', expected: identifier after ','"],
  ['!a=b', "found '=', expected: ',' or 'end of string'"],
  ['a b', "unable to parse requirement: found 'b', expected: in, notin, =, ==, !=, gt, lt"],
  ['a>=1', "found '=', expected: identifier"],
  ['a in b', "found 'b' expected: '('"],
  ['a in (b', "found '', expected: ',' or ')'"],
  ['a in (b,=)', "found '=', expected: ',', or identifier"],
  ['-a', '<nil>: Invalid value: "-a": name part must'],
  ['a=-b', 'values[0][a]: Invalid value: "-b": a valid label must'],
  ['a>b', `values[0]: Invalid value: "b": for 'Gt', 'Lt' operators, the value must be an integer`],
])('%j is refused in the words of Kubernetes', (text, message) => {
  expect(() => parseLabelSelector(text)).toThrow(message);
});

test('any text is a selector or a bad request', () => {
  forAll(textOf([...'aa1,,()!=<> ', ' in ', ' notin (', 'toString']), (text) => {
    expect(refusal(() => matchesLabels(parseLabelSelector(text), { a: '1' }))?.code ?? 400).toBe(400);
  });
});
