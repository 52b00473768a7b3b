import { describe, expect, test } from 'vitest';
import { metaRef } from '../../../runtime/meta/definitions.js';
import { compileValidator, compileValueValidator } from '../../../runtime/schema/validate.js';
import {
  embedded,
  integer,
  intOrString,
  list,
  map,
  mapList,
  number,
  object,
  set,
  string,
  widget,
} from './schemas.js';

const lines = (errors) => errors.map(({ field, message }) => `${field}: ${message}`);
const validate = (dialect, x, value, old) =>
  compileValidator(widget({ x }), dialect)(
    { x: value },
    old === undefined ? undefined : { x: old, changed: true },
  );
const pair = { a: string(), b: string() };
const either = [{ required: ['a'] }, { required: ['b'] }];

describe('a custom kind', () => {
  // Each row: title, schema, an accepted value, a refused value, its errors.
  test.each([
    ['type', string(), '', 1, ['x: Invalid value: "integer": x in body must be of type string: "integer"']],
    [
      'int-or-string',
      intOrString,
      '80',
      true,
      ['x: Invalid value: "boolean": x in body must be of type integer,string: "boolean"'],
    ],
    [
      'int32',
      integer({ format: 'int32' }),
      2 ** 31 - 1,
      2 ** 31,
      ['<nil>: Invalid value: "": Checked value must be of type integer with format int32 in x'],
    ],
    [
      'int64',
      integer({ format: 'int64' }),
      2n ** 63n - 1n,
      2 ** 63,
      [
        'x: Invalid value: "float64": x in body must be of type int64: "float64"',
        '<nil>: Invalid value: "": Checked value must be of type integer with format int64 in x',
      ],
    ],
    [
      'minimum',
      integer({ minimum: 0 }),
      0,
      -1,
      ['x: Invalid value: -1: x in body should be greater than or equal to 0'],
    ],
    [
      'exclusiveMaximum',
      number({ maximum: 1e7, exclusiveMaximum: true }),
      9999999,
      10000000.5,
      ['x: Invalid value: 1.00000005e+07: x in body should be less than 1e+07'],
    ],
    [
      'a fractional bound, truncated for integers',
      number({ minimum: 0.5 }),
      0,
      0.25,
      ['x: Invalid value: 0.25: x in body should be greater than or equal to 0.5'],
    ],
    [
      'multipleOf',
      number({ multipleOf: 0.1 }),
      0.3,
      0.35,
      ['x: Invalid value: 0.35: x in body should be a multiple of 0.1'],
    ],
    [
      'minLength, in code points',
      string({ minLength: 2 }),
      'ab',
      '😀',
      ['x: Invalid value: "😀": x in body should be at least 2 chars long'],
    ],
    [
      'maxLength, before pattern',
      string({ maxLength: 2, pattern: '😀' }),
      '😀😀',
      'abc',
      ['x: Too long: may not be more than 2 bytes'],
    ],
    [
      'pattern',
      string({ pattern: '[0-9]{2}' }),
      'a12b',
      'a1',
      [`x: Invalid value: "a1": x in body should match '[0-9]{2}'`],
    ],
    [
      'format',
      string({ format: 'ipv4' }),
      '192.0.2.1',
      'a',
      ['x: Invalid value: "a": x in body must be of type ipv4: "a"'],
    ],
    [
      'enum, even for null',
      string({ nullable: true, enum: ['a'] }),
      'a',
      null,
      ['x: Unsupported value: null: supported values: "a"'],
    ],
    [
      'null items',
      list(string()),
      ['a'],
      [null],
      ['x[0]: Invalid value: "null": x[0] in body must be of type string: "null"'],
    ],
    [
      'minItems',
      list(integer(), { minItems: 1 }),
      [1],
      [],
      ['x: Invalid value: 0: x in body should have at least 1 items'],
    ],
    [
      'maxProperties',
      map(string(), { maxProperties: 1 }),
      { a: '' },
      { a: '', b: '' },
      ['x: Too many: 2: must have at most 1 item'],
    ],
    [
      'required',
      map(object({}, { required: ['constructor'] })),
      {},
      { k: {} },
      ['x.k.constructor: Required value'],
    ],
    [
      'additionalProperties: false',
      map(false),
      {},
      { a: 1 },
      ['x: Invalid value: "a": x.a in body is a forbidden property'],
    ],
    [
      'allOf',
      integer({ allOf: [{ minimum: 2 }, { multipleOf: 2 }] }),
      4,
      3,
      [
        'x: Invalid value: 3: x in body should be a multiple of 2',
        '<nil>: Invalid value: "": "x" must validate all the schemas (allOf)',
      ],
    ],
    [
      'anyOf, explained by the closest branch',
      object(pair, { anyOf: [{ required: ['a'] }, { properties: { b: { maxLength: 1 } } }] }),
      { b: 'x' },
      { b: 'xx' },
      [
        '<nil>: Invalid value: "": "x" must validate at least one schema (anyOf)',
        'x.b: Too long: may not be more than 1 byte',
      ],
    ],
    [
      'oneOf',
      object(pair, { oneOf: either }),
      { a: '' },
      { a: '', b: '' },
      [
        '<nil>: Invalid value: "": "x" must validate one and only one schema (oneOf). Found 2 valid alternatives',
      ],
    ],
    [
      'not',
      string({ not: { enum: ['root'] } }),
      'user',
      'root',
      ['<nil>: Invalid value: "": "x" must not validate the schema (not)'],
    ],
    [
      'sets',
      map(set(intOrString)),
      { k: [1, '1'] },
      { k: ['a', 'a', 'a'] },
      ['x[k][1]: Duplicate value: "a"'],
    ],
    [
      'sets of objects',
      set(object(pair)),
      [{ a: '' }, { b: '' }],
      [
        { a: '', b: '' },
        { b: '', a: '' },
      ],
      ['x[1]: Duplicate value: {"a":"","b":""}'],
    ],
    [
      'map lists',
      mapList(['a'], object(pair)),
      [{ a: 'x' }, { a: 'y' }],
      [{ a: 'x' }, { a: 'x', b: '' }],
      ['x[1]: Duplicate value: {"a":"x"}'],
    ],
    [
      'embedded resources',
      embedded,
      { apiVersion: 'v1', kind: 'Pod', metadata: {} },
      { apiVersion: 'a/b/c', metadata: { name: 'a/b' } },
      [
        'x.apiVersion: Invalid value: "a/b/c": unexpected GroupVersion string: a/b/c',
        'x.kind: Required value',
        `x.metadata.name: Invalid value: "a/b": may not contain '/'`,
      ],
    ],
  ])('is held to %s', (_title, schema, accepted, refused, errors) => {
    expect(validate('custom', schema, accepted)).toEqual([]);
    expect(lines(validate('custom', schema, refused))).toEqual(errors);
  });
});

