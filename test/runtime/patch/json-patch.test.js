import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printJson } from '../../../runtime/codecs/json.js';
import { applyJsonPatch, parseJsonPatch } from '../../../runtime/patch/json-patch.js';
import { deepFreeze } from '../../../runtime/values/json.js';
import { forAll, jsonValue, nestedLists, refusal, textOf } from '../../support/arbitrary-input.js';

const start = () => ({ a: 1, list: [1, 2, 3], map: { x: {} } });
const apply = (operations, target = start()) =>
  applyJsonPatch(target, deepFreeze(parseJsonPatch(printJson(operations))));

test.each([
  [{ op: 'add', path: '/b~1c~01', value: 2 }, { 'b/c~1': 2 }],
  [{ op: 'add', path: '/b' }, { b: null }],
  [{ op: 'add', path: '/list/1', value: 9 }, { list: [1, 9, 2, 3] }],
  [{ op: 'add', path: '/list/-', value: 9 }, { list: [1, 2, 3, 9] }],
  [{ op: 'add', path: '/list/-1', value: 9 }, { list: [1, 2, 3, 9] }],
  [{ op: 'remove', path: '/list/-1' }, { list: [1, 2] }],
  [{ op: 'remove', path: '/map/x' }, { map: {} }],
  [{ op: 'replace', path: '/list/-3', value: 9 }, { list: [9, 2, 3] }],
  [{ op: 'replace', path: '/absent', value: 9 }, { absent: 9 }],
  [{ op: 'replace', path: '', value: { ...start(), a: 2 } }, { a: 2 }],
  [{ op: 'move', from: '/list/0', path: '/list/2' }, { list: [2, 3, 1] }],
  [{ op: 'copy', from: '/map', path: '/map/x' }, { map: { x: { x: {} } } }],
  [{ op: 'copy', from: '/absent', path: '/a' }, { a: null }],
  [{ op: 'test', path: '/list', value: [1, 2, 3] }, {}],
  [{ op: 'test', path: '/absent', value: null }, {}],
])('applies %j', (operation, changes) => {
  expect(apply([operation])).toEqual({ ...start(), ...changes });
});

test.each([
  { op: 'add', path: '/absent/b' },
  { op: 'add', path: '/list/4' },
  { op: 'add', path: '/list/length' },
  { op: 'add', path: '/__proto__/b' },
  { op: 'add', path: '', value: {} },
  { op: 'remove', path: '/constructor' },
  { op: 'remove', path: '/list/-' },
  { op: 'replace', path: '/list/-4' },
  { op: 'move', from: '/map', path: '/map/x/y' },
  { op: 'copy', path: '/b' },
  { op: 'test', path: '/a', value: '1' },
  { op: 'test', path: '/list/3', value: null },
  { op: 'merge', path: '/a' },
  null,
])('rejects %j', (operation) => {
  const message = 'the server rejected our request due to an error in our request';
  expect(refusal(() => apply([operation]))).toMatchObject({ code: 422, message, details: {} });
});

test.each([
  ['{}', 'object into Go value of type []handlers.jsonPatchOp'],
  ['[1]', 'number into Go value of type handlers.jsonPatchOp'],
  ['[{"path":true}]', 'bool into Go struct field jsonPatchOp.path of type string'],
])('cannot decode %s', (text, message) => {
  expect(() => parseJsonPatch(text)).toThrow(`error decoding patch: json: cannot unmarshal ${message}`);
});

test('later operations do not reach into the patch', () => {
  const operations = [
    { op: 'add', path: '/b', value: [] },
    { op: 'replace', path: '/a', value: [] },
    { op: 'move', from: '/a', path: '/b/0' },
    { op: 'add', path: '/b/0/0', value: 1 },
  ];
  expect(apply(operations).b).toEqual([[1]]);
});

test('allows ten thousand operations', () => {
  const operations = (count) => Array(count).fill({ op: 'test', path: '/a', value: 1 });
  expect(apply(operations(10_000))).toEqual(start());
  expect(refusal(() => apply(operations(10_001))).code).toBe(413);
});

test('bounds growth through copies', () => {
  const doublings = Array.from({ length: 60 }, (_, n) => ({ op: 'copy', from: '/map', path: `/map/${n}` }));
  expect(refusal(() => apply(doublings)).code).toBe(422);
});

test('bounds the work of shifting a long list', () => {
  const inserts = Array(1000).fill({ op: 'add', path: '/list/0', value: 1 });
  expect(refusal(() => apply(inserts, { list: Array(500_000).fill(1) })).code).toBe(413);
});

test('keeps the result within 500 levels', () => {
  const wrap = [
    { op: 'add', path: '/b', value: JSON.parse(nestedLists(400)) },
    { op: 'move', from: '/a', path: `/b${'/0'.repeat(400)}` },
    { op: 'move', from: '/b', path: '/a' },
  ];
  const deep = Array(100).fill(wrap).flat();
  expect(() => apply(deep)).toThrow('exceeded max depth of 500');
  expect(() => apply([...deep, { op: 'copy', from: '/a', path: '/b' }])).toThrow('exceeded max depth of 500');
});

test('any patch applies or is rejected', () => {
  const token = fc.constantFrom('/a', '/list', '/map', '/x', '/0', '/-', '/-1', '/__proto__', '/');
  const pointer = fc.array(token, { maxLength: 2 }).map((tokens) => tokens.join(''));
  const op = fc.constantFrom('add', 'remove', 'replace', 'move', 'copy', 'test');
  forAll(
    fc.array(fc.record({ op, path: pointer, from: pointer, value: jsonValue }), { maxLength: 3 }),
    (patch) => {
      expect(refusal(() => printJson(apply(patch)))?.code ?? 422).toBe(422);
    },
  );
});

test('any text, and operations of any shape, fail only with a Status', () => {
  const member = (...usual) => fc.oneof(fc.constantFrom(...usual), jsonValue);
  const pointer = member('', '/a', '/a/0', '/a/-', '/~');
  const op = member('add', 'remove', 'replace', 'move', 'copy', 'test');
  const operation = fc.record({ op, path: pointer, from: pointer, value: jsonValue }, { requiredKeys: [] });
  const shaped = fc.array(fc.oneof(operation, jsonValue), { maxLength: 2 }).map((patch) => printJson(patch));
  forAll(fc.oneof(shaped, textOf([...'{}[]:,1', '"op"', 'null'])), (text) => {
    const error = refusal(() => applyJsonPatch({ a: [1] }, parseJsonPatch(text)));
    expect([undefined, 400, 422]).toContain(error?.code);
  });
});
