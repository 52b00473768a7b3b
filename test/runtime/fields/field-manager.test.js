import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { printJson } from '../../../runtime/codecs/json.js';
import { StatusError } from '../../../runtime/errors/status-error.js';
import { allFields } from '../../../runtime/fields/compare.js';
import { undoIdleTimes } from '../../../runtime/fields/entries.js';
import { FieldManager } from '../../../runtime/fields/field-manager.js';
import { difference } from '../../../runtime/fields/field-set.js';
import { shapeOf } from '../../../runtime/fields/shape.js';
import { defineKind } from '../../../runtime/kind.js';
import { defineVersions } from '../../../runtime/registry/versions.js';
import { deepCopy, deepFreeze } from '../../../runtime/values/json.js';
import { jsonObject, jsonValue } from '../../support/arbitrary-input.js';

const string = { type: 'string' };
const object = (properties, more) => ({ type: 'object', properties, ...more });
const kindOf = (spec) =>
  defineKind({
    group: 'shop.test',
    version: 'v1',
    kind: 'Widget',
    listKind: 'WidgetList',
    dialect: 'custom',
    fingerprint: '',
    schema: object({ spec }),
  });

const kind = kindOf(
  object({
    image: string,
    args: { type: 'array', items: string },
    zones: { type: 'array', items: string, 'x-kubernetes-list-type': 'set' },
    env: {
      type: 'array',
      items: object({ name: string, value: string }),
      'x-kubernetes-list-type': 'map',
      'x-kubernetes-list-map-keys': ['name'],
    },
    settings: { type: 'object', additionalProperties: string },
    config: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true },
  }),
);

/** Each reading of its clock is a second later. */
function managerOf(kind) {
  let time = 0;
  return new FieldManager({
    kind,
    versions: defineVersions({ stored: kind }),
    subresource: '',
    now: () => (time += 1000),
  });
}

const widget = (spec, metadata) => ({
  apiVersion: 'shop.test/v1',
  kind: 'Widget',
  metadata: { name: 'a', ...metadata },
  spec,
});
const ownersOf = ({ metadata }) =>
  Object.fromEntries(metadata.managedFields.map(({ manager, fieldsV1 }) => [manager, fieldsV1['f:spec']]));