describe('a built-in kind', () => {
  const named = mapList(['a'], object(pair));

  test.each([
    [
      'a bound',
      map(integer({ minimum: 0 })),
      { k: 0 },
      { k: -1 },
      ['x[k]: Invalid value: -1: must be greater than or equal to 0'],
    ],
    [
      'a range',
      integer({ minimum: 1, maximum: 9 }),
      9,
      10,
      ['x: Invalid value: 10: must be between 1 and 9, inclusive'],
    ],
    [
      'an enum',
      string({ enum: ['A', 'B'] }),
      'A',
      '',
      ['x: Unsupported value: "": supported values: "A", "B"'],
    ],
    [
      'required text',
      object({ a: string({ enum: ['A'] }), b: string({ minLength: 0 }) }, { required: ['a', 'b'] }),
      { a: 'A', b: '' },
      { a: '', b: '' },
      ['x.a: Required value'],
    ],
    [
      'a required list',
      object({ a: list(string()), b: list(string()) }, { required: ['a'] }),
      { a: [''], b: null },
      { a: null },
      ['x.a: Required value'],
    ],
    [
      'a name format',
      string({ format: 'k8s-short-name' }),
      'a',
      'a.b',
      ['x: Invalid value: "a.b": must not contain dots'],
    ],
    [
      'unique keys, unless it allows repeats',
      object({ strict: named, lax: { ...named, uniqueItems: false } }),
      { lax: [{ a: 'x' }, { a: 'x' }] },
      { strict: [{ a: 'x' }, { a: 'x' }] },
      ['x.strict[1].a: Duplicate value: "x"'],
    ],
  ])('is held to %s', (_title, schema, accepted, refused, errors) => {
    expect(validate('builtin', schema, accepted)).toEqual([]);
    expect(lines(validate('builtin', schema, refused))).toEqual(errors);
  });

  test('may hold empty bytes', () => {
    expect(validate('builtin', map(string({ format: 'byte' })), { a: '' })).toEqual([]);
  });
});

