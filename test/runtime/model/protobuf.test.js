import { expect, test } from 'vitest';
import { formatDiagnostic } from '../../../generator/diagnostics.js';
import { readProject } from '../../../generator/read/project.js';
import { metaRef } from '../../../runtime/meta/definitions.js';
import { buildModel } from '../../../runtime/model/from-crd.js';
import { testProject } from '../../support/project.js';
import { array, object, string, withRoot, withSpec } from './crds.js';

const OPEN = { 'x-kubernetes-preserve-unknown-fields': true };
const at = (number, node = string) => ({ ...node, 'x-kindsmith-protobuf': number });
const withFields = (fields) => withSpec(at(2, object(fields)));

test.each([
  ['a number out of range', withFields({ a: at(0) }), 'must be from 1 to'],
  ['a reserved number', withFields({ a: at([1, 19_000]) }), 'which protobuf reserves'],
  ['a number used twice', withFields({ a: at(1), b: at(1) }), 'is taken by a'],
  ['the number of an inline message', withFields({ a: at([1, 1]), b: at(1) }), 'is taken by a'],
  ['an inline message in a field', withFields({ a: at(1), b: at([1, 1]) }), 'is taken by a'],
  ['the number of metadata', withSpec(at(1)), 'is taken by metadata'],
  ['a field without a number', withFields({ a: at(1, array(object({ b: string }))) }), 'needs one'],
  ['a null', withFields({ a: at(1, { ...string, nullable: true }) }), 'cannot carry null'],
  ['an open root', withRoot(object({ a: at(2) }, OPEN)), 'cannot carry fields at the root'],
  [
    'alternatives of one type',
    withFields({ a: at(1, { ...OPEN, anyOf: [at(1), at(2)] }) }),
    'type of its own',
  ],
])('%s is refused', (_, document, message) => {
  const messages = buildModel(document, {}).problems.map(({ error }) => error.message);
  expect(messages).toEqual([expect.stringContaining(message)]);
});

test('inline messages, shared types, alternatives and open objects are accepted', () => {
  const document = withFields({
    a: at([1, 1], metaRef('Quantity')),
    b: at([1, 2], array(metaRef('Condition'))),
    c: at(2, object({ unnumbered: string }, OPEN)),
    d: at(3, { ...OPEN, anyOf: [at(1), at(2, array(string))] }),
  });
  const { model, problems } = buildModel(document, {});
  expect(problems).toEqual([]);
  expect(model.versions[0].protobuf).toBe(true);
});

test('the numbers of a shared type ask nothing of a kind that has none', () => {
  const { model } = buildModel(withSpec(object({ a: metaRef('Condition') })), {});
  expect(model.versions[0].protobuf).toBeUndefined();
});

test('a fault is reported with its file and line', () => {
  const text = JSON.stringify(withFields({ a: at(7), b: at(7) }), null, 2);
  const line = text.split('\n').findLastIndex((each) => each.endsWith(': 7')) + 1;
  const { diagnostics } = readProject(testProject({ 'schemas/a.json': text }).root);
  expect(diagnostics.map(formatDiagnostic)).toEqual([expect.stringContaining(`schemas/a.json:${line}:`)]);
});
