import { describe, expect, test } from 'vitest';
import { StatusError } from '../../../runtime/errors/status-error.js';
import { metaDefinitions, metaRef } from '../../../runtime/meta/definitions.js';
import { link } from '../../../runtime/schema/link.js';
import { compileDecoder, compileNormalizer } from '../../../runtime/schema/normalize.js';
import { deepCopy } from '../../../runtime/values/json.js';
import {
  embedded,
  integer,
  intOrString,
  list,
  map,
  object,
  preserved,
  string,
  widget,
  zero,
} from './schemas.js';

function normalize(dialect, root, value, options) {
  const [resource, unknown] = [deepCopy(value), []];
  compileNormalizer(root, dialect, options)(resource, unknown);
  return { resource, unknown };
}

const specAfter = (dialect, spec, value) =>
  normalize(dialect, widget({ spec }), { spec: value }).resource.spec;
const known = object({ a: integer() });

describe.each(['custom', 'builtin'])('in the %s dialect', (dialect) => {
  test('a resource keeps its type and gets metadata, whatever the schema says', () => {
    const { resource } = normalize(dialect, widget({}), { apiVersion: 'v1', kind: 'Widget', metadata: null });
    expect(resource).toEqual({ apiVersion: 'v1', kind: 'Widget', metadata: {} });
  });

  test('metadata loses empty values and unknown fields, but not what is inside fieldsV1', () => {
    const managedFields = [{ fieldsV1: { 'f:spec': { '.': {} } } }];
    const metadata = {
      name: '',
      labels: { a: null },
      finalizers: [],
      creationTimestamp: null,
      x: 1,
      managedFields,
    };
    expect(normalize(dialect, widget({ metadata: { type: 'object' } }), { metadata })).toEqual({
      resource: { metadata: { labels: { a: '' }, managedFields } },
      unknown: ['metadata.x'],
    });
  });

  test('metadata takes the defaults that the schema gives', () => {
    const labels = object({ tier: string({ default: 'web' }) }, { default: {} });
    const { resource } = normalize(dialect, widget({ metadata: object({ labels }) }), {
      metadata: { name: 'a' },
    });
    expect(resource.metadata).toEqual({ name: 'a', labels: { tier: 'web' } });
  });

  test('inherited names are ordinary keys', () => {
    const spec = object({
      fixed: known,
      open: map(string({ default: 'd' })),
      constructor: integer({ default: 1 }),
    });
    const value = JSON.parse('{"fixed":{"__proto__":{"a":1},"toString":1},"open":{"__proto__":null}}');
    expect(JSON.stringify(specAfter(dialect, spec, value))).toBe(
      '{"fixed":{},"open":{"__proto__":"d"},"constructor":1}',
    );
  });

  test('objects never share a default', () => {
    const run = compileNormalizer(widget({ tags: list(string(), { default: ['a'] }) }), dialect);
    const [first, second] = [{}, {}];
    run(first);
    first.tags.push('b');
    run(second);
    expect(second.tags).toEqual(['a']);
  });

  test('defaults can be left out', () => {
    const root = widget({ spec: object({ a: integer({ default: 1 }) }) });
    expect(normalize(dialect, root, { spec: { x: 1 } }, { defaults: false }).resource.spec).toEqual({});
  });

  test('a recursive schema applies at every depth', () => {
    const Tree = object({ size: integer({ default: 1 }), children: list({ $ref: 'Tree' }) });
    const root = widget({ spec: { $ref: 'Tree' } }, { Tree });
    const { resource, unknown } = normalize(dialect, root, {
      spec: { children: [{ children: [{ x: 1 }] }] },
    });
    expect(resource.spec).toEqual({ size: 1, children: [{ size: 1, children: [{ size: 1 }] }] });
    expect(unknown).toEqual(['spec.children[0].children[0].x']);
  });

  test('a default that contains itself is an error', () => {
    const root = widget(
      { spec: { $ref: 'Loop' } },
      { Loop: object({ next: { $ref: 'Loop' } }, { default: {} }) },
    );
    expect(() => normalize(dialect, root, {})).toThrow('contains itself');
  });

  test('all unknown fields go, though only a thousand are named', () => {
    const spec = Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`x${index}`, 1]));
    const { resource, unknown } = normalize(dialect, widget({ spec: known }), { spec });
    expect([resource.spec, unknown.length]).toEqual([{}, 1000]);
  });
});

