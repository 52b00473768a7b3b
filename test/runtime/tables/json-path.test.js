import { expect, test } from 'vitest';
import { compileJsonPath } from '../../../runtime/tables/json-path.js';
import { forAll, nestedLists, refusal, textOf } from '../../support/arbitrary-input.js';

const object = {
  list: [1, 2, 3],
  labels: { 'example.com/a': 'x', b: 'y' },
  items: [
    { type: 'A', size: 1, on: true },
    { type: 'B.)', size: 2, on: false, inner: { size: 9 } },
  ],
};

test.each([
  ['.list', [[1, 2, 3]]],
  ['.absent.field', []],
  ['.constructor', []],
  ['.labels.example\\.com/a', ['x']],
  [".labels['example\\.com/a']", ['x']],
  [".labels['b','absent']", ['y']],
  ['.labels.*', ['x', 'y']],
  ['$.list[-1]', [3]],
  ['.list[*]', [1, 2, 3]],
  ['.list[1:]', [2, 3]],
  ['.list[:-1]', [1, 2]],
  ['.list[::2]', [1, 3]],
  ['.list[2, 0]', [3, 1]],
  ['.list[0,3]', []],
  ['.list[1:9]', []],
  ['..size', [1, 2, 9]],
  ['.items[*].inner.size', [9]],
  ['.items[?(@.type=="B.)")].size', [2]],
  [".items[?( @.type != 'A' )].size", [2]],
  ['.items[?(@.on==true)].size', [1]],
  ['.items[?(@.inner)].size', [2]],
  ['.items[?(@.inner.size>@.size)].size', [2]],
  ['.list[?(@<=2)]', [1, 2]],
  ['.list[?(@!="2")]', []],
])('%s finds %j', (path, found) => {
  expect(compileJsonPath(path)(object)).toEqual(found);
});

test.each([
  '.a[',
  '.a]',
  '.a[b]',
  '.a["b"]',
  ".a['b]",
  '.a[?(@.b==1',
  '.a[?(@.b=~"c")]',
  '.a[?(@.b==)]',
  '.a | b',
])('refuses %s, and says where', (path) =>
  expect(() => compileJsonPath(path)).toThrow(/^invalid JSONPath .* at character \d+$/),
);

test('refuses a path long enough to nest without end', () => {
  expect(() => compileJsonPath('[?('.repeat(1e5))).toThrow('at most 2048 characters');
});

test('gives up on a search that multiplies', () => {
  expect(compileJsonPath('[0,0]'.repeat(100))(JSON.parse(nestedLists(200)))).toEqual([]);
});

test('any text is a path or a bad request', () => {
  forAll(textOf([...'.[]*:,-1@\'"\\ ', '.list', '.items', '[?(', ')]', '==', '[0]']), (path) => {
    expect(refusal(() => compileJsonPath(path)(object))?.code ?? 400).toBe(400);
  });
});