describe('an update', () => {
  const small = integer({ maximum: 5 });
  const entries = (more) => mapList(['k'], object({ k: string(), n: small }), more);
  const [x9, y1] = [
    { k: 'x', n: 9 },
    { k: 'y', n: 1 },
  ];
  const tags = object({ a: set(string()), b: set(string()) });

  // Each row: title, schema, the old value, the new value, the fields refused.
  test.each([
    ['may keep a value that is no longer valid', small, 9, 9, []],
    ['may not change it to another', small, 9, 8, ['x']],
    ['is excused key by key', map(small), { a: 9 }, { a: 9, b: 9 }, ['x.b']],
    [
      'must supply a required field once the object changes',
      object(pair, { required: ['b'] }),
      { a: '1' },
      { a: '2' },
      ['x.b'],
    ],
    [
      'is excused for items of a map list wherever they move',
      entries(),
      [x9],
      [{ k: 'y', n: 9 }, x9],
      ['x[0].n'],
    ],
    ['does not change a map list by reordering it', entries({ maxItems: 1 }), [x9, y1], [y1, x9], []],
    ['is excused for an unchanged plain list', list(small), [9], [9], []],
    ['is not excused for items of a changed plain list', list(small), [9], [9, 1], ['x[0]']],
    [
      'is not excused inside branches',
      object(pair, { allOf: [{ properties: { a: { maxLength: 0 } } }] }),
      { a: '1' },
      { a: '1', b: '' },
      ['x.a', '<nil>'],
    ],
    ['may have duplicates anywhere if it had some', tags, { a: ['x', 'x'] }, { b: ['y', 'y'] }, []],
    ['may not bring the first duplicate', tags, { a: ['x'] }, { a: ['x', 'x'] }, ['x.a[1]']],
    ['is never excused for an embedded resource', embedded, { kind: 'A' }, { kind: 'A' }, ['x.apiVersion']],
  ])('%s', (_title, schema, old, value, fields) => {
    expect(validate('custom', schema, value, old).map(({ field }) => field)).toEqual(fields);
  });

  test('cannot hide a new fault behind more excused ones than are ever reported', () => {
    const a = Array(2000).fill(9);
    const errors = validate('custom', object({ a: list(small), b: small }), { a, b: 9 }, { a });
    expect(errors.map(({ field }) => field)).toEqual(['x.b']);
  });
});

test.each(['custom', 'builtin'])('of root metadata, only names are checked in the %s dialect', (dialect) => {
  const metadata = { name: 'long', finalizers: ['a', 'a'], ownerReferences: [{}] };
  const errorsUnder = (schema) =>
    lines(compileValidator(widget({ metadata: schema }), dialect)({ metadata }));
  expect(errorsUnder(metaRef('ObjectMeta'))).toEqual([]);
  expect(errorsUnder(object({ name: string({ maxLength: 3 }) }))).toEqual([
    'metadata.name: Too long: may not be more than 3 bytes',
  ]);
});

test('a recursive schema applies at every depth', () => {
  const root = widget(
    { x: { $ref: 'Tree' } },
    { Tree: object({ kids: list({ $ref: 'Tree' }) }, { required: ['kids'] }) },
  );
  expect(lines(compileValidator(root, 'custom')({ x: { kids: [{ kids: [{}] }] } }))).toEqual([
    'x.kids[0].kids[0].kids: Required value',
  ]);
});

test('a node is not compiled until a value reaches it', () => {
  const check = compileValidator(widget({ x: string({ pattern: '(' }) }), 'custom');
  expect(check({})).toEqual([]);
  expect(() => check({ x: '' })).toThrow('missing closing )');
});

test('errors in a part of a resource are placed under its field', () => {
  const check = compileValueValidator(
    object({ level: integer({ minimum: 0, not: {} }) }),
    'custom',
    'status',
  );
  expect(lines(check({ level: -1 }))).toEqual([
    'status: Invalid value: "": "level" must not validate the schema (not)',
    'status.level: Invalid value: -1: level in body should be greater than or equal to 0',
  ]);
});

test('errors are limited in number and in size', () => {
  const items = Array(5000).fill(1);
  expect(validate('custom', list(string()), items)).toHaveLength(1000);
  expect(validate('custom', map(list(string())), { ['k'.repeat(1 << 20)]: items })).toHaveLength(1);
});
