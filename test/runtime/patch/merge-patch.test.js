import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyMergePatch, parseMergePatch } from '../../../runtime/patch/merge-patch.js';
import { deepCopy, deepEqual, deepFreeze } from '../../../runtime/values/json.js';
import { forAll, jsonObject, refusal, textOf } from '../../support/arbitrary-input.js';

test.each([
  ['merges objects', { a: { b: 1 } }, { a: { c: 2 } }, { a: { b: 1, c: 2 } }],
  ['deletes with null, and leaves stored nulls', { a: 1, b: null }, { a: null, c: null }, { b: null }],
  ['replaces lists whole', { a: [1, 2] }, { a: [3] }, { a: [3] }],
  ['drops null members of a new object', { a: 1 }, { a: { b: null } }, { a: {} }],
  ['drops null members inside a new list', {}, { a: [null, { b: null }] }, { a: [null, {}] }],
  ['keeps them where the list replaces an object', { a: {} }, { a: [{ b: null }] }, { a: [{ b: null }] }],
])('%s', (_, target, patch, result) => {
  expect(applyMergePatch(target, patch)).toEqual(result);
});

test('takes __proto__ for an ordinary key', () => {
  const text = '{"__proto__":{"a":1},"constructor":{"b":2}}';
  expect(JSON.stringify(applyMergePatch({}, parseMergePatch(text)))).toBe(text);
  expect({}.a).toBeUndefined();
});

test('shares nothing with the patch', () => {
  const patch = { a: { list: [[1]] }, b: [[1]] };
  const result = applyMergePatch({ b: {} }, patch);
  result.a.list[0].push(2);
  result.b[0].push(2);
  expect(patch).toEqual({ a: { list: [[1]] }, b: [[1]] });
});

test('gives the same result when a patch is used again', () => {
  forAll(fc.tuple(jsonObject, jsonObject.map(deepFreeze)), ([target, patch]) => {
    expect(deepEqual(applyMergePatch(deepCopy(target), patch), applyMergePatch(target, patch))).toBe(true);
  });
});

test.each([
  ['', 'error decoding patch: unexpected end of JSON input'],
  ['[]', 'error decoding patch: json: cannot unmarshal array into Go value of type map[string]interface {}'],
  ['null', 'Invalid JSON Patch'],
])('refuses %j', (text, message) => {
  expect(refusal(() => parseMergePatch(text))).toMatchObject({ code: 400, message });
});

test('any text is a patch or a bad request', () => {
  forAll(textOf([...'{}[]:,1', '"a"', 'null']), (text) =>
    expect(refusal(() => applyMergePatch({ a: {} }, parseMergePatch(text)))?.code ?? 400).toBe(400),
  );
});
