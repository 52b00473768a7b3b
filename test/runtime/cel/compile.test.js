import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../runtime/cel/compile.js';
import { CompileError, Failure } from '../../../runtime/cel/errors.js';
import { standardFunctions } from '../../../runtime/cel/library/index.js';
import { CostExceeded, Meter } from '../../../runtime/cel/meter.js';
import { readJson } from '../../../runtime/cel/schema-view.js';
import { DYN, INT, objectType, STRING } from '../../../runtime/cel/types.js';

const point = objectType('geo.Point', (name) => (name === 'x' || name === 'y' ? INT : undefined));
const environment = {
  functions: standardFunctions(),
  variables: { n: INT, text: STRING, any: DYN },
  struct: (name) => (name === point.name ? { type: point, build: (fields) => fields } : undefined),
};
const run = (source, any = null) =>
  compile(source, environment).evaluate([1n, 'a'.repeat(10_000), readJson(any)], new Meter());

test('every fault is shown with its line', () => {
  expect(() => run('a &&\n  n.b')).toThrow(
    "ERROR: <input>:1:1: undeclared reference to 'a' (in container '')\n | a &&\n | ^\n" +
      "ERROR: <input>:2:4: type 'int' does not support field selection\n |   n.b\n | ...^",
  );
});

test.each([
  ['n >', "1:4: Syntax error: mismatched input '<EOF>' expecting {'['"],
  ['n 1', "1:3: Syntax error: extraneous input '1' expecting <EOF>"],
  ['(1', "1:3: Syntax error: missing ')' at '<EOF>'"],
  ['n = 1', "1:3: Syntax error: token recognition error at: '= '"],
  ['if', '1:1: reserved identifier: if'],
  ['has(n)', '1:5: invalid argument to has() macro'],
  ['[1].all(1, true)', '1:9: argument must be a simple name'],
  ['n == 1.0', "1:3: found no matching overload for '_==_' applied to '(int, double)'"],
  ['text.size(1)', "found no matching overload for 'size' applied to 'string.(int)'"],
  ["[1, 'a']", "expected type 'int' but found 'string'"],
  ['n.all(x, true)', "expression of type 'int' cannot be range of a comprehension"],
  ['[1].sortBy(x, [x])', "applied to 'list(int).(list(list(int)))'"],
  ["text.matches('(')", 'invalid matches argument'],
  ["duration('x')", 'invalid duration argument'],
  ["'%d'.format(['a'])", 'decimal clause can only be used on integers, was given string'],
  ["'%d'.format([1, 2])", 'too many arguments supplied to string.format (expected 1, got 2)'],
  ['Other{x: 1}', "undeclared reference to 'Other'"],
  ['geo.Point{z: 1}', "undefined field 'z'"],
  ["geo.Point{x: 'a'}", "expected type of field 'x' is 'int' but provided type is 'string'"],
])('%s is refused', (source, message) => {
  expect(() => compile(source, environment)).toThrow(message);
});

test.each([
  ['nesting', `${'('.repeat(5000)}1${')'.repeat(5000)}`, 'recursion limit exceeded'],
  ['a chain of operators', `1${' + 1'.repeat(5000)}`, 'recursion limit exceeded'],
  ['a chain of fields', `any${'.a'.repeat(5000)}`, 'recursion limit exceeded'],
  ['length', `'${'a'.repeat(100_000)}'`, 'size exceeds limit'],
  ['the size of types', `[1]${'.map(x, {x: x})'.repeat(60)}`, 'too complex'],
])('there is a limit on %s', (_, source, message) => {
  expect(() => compile(source, environment)).toThrow(message);
});

test.each([
  '[[], [1]].size() == 2',
  'timestamp(1) != null',
  'geo.Point{x: n, ?y: optional.none()}.x == 1 && !has(geo.Point{?y: optional.none()}.y)',
  '[[1], [2]].all(n, n.all(n, n > 0) && n.size() == 1) && n == 1',
  `${'n == 2 || '.repeat(2000)}n == 1`,
  `!(text + '!').matches('^(a+)+$')`,
])('a valid expression holds (%#)', (source) => {
  expect(run(source)).toBe(true);
});

test('keys that JavaScript inherits are ordinary', () => {
  expect(run('!has(any.constructor) && any.__proto__ == 1', JSON.parse('{"__proto__": 1}'))).toBe(true);
});

test.each([
  'lists.range(9223372036854775807)',
  "text.replace('a', text)",
  "text.split('').join(text)",
  `[text]${'.map(x, x + x)'.repeat(40)}`,
  `[[1]]${'.map(x, x + x)'.repeat(40)}`,
  `[dyn(1)]${'.map(x, dyn([x, x]))'.repeat(60)}.all(x, x == x)`,
  `[dyn(1)]${'.map(x, dyn([x, x]))'.repeat(60)}.flatten(100)`,
  `'%s'.format([dyn(1)]${'.map(x, dyn([x, x]))'.repeat(60)})`,
  'lists.range(2000).all(a, lists.range(2000).all(b, true)) || true',
])('the cost limit stops a heavy expression (%#)', (source) => {
  expect(() => run(source)).toThrow(CostExceeded);
});

test('any arguments to any function give a value or a failure', () => {
  const values = [
    '0',
    '-1',
    '9223372036854775807',
    '1u',
    '0.5',
    "double('nan')",
    "''",
    "'%e é'",
    "'1.2.3'",
    "b'\\xff'",
    'null',
    'true',
    '[]',
    "[dyn('a'), dyn(1)]",
    '[[1]]',
    "{'a': 1}",
    'optional.none()',
    'timestamp(0)',
    "duration('1s')",
    "quantity('1')",
    "url('/')",
    "ip('::1')",
    "cidr('::/0')",
    'int',
  ];
  const overloads = [...standardFunctions().values()].flat().filter(({ name }) => /^[a-z]/.test(name));
  const args = fc.array(fc.constantFrom(...values), { minLength: 4, maxLength: 4 });
  const property = fc.property(
    fc.constantFrom(...overloads),
    args,
    ({ name, isMethod, parameters }, chosen) => {
      const given = chosen.slice(0, parameters.length).map((value) => `dyn(${value})`);
      try {
        return run(`${isMethod ? `${given.shift()}.` : ''}${name}(${given})`) !== undefined;
      } catch (error) {
        return [Failure, CostExceeded, CompileError].some((kind) => error instanceof kind);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
