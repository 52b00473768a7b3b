import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildModel } from '../../../runtime/model/from-crd.js';
import { moveFromStored, moveToStored } from '../../../runtime/schema/moves.js';
import { crd, object } from '../../support/schemas.js';

const text = { type: 'string' };
const storedAs = (path, schema = text) => ({ ...schema, 'x-kindsmith-stored-as': path });
const list = (items) => ({ type: 'array', items });

function build(stored, other, definitions = {}) {
  const versions = {
    v1: { properties: { spec: object(stored) } },
    v2: { properties: { spec: object(other) } },
  };
  return buildModel(crd('Widget', versions), definitions);
}

function toStored(stored, other, spec) {
  const { model, problems } = build(stored, other);
  expect(problems).toEqual([]);
  const value = structuredClone({ spec });
  moveToStored(value, model.versions[1].moves);
  const back = structuredClone(value);
  moveFromStored(back, model.versions[1].moves);
  expect(back).toEqual({ spec });
  return value.spec;
}

describe('a declared move, there and back,', () => {
  test('renames a field, and lets two swap names', () => {
    const other = { a: storedAs('b'), b: storedAs('a'), c: storedAs('d') };
    expect(toStored({ a: text, b: text, d: text }, other, { a: '1', c: '3' })).toEqual({ b: '1', d: '3' });
  });

  test('takes a field into an object or out of one, which it makes and removes', () => {
    const other = { colour: storedAs('paint.colour'), box: object({ size: storedAs('.spec.size') }) };
    const spec = toStored({ paint: object({ colour: text }), size: text }, other, {
      colour: 'red',
      box: { size: 'L' },
    });
    expect(spec).toEqual({ paint: { colour: 'red' }, size: 'L' });
  });

  test('works in each item of a list and each value of a map that moves itself', () => {
    const [item, other] = [object({ count: text }), object({ qty: storedAs('count') })];
    const map = (additionalProperties) => ({ type: 'object', additionalProperties });
    const spec = { bits: [{ qty: '1' }, {}], bins: { x: { qty: '2' } } };
    expect(
      toStored(
        { parts: list(item), bins: map(item) },
        { bits: storedAs('parts', list(other)), bins: map(other) },
        spec,
      ),
    ).toEqual({
      parts: [{ count: '1' }, {}],
      bins: { x: { count: '2' } },
    });
  });
});

/** A schema of objects with these leaves, each a path and its node. */
function tree(leaves) {
  const names = [...new Set(leaves.map(([[first]]) => first))];
  return Object.fromEntries(
    names.map((name) => {
      const below = leaves.filter(([[first]]) => first === name).map(([path, node]) => [path.slice(1), node]);
      return [name, below[0][0].length === 0 ? below[0][1] : object(tree(below))];
    }),
  );
}

test('any rearrangement of fields round-trips, from either version', () => {
  const path = fc.tuple(
    fc.array(fc.constantFrom('a', 'b', '__proto__'), { maxLength: 2 }),
    fc.constantFrom('x', 'y', 'z'),
  );
  const paths = fc.uniqueArray(
    path.map(([parents, leaf]) => [...parents, leaf]),
    { minLength: 6, maxLength: 6, selector: String },
  );
  const values = fc.array(fc.option(fc.string(), { nil: undefined }), { minLength: 6, maxLength: 6 });
  const valueOf = (node) =>
    node.type === 'object'
      ? Object.fromEntries(Object.entries(node.properties).map(([name, child]) => [name, valueOf(child)]))
      : node.value;
  const filled = (where, given) =>
    valueOf(
      object(
        tree(
          where.flatMap((at, index) => (given[index] === undefined ? [] : [[at, { value: given[index] }]])),
        ),
      ),
    );

  fc.assert(
    fc.property(paths, paths, values, (own, stored, given) => {
      const other = tree(own.map((at, index) => [at, storedAs(`.spec.${stored[index].join('.')}`)]));
      expect(toStored(tree(stored.map((at) => [at, text])), other, filled(own, given))).toEqual(
        filled(stored, given),
      );
    }),
    { seed: 4, numRuns: 300 },
  );
});

test.each([
  [
    'to a field that is not there',
    { colour: text },
    { color: storedAs('colur') },
    'the storage version has no field spec.colur',
  ],
  [
    'to another type',
    { size: { type: 'integer' } },
    { big: storedAs('size') },
    'spec.size is of type integer',
  ],
  [
    'onto a field that stays',
    { a: text },
    { a: text, b: storedAs('a') },
    'spec.a is stored in the same place',
  ],
  ['onto another move', { a: text }, { b: storedAs('a'), c: storedAs('a') }, 'is stored in the same place'],
  ['into metadata', {}, { a: storedAs('.metadata.name') }, 'are the same in every version'],
  ['in the storage version', { a: storedAs('b') }, { b: text }, 'keeps its fields where they are'],
  ['of list items', { a: list(text) }, { a: list(storedAs('b')) }, 'only a property can move'],
  ['inside a recursive definition', {}, { a: { $ref: 'x.Tree' } }, 'recursive definition'],
])('a move %s is refused', (_, stored, other, message) => {
  const { model, problems } = build(stored, other, {
    'x.Tree': object({ name: storedAs('title'), next: { $ref: 'x.Tree' } }),
  });
  expect(model).toBeUndefined();
  expect(problems.map(({ error }) => error.message).join('\n')).toContain(message);
  expect(problems.every(({ path }) => path.at(-1) === 'x-kindsmith-stored-as')).toBe(true);
});
