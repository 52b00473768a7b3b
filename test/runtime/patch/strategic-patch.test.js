import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyStrategicPatch, parseStrategicPatch } from '../../../runtime/patch/strategic-patch.js';
import { deepCopy } from '../../../runtime/values/json.js';
import { forAll, refusal, textOf } from '../../support/arbitrary-input.js';
import { array, object, string } from '../model/crds.js';

const keyed = (items, ...keys) =>
  array(items, { 'x-kubernetes-list-type': 'map', 'x-kubernetes-list-map-keys': keys });
const tags = array(string, { 'x-kubernetes-list-type': 'set' });
const schema = object({
  tags,
  parts: keyed(object({ name: string, tags }), 'name'),
  pairs: keyed(object({ name: string, size: string }), 'name', 'size'),
  whole: object({ a: string, b: string }, { 'x-kubernetes-patch-strategy': 'replace' }),
});
const apply = (target, patch, dialect = 'custom') =>
  applyStrategicPatch(deepCopy(target), patch, schema, dialect);
const parts = (names) => [...names].map((name) => ({ name }));

test('sets and lists with one key merge unasked, but only in the custom dialect', () => {
  const target = { tags: ['a'], parts: parts('a'), pairs: parts('a') };
  const patch = { tags: ['b'], parts: parts('b'), pairs: parts('b') };
  expect(apply(target, patch)).toEqual({ tags: ['b', 'a'], parts: parts('ba'), pairs: parts('b') });
  expect(apply(target, patch, 'builtin')).toEqual(patch);
});

test('an object whose strategy is replace is not merged', () => {
  expect(apply({ whole: { a: '1' } }, { whole: { b: '2' } })).toEqual({ whole: { b: '2' } });
});

test('__proto__ is an ordinary key', () => {
  const patched = apply({}, parseStrategicPatch('{"__proto__":{"a":1},"constructor":{"b":null}}'));
  expect(JSON.stringify(patched)).toBe('{"__proto__":{"a":1},"constructor":{}}');
});

test('a long list is merged and reordered', () => {
  const names = Array.from({ length: 20_000 }, (_, index) => `n${index}`);
  const reversed = parts(names.toReversed());
  const patched = apply({ parts: parts(names) }, { parts: reversed, '$setElementOrder/parts': reversed });
  expect(patched.parts.map(({ name }) => name).join()).toBe(names.toReversed().join());
});

test('a patch that goes over one list again and again is refused', () => {
  const target = { parts: [{ name: 'a', tags: Array.from({ length: 10_000 }, (_, index) => `${index}`) }] };
  expect(refusal(() => apply(target, { parts: Array(10_000).fill({ name: 'a', tags: [] }) })).code).toBe(413);
});

test('so is one that goes over a few long items again and again', () => {
  const target = { parts: [{ name: 'a', tags: ['a'.repeat(1e6)] }] };
  expect(refusal(() => apply(target, { parts: Array(10_000).fill({ name: 'a', tags: [] }) })).code).toBe(413);
});

test('any patch fails only with a Status, and can be used again', () => {
  const fields = ['tags', 'parts', 'name', 'whole', '__proto__'];
  const key = fc.constantFrom(
    '$patch',
    '$retainKeys',
    ...fields.flatMap((name) => [name, name, `$setElementOrder/${name}`, `$deleteFromPrimitiveList/${name}`]),
  );
  const { patch } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, 1, 'a', 'replace', 'delete', { name: 'a' }),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('patch'),
    ),
    patch: fc.array(fc.tuple(key, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
  }));
  const target = { tags: ['a', 'b'], parts: [{ name: 'a', tags: ['a'] }], whole: {} };
  forAll(patch, (changes) => {
    const before = JSON.stringify(changes);
    refusal(() => apply(target, changes));
    expect(JSON.stringify(changes)).toBe(before);
  });
  forAll(textOf([...'{}[]:,1', '"$patch"', 'null']), (text) =>
    expect(refusal(() => parseStrategicPatch(text))?.code ?? 400).toBe(400),
  );
});
