import { expect, test } from 'vitest';
import { defineKind } from '../../../runtime/kind.js';

const rules = (...all) => ({ 'x-kubernetes-validations': all.map((rule) => ({ rule })) });
const kindOf = (spec, definitions) =>
  defineKind({
    group: 'a.test',
    version: 'v1',
    kind: 'A',
    dialect: 'custom',
    definitions,
    schema: { type: 'object', properties: { spec } },
  });

async function faults(kind, spec, old) {
  const check = await kind.rules();
  return check({ spec }, old && { spec: old }, []).errors.map(({ field, message }) => `${field}: ${message}`);
}

test('a kind without rules has no check to load', () => {
  expect(kindOf({ type: 'object' }).rules()).toBeUndefined();
});

test('the rules of a recursive definition hold at every depth', async () => {
  const properties = { n: { type: 'integer' }, children: { type: 'array', items: { $ref: 'Tree' } } };
  const rule = 'self.?children.orValue([]).all(child, child.n < self.n)';
  const kind = kindOf({ $ref: 'Tree' }, { Tree: { type: 'object', properties, ...rules(rule) } });
  const tree = (n) => ({ n: 3, children: [{ n: 2, children: [{ n }] }] });
  expect(await faults(kind, tree(1))).toEqual([]);
  expect(await faults(kind, tree(2))).toEqual([`spec.children[0]: Invalid value: failed rule: ${rule}`]);
});

test('a list may hold itself', async () => {
  const kind = kindOf(
    { $ref: 'Nest' },
    { Nest: { type: 'array', items: { $ref: 'Nest' }, ...rules('self.size() < 2') } },
  );
  expect(await faults(kind, [[[], []]])).toEqual(['spec[0]: Invalid value: failed rule: self.size() < 2']);
});

test('what no rule reads is not touched', async () => {
  const kind = kindOf({
    type: 'object',
    properties: { n: { type: 'integer' }, rest: { type: 'object' } },
    ...rules('self.n == 1'),
  });
  const spec = {
    n: 1,
    get rest() {
      throw new Error('it was read');
    },
  };
  expect(await faults(kind, spec)).toEqual([]);
});

test('an old value of another type is a fault, not a crash', async () => {
  expect(await faults(kindOf({ type: 'integer', ...rules('self >= oldSelf') }), 1, 'one')).toEqual([
    'spec: Invalid value: "integer": invalid data, expected int evaluating rule: self >= oldSelf',
  ]);
});