describe('a custom kind', () => {
  const retries = object({ count: integer({ default: 3 }) });

  test.each([
    [
      'keeps zero values',
      object({ a: integer({ default: 1 }), b: list(string()) }),
      { a: 0, b: [] },
      { a: 0, b: [] },
    ],
    ['leaves a wrong type to validation', known, { a: 'one' }, { a: 'one' }],
    [
      'keeps null only where nullable',
      object({ a: string(), b: string({ nullable: true }) }),
      { a: null, b: null },
      { b: null },
    ],
    ['defaults null items', list(integer({ default: 7 })), [1, null], [1, 7]],
    ['makes no parent for a default', object({ retries }), {}, {}],
    [
      'defaults inside a default',
      object({ retries: { ...retries, default: {} } }),
      {},
      { retries: { count: 3 } },
    ],
    [
      'prunes again below a preserving object',
      object({ known }, preserved),
      { x: null, known: { y: 1 } },
      { x: null, known: {} },
    ],
    [
      'preserves the items of a preserving list',
      list(object({ known }), preserved),
      [{ x: 1, known: { y: 1 } }],
      [{ x: 1, known: {} }],
    ],
    [
      'keeps only the keys under additionalProperties: true',
      map(true),
      { a: { b: 1 }, c: null },
      { a: {}, c: null },
    ],
  ])('%s', (_title, spec, value, expected) => {
    expect(specAfter('custom', spec, value)).toEqual(expected);
  });

  test('names unknown fields of metadata, then of content, then of embedded metadata', () => {
    const value = { spec: { k: { metadata: { q: 1 } } }, z: 1, b: 1, metadata: { y: 1, x: 1 } };
    const { unknown } = normalize('custom', widget({ spec: map(embedded) }), value);
    expect(unknown).toEqual(['metadata.x', 'metadata.y', 'b', 'z', 'spec[k].metadata.q']);
  });

  test.each([
    [{ metadata: 'x' }, 'json: cannot unmarshal string into Go value of type v1.ObjectMeta'],
    [
      { metadata: { labels: { a: 1 } } },
      'json: cannot unmarshal number into Go struct field ObjectMeta.labels of type string',
    ],
    [{ spec: { kind: null } }, 'spec.kind: Invalid value: null: must be a string'],
    [
      { spec: { metadata: { name: 1 } } },
      'spec.metadata: Invalid value: {"name":1}: json: cannot unmarshal number into Go struct field ObjectMeta.name of type string',
    ],
  ])('refuses %j', (value, message) => {
    expect(() => normalize('custom', widget({ spec: embedded }), value)).toThrow(
      new StatusError('BadRequest', message),
    );
  });
});

