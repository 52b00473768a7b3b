import fc from 'fast-check';
import { expect, test } from 'vitest';
import { metaRef } from '../../../runtime/meta/definitions.js';
import { compileNormalizer } from '../../../runtime/schema/normalize.js';
import { deepCopy } from '../../../runtime/values/json.js';
import { embedded, integer, intOrString, list, map, object, preserved, string, widget } from './schemas.js';

/** Draws schemas, each with an arbitrary for values that fit it or are null. */
const { typed } = fc.letrec((tie) => {
  const leaf = (schema, ...values) => fc.constant([schema, fc.constantFrom(...values)]);
  const members = (values) => fc.record(values, { requiredKeys: [], noNullPrototype: true });
  const shape = fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      leaf(string(), '', 'a'),
      leaf(integer(), 0, 1),
      leaf(intOrString, 0, '', '1%'),
      leaf(string({ format: 'byte' }), '', 'aGl=\n'),
      leaf(metaRef('Time'), '0001-01-01T01:00:00+01:00', '2021-03-04T05:06:07.5+01:00'),
      leaf(preserved, {}, 0, { a: null }, [null]),
      leaf(embedded, {}, { kind: '', metadata: null }, { metadata: { labels: {}, x: 1 }, y: null }),
    ),
    tie('typed').map(([items, values]) => [list(items), fc.array(values, { maxLength: 2 })]),
    tie('typed').map(([others, values]) => [map(others), members({ k: values })]),
    fc
      .tuple(tie('typed'), tie('typed'))
      .map(([a, b]) => [object({ a: a[0], b: b[0] }), members({ a: a[1], b: b[1], x: fc.constant(1) })]),
  );
  const options = members({
    nullable: fc.boolean(),
    'x-kindsmith-zero': fc.constantFrom('omit', 'keep', 'nil', 'fill'),
  });
  return {
    typed: shape.chain(([schema, values]) =>
      fc
        .tuple(options, members({ default: values }))
        .map((more) => [Object.assign({}, schema, ...more), fc.option(values)]),
    ),
  };
});

const schemaAndValue = typed.chain(([schema, values]) => fc.tuple(fc.constant(schema), values));

test.each(['custom', 'builtin'])('normalizing twice changes nothing in the %s dialect', (dialect) => {
  const property = fc.property(schemaAndValue, ([spec, value]) => {
    const normalize = compileNormalizer(widget({ spec }), dialect);
    const once = deepCopy({ spec: value });
    normalize(once);
    const [twice, unknown] = [deepCopy(once), []];
    normalize(twice, unknown);
    expect({ twice, unknown }).toStrictEqual({ twice: once, unknown: [] });
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
