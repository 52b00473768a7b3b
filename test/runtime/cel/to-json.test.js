import { expect, test } from 'vitest';
import { compile } from '../../../runtime/cel/compile.js';
import { attempt } from '../../../runtime/cel/errors.js';
import { standardFunctions } from '../../../runtime/cel/library/index.js';
import { CostExceeded, Meter } from '../../../runtime/cel/meter.js';
import { toJson } from '../../../runtime/cel/to-json.js';

function jsonOf(source) {
  const program = compile(source, { functions: standardFunctions(), variables: {}, mixedLiterals: true });
  return toJson(program.evaluate([], new Meter()), new Meter());
}

test('values take their JSON forms, and integers keep 64 bits', () => {
  const json = jsonOf('[1, 2u, 0.5, 9007199254740993, null, b"abc", duration("1m"), timestamp(0)]');
  expect(json).toEqual([1, 2, 0.5, 9007199254740993n, null, 'YWJj', '60s', '1970-01-01T00:00:00Z']);
});

test('__proto__ is an ordinary key', () => {
  expect(Object.entries(jsonOf('{"__proto__": {"a": 1}}'))).toEqual([['__proto__', { a: 1 }]]);
});

test.each(['{1: 2}', '1.0 / 0.0', 'optional.none()'])('%s has no JSON form', (source) => {
  expect(attempt(() => jsonOf(source)).message).toMatch(/has no JSON form$/);
});

test('a cheap value that repeats its parts meets the cost limit', () => {
  expect(() => jsonOf(`["${'x'.repeat(10_000)}"]${'.map(a, [a, a, a, a])'.repeat(15)}`)).toThrow(
    CostExceeded,
  );
});