describe('in any sequence of writes', () => {
  const fields = managerOf(kind);
  const word = fc.constantFrom('a', 'b', '__proto__', 'constructor');
  const some = (members) => fc.record(members, { requiredKeys: [], noNullPrototype: true });
  const variable = fc.record({ name: word, value: word }, { requiredKeys: ['name'], noNullPrototype: true });
  const spec = some({
    image: word,
    args: fc.array(word, { maxLength: 2 }),
    zones: fc.uniqueArray(word, { minLength: 1 }),
    env: fc.uniqueArray(variable, { minLength: 1, selector: ({ name }) => name }),
    settings: fc.array(fc.tuple(word, word), { maxLength: 3 }).map(Object.fromEntries),
    // As in kube-apiserver, a free-form `{}` that replaces content is null until it is applied again.
    config: jsonObject.filter((value) => !printJson(value).includes('{}')),
  });
  const writesOf = (spec, metadata = fc.constant({})) =>
    fc.array(
      fc.record({ manager: fc.constantFrom('ann', 'bob', 'kubectl'), applies: fc.boolean(), spec, metadata }),
      { maxLength: 6 },
    );
  const holds = (writes, check) => fc.assert(fc.asyncProperty(writes, check), { seed: 1, numRuns: 300 });

  /** All that goes in is frozen, since none of it may be changed. */
  async function write(old, { manager, applies, spec, metadata }) {
    const sent = deepFreeze(widget(spec, metadata));
    if (applies) return deepFreeze(await fields.apply(old, sent, manager, true));
    const next = deepCopy(sent);
    await fields.track(next, old, manager);
    return deepFreeze(next);
  }

  test('applying twice changes nothing, and meets no conflict', () =>
    holds(writesOf(spec), async (writes) => {
      let current;
      for (const step of writes) {
        const next = await write(current, step);
        // An object that loses all its content becomes null, and a store would refuse that.
        if (kind.validate(next).length > 0) continue;
        current = next;
        if (!step.applies) continue;
        expect(await fields.apply(current, widget(step.spec), step.manager, false)).toEqual(current);
      }
    }));

  test('nobody owns a field that the object lacks', () =>
    holds(writesOf(spec), async (writes) => {
      let current;
      for (const step of writes) {
        current = await write(current, step);
        const present = allFields(shapeOf(kind), current);
        for (const { fieldsV1 } of current.metadata.managedFields ?? []) {
          expect(difference(fieldsV1, present)).toBeUndefined();
        }
      }
    }));

  test('no input throws anything but a Status', () => {
    const anything = fc.oneof(
      spec,
      jsonValue,
      some({ zones: jsonValue, env: fc.array(jsonValue), settings: jsonValue }),
    );
    const step = fc.constantFrom('.', 'f:spec', 'f:env', 'k:{"name":"a"}', 'k:1', 'v:"a"', 'v:', 'i:0', 'x');
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.constant({}),
        fc.array(fc.tuple(step, tie('tree')), { maxLength: 2 }).map(Object.fromEntries),
      ),
    }));
    const entry = fc.oneof(tree, jsonObject).map((fieldsV1) => ({
      manager: 'ann',
      operation: 'Apply',
      apiVersion: kind.apiVersion,
      fieldsType: 'FieldsV1',
      fieldsV1,
    }));
    return holds(
      writesOf(anything, some({ managedFields: fc.array(entry, { maxLength: 2 }) })),
      async (writes) => {
        let current;
        for (const step of writes) {
          current = await write(current, step).catch((error) => {
            expect(error).toBeInstanceOf(StatusError);
            return current;
          });
        }
      },
    );
  });
});

describe('when the schema changes', () => {
  const granular = managerOf(kindOf(object({ box: object({ a: string, b: string }) })));
  const atomic = managerOf(
    kindOf(object({ box: object({ a: string, b: string }, { 'x-kubernetes-map-type': 'atomic' }) })),
  );

  test('the owner of a part owns what has become atomic', async () => {
    const old = await granular.apply(undefined, widget({ box: { a: '1' } }), 'ann', false);
    await expect(atomic.apply(old, widget({ box: { b: '2' } }), 'bob', false)).rejects.toThrow(
      /"ann": .spec.box$/,
    );
  });

  test('the owner of what was atomic owns none of its parts', async () => {
    const old = await atomic.apply(undefined, widget({ box: { a: '1' } }), 'ann', false);
    const next = await granular.apply(old, widget({ box: { a: '2' } }), 'bob', false);
    expect(ownersOf(next)).toEqual({ ann: { 'f:box': {} }, bob: { 'f:box': { 'f:a': {} } } });
  });

  test('the entries of a version that is gone are dropped', async () => {
    const old = await granular.apply(undefined, widget({ box: { a: '1' } }), 'ann', false);
    old.metadata.managedFields[0].apiVersion = 'shop.test/v0';
    const next = await granular.apply(old, widget({ box: { a: '2' } }), 'bob', false);
    expect(Object.keys(ownersOf(next))).toEqual(['bob']);
  });
});

test('times stay as they were if nothing else would change', async () => {
  const fields = managerOf(kind);
  const old = await fields.apply(undefined, widget({ image: 'a' }), 'ann', false);
  const [idle, changed] = [deepCopy(old), await fields.apply(old, widget({ image: 'b' }), 'ann', false)];
  idle.metadata.managedFields[0].time = '2001-01-01T00:00:00Z';
  for (const next of [idle, changed]) undoIdleTimes(next, old);
  expect(idle).toEqual(old);
  expect(changed.metadata.managedFields[0].time > old.metadata.managedFields[0].time).toBe(true);
});
