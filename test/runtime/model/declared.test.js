import { expect, test } from 'vitest';
import { buildModel } from '../../../runtime/model/from-crd.js';
import { array, crd, integer, object, string, withRoot, withSpec, withVersion } from './crds.js';

const fixed = (node) => ({ ...node, 'x-kindsmith-immutable': true });
const formed = (node, ...forms) => ({ ...node, 'x-kindsmith-canonical': forms });
const conditions = { 'x-kindsmith-conditions': true };

test.each([
  ['inside a list whose items have no keys', withSpec(array(object({ id: fixed(string) })))],
  ['at the root', withRoot(fixed(object({})))],
  ['in allOf', withSpec({ ...string, allOf: [fixed({})] })],
  ['kind or metadata', withRoot(object({ metadata: object({ name: formed(string, 'trimmed') }) }))],
  [
    'of an action',
    withVersion({ 'x-kindsmith-actions': [{ name: 'go', request: object({ id: fixed(string) }) }] }),
  ],
  ['only to a list', withSpec(formed(string, 'sorted'))],
  ['only to a string', withSpec(formed(integer, 'trimmed'))],
  ['scalars or have keys', withSpec(formed(array(object({})), 'sorted'))],
  ['1M into 1m', withSpec(formed(string, 'quantity', 'lower-case'))],
  ['must be in canonical form', withSpec(formed({ ...string, enum: ['Red'] }, 'lower-case'))],
  ['must be in canonical form', withSpec(array(formed(string, 'trimmed'), { default: [' a'] }))],
  ['must be array', withSpec({ ...string, ...conditions })],
  ['the standard Condition', withSpec(array(string, conditions))],
  ['whole seconds', crd({ 'x-kindsmith-ttl': '1500ms' })],
  ['whole seconds', crd({ 'x-kindsmith-ttl': 60 })],
  ['stores nothing', crd({ 'x-kindsmith-ttl': '1h', 'x-kindsmith-virtual': true })],
])('a misplaced key is an error: %s', (message, document) => {
  const { model, problems } = buildModel(document, {});
  expect(model).toBeUndefined();
  expect(problems.map(({ error }) => error.message)).toEqual([expect.stringContaining(message)]);
});

test('inside an immutable list, items need no keys', () => {
  expect(buildModel(withSpec(fixed(array(object({ id: fixed(string) })))), {}).problems).toEqual([]);
});