describe('a built-in kind', () => {
  const fields = (more) =>
    object({
      n: integer(more),
      s: string(more),
      l: list(string(), more),
      t: { ...metaRef('Time'), ...more },
    });
  const zeros = { n: 0, s: '', l: [], t: null };
  const bytes = string({ format: 'byte' });

  test.each([
    ['omits zero values', fields(), zeros, {}],
    ['keeps zero values where told to', fields(zero('keep')), zeros, { n: 0, s: '', l: [] }],
    [
      'writes null for absent fields where told to',
      fields(zero('nil')),
      { n: 0, l: [] },
      { n: 0, s: null, l: [], t: null },
    ],
    ['fills absent fields where told to', fields(zero('fill')), { l: [] }, { n: 0, s: '', l: null, t: null }],
    [
      'fills a struct all the way down',
      object({ a: object({ b: integer(zero('fill')) }, zero('fill')) }),
      {},
      { a: { b: 0 } },
    ],
    [
      'defaults a zero value unless it is kept',
      object({ a: integer({ default: 1 }), b: integer({ default: 1, ...zero('keep') }) }),
      { a: 0, b: 0 },
      { a: 1, b: 0 },
    ],
    [
      'reads null elements as zero',
      object({ l: list(known), m: map(bytes) }),
      { l: [null], m: { a: null } },
      { l: [{}], m: { a: '' } },
    ],
    ['spells bytes one way', list(bytes), ['aG\nl=\n', [1, 2]], ['aGk=', 'AQI=']],
    ['holds a time in UTC seconds', metaRef('Time'), '2021-03-01T00:06:07.9+05:30', '2021-02-28T18:36:07Z'],
    [
      'holds a MicroTime in microseconds',
      metaRef('MicroTime'),
      '2021-03-04T05:06:07.123456+01:00',
      '2021-03-04T04:06:07.123456Z',
    ],
    ['drops the zero time', metaRef('Time'), '0001-01-01T00:00:00Z', undefined],
    ['keeps 64 bits', integer(), 2n ** 63n - 1n, 2n ** 63n - 1n],
  ])('%s', (_title, spec, value, expected) => {
    expect(specAfter('builtin', spec, value)).toEqual(expected);
  });

  test('names unknown fields in the order of the document', () => {
    const { unknown } = normalize('builtin', widget({}), { z: 1, metadata: { y: 1 }, a: null });
    expect(unknown).toEqual(['z', 'metadata.y', 'a']);
  });

  test.each([
    [map(string()), { a: 1 }, 'number into Go struct field Widget.spec of type string'],
    [map(bytes), [], 'array into Go struct field Widget.spec of type map[string][]uint8'],
    [
      integer({ format: 'int32' }),
      2 ** 31,
      'number 2147483648 into Go struct field Widget.spec of type int32',
    ],
    [intOrString, true, 'bool into Go struct field Widget.spec of type int32'],
    [
      list(metaRef('Condition')),
      [{ type: 1 }],
      'number into Go struct field Condition.spec.type of type string',
    ],
    [list(metaRef('Condition')), [{}, 1], 'number into Go struct field Widget.spec of type v1.Condition'],
  ])('refuses a wrong type: %#', (spec, value, message) => {
    expect(() => specAfter('builtin', spec, value)).toThrow(
      new StatusError('BadRequest', `json: cannot unmarshal ${message}`),
    );
  });

  test.each([
    ['aGk', 0],
    ['aG=', 3],
    ['aG=x', 2],
    ['a===', 1],
    ['aGk=\nx', 5],
    ['aGkk a', 4],
    ['aGkkaG\n', 5],
  ])('refuses the base64 %j at byte %i', (text, offset) =>
    expect(() => specAfter('builtin', bytes, text)).toThrow(`illegal base64 data at input byte ${offset}`),
  );

  test.each([
    ['Time', '2021-03-04', ' as "2006-01-02T15:04:05Z07:00": cannot parse "" as "T"'],
    ['Time', '2021-02-29T05:06:07Z', ': day out of range'],
    ['Time', '2021-03-04T05:06:07+25:00', ': time zone offset hour out of range'],
    ['Time', '2021-03-04T05:06:07Zx', ': extra text: "x"'],
    ['Time', '9999-12-31T23:59:59-01:00', ': year out of range'],
    [
      'MicroTime',
      '2021-03-04T05:06:07Z',
      ' as "2006-01-02T15:04:05.000000Z07:00": cannot parse "Z" as ".000000"',
    ],
  ])('refuses the %s %s', (type, text, why) => {
    expect(() => specAfter('builtin', metaRef(type), text)).toThrow(`parsing time "${text}"${why}`);
  });
});

test('a value that is no resource decodes without gaining metadata', () => {
  const decode = compileDecoder(link(metaRef('DeleteOptions'), metaDefinitions));
  expect(decode({ gracePeriodSeconds: 0, dryRun: [], x: 1 })).toEqual({ gracePeriodSeconds: 0 });
});
