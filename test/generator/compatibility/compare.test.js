import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findBreakingChanges } from '../../../generator/compatibility/compare.js';
import { readProject } from '../../../generator/read/project.js';
import { needs, shared } from '../../support/needs.js';
import { repository, testProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';

function read(document) {
  const project = readProject(testProject({ 'schemas/a.json': JSON.stringify(document, null, 1) }).root);
  expect(project.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return project;
}

const compare = (before, after) => findBreakingChanges(read(before), read(after));
const brief = (before, after) =>
  compare(before, after).map(({ rule, field }) => [rule, field].filter(Boolean).join(' '));

const string = (more) => ({ type: 'string', ...more });
const integer = (more) => ({ type: 'integer', ...more });
const list = (items, more) => ({ type: 'array', items, ...more });
const map = (values) => ({ type: 'object', additionalProperties: values });
const rules = (...texts) => ({ 'x-kubernetes-validations': texts.map((rule) => ({ rule })) });
const open = { 'x-kubernetes-preserve-unknown-fields': true };
const two = { a: string(), b: string() };
const keyed = (...keys) =>
  list(object(two, { required: ['a', 'b'] }), {
    'x-kubernetes-list-type': 'map',
    'x-kubernetes-list-map-keys': keys,
  });
const needing = (...names) => names.map((name) => ({ required: [name] }));

const widget = (version = {}, spec = {}) =>
  crd('Widget', { v1: { properties: { spec: object(two) }, ...version } }, spec);
const withField = (x) => widget({ properties: { x } });
const withAction = (action) => widget({ 'x-kindsmith-actions': [{ name: 'ping', ...action }] });

/** The second of each refuses values that the first lets through. */
const TIGHTER = [
  ['bound-changed x', integer({ minimum: 0 }), integer({ minimum: 1 })],
  ['bound-changed x', integer(), integer({ maximum: 9 })],
  ['bound-changed x', { type: 'number', maximum: 9 }, { type: 'number', maximum: 9, exclusiveMaximum: true }],
  ['bound-changed x', integer({ multipleOf: 2 }), integer({ multipleOf: 4 })],
  ['bound-changed x', string(), string({ minLength: 1 })],
  ['bound-changed x', string({ maxLength: 1 }), string({ maxLength: 0 })],
  ['bound-changed x', list(string()), list(string(), { minItems: 1 })],
  ['bound-changed x', list(string()), list(string(), { maxItems: 1 })],
  ['bound-changed x', object(two), object(two, { minProperties: 1 })],
  ['bound-changed x', object(two), object(two, { maxProperties: 1 })],
  ['bound-changed x[*][*]', list(map(string())), list(map(string({ maxLength: 3 })))],
  ['enum-changed x', string({ enum: ['a', 'b'] }), string({ enum: ['a'] })],
  ['enum-changed x', string(), string({ enum: ['a'] })],
  ['pattern-changed x', string(), string({ pattern: '^a' })],
  ['format-changed x', string(), string({ format: 'email' })],
  ['nullable-changed x', string({ nullable: true }), string()],
  ['required-changed x.a', object(two), object(two, { required: ['a'] })],
  ['rule-changed x', integer(rules('self > 0')), integer(rules('self < 9', 'self > 0'))],
  ['branch-changed x', object(two), object(two, { oneOf: needing('a', 'b') })],
  ['branch-changed x', object(two, { anyOf: needing('a', 'b') }), object(two, { anyOf: needing('a') })],
  ['branch-changed x', integer({ allOf: [{ minimum: 1 }] }), integer({ allOf: [{ minimum: 2 }] })],
  ['branch-changed x', string({ not: { enum: ['a'] } }), string({ not: { enum: ['a', 'b'] } })],
];

describe('a field', () => {
  test.each(TIGHTER)('may be loosened, but not tightened: %s (%#)', (expected, loose, tight) => {
    expect(brief(withField(loose), withField(tight))).toEqual([expected]);
    expect(brief(withField(tight), withField(loose))).toEqual([]);
  });

  test.each([
    ['type-changed x', integer({ minimum: 1 }), string({ maxLength: 1 })],
    ['type-changed x', integer(), { 'x-kubernetes-int-or-string': true }],
    ['format-changed x', integer({ format: 'int32' }), integer({ format: 'int64' })],
    ['format-changed x', string({ format: 'date-time' }), string()],
    ['default-changed x', string({ default: 'a' }), string({ default: 'b' })],
    ['default-changed x', string(), string({ default: 'b' })],
    ['pattern-changed x', string({ pattern: 'a' }), string({ pattern: 'b' })],
    ['list-type-changed x', list(string()), list(string(), { 'x-kubernetes-list-type': 'set' })],
    ['list-keys-changed x', keyed('a'), keyed('a', 'b')],
    ['map-type-changed x', object(two), object(two, { 'x-kubernetes-map-type': 'atomic' })],
    ['protobuf-changed x', string({ 'x-kindsmith-protobuf': 2 }), string({ 'x-kindsmith-protobuf': 3 })],
  ])('may not change either way: %s (%#)', (expected, one, other) => {
    expect(brief(withField(one), withField(other))).toEqual([expected]);
    expect(brief(withField(other), withField(one))).toEqual([expected]);
  });

  test.each([
    ['field-removed x.b', object({ a: string(), b: object(two) }), object({ a: string() })],
    ['field-removed x.constructor', object({ constructor: string() }), object({})],
    ['field-removed x[*]', map(string()), object({})],
    ['required-changed x.b', object({ a: string() }), object(two, { required: ['b'] })],
    ['unknown-fields-dropped x', object(two, open), object(two)],
    ['type-changed x.b', object({ a: string() }, open), object(two, open)],
    ['immutable-added x', string(), string({ 'x-kindsmith-immutable': true })],
    ['branch-changed x', object(two, { oneOf: needing('a') }), object(two, { oneOf: needing('a', 'b') })],
  ])('breaks by %s (%#)', (expected, before, after) => {
    expect(brief(withField(before), withField(after))).toEqual([expected]);
  });

  test.each([
    [
      'a new optional object with required fields',
      object({}),
      object({ a: object(two, { required: ['a'] }) }),
    ],
    [
      'a new required field with a default',
      object({}),
      object({ a: string({ default: '' }) }, { required: ['a'] }),
    ],
    ['a bound said another way', integer({ minimum: 0, exclusiveMinimum: true }), integer({ minimum: 1 })],
    [
      'what was implied',
      list(integer()),
      list(integer({ format: 'int64' }), { 'x-kubernetes-list-type': 'atomic', minItems: 0 }),
    ],
    ['keys in another order', keyed('a', 'b'), keyed('b', 'a')],
    [
      'new words',
      integer(rules('self > 0')),
      integer({ description: 'New.', 'x-kubernetes-validations': [{ rule: 'self > 0', message: 'new' }] }),
    ],
    [
      'a choice of a new field',
      object(two, { oneOf: needing('a', 'b') }),
      object({ ...two, c: string() }, { oneOf: needing('c', 'a', 'b') }),
    ],
  ])('may have %s', (_, before, after) => {
    expect(brief(withField(before), withField(after))).toEqual([]);
  });

  test('that every resource has need not be declared, and may not be limited', () => {
    const declared = { apiVersion: string(), kind: string(), metadata: { type: 'object' } };
    const limited = { metadata: object({ name: string({ maxLength: 9 }) }) };
    const [bare, full, short] = [{}, declared, limited].map((properties) => widget({ properties }));
    expect([...brief(full, bare), ...brief(bare, full), ...brief(short, bare)]).toEqual([]);
    expect(brief(bare, short)).toEqual(['bound-changed metadata.name']);
  });

  test('is followed through references and recursion, to the line that changed', () => {
    const tree = (name, label) => ({
      ...withField({ $ref: `#/definitions/${name}` }),
      definitions: { [name]: object({ children: list({ $ref: `#/definitions/${name}` }), label }) },
    });
    const after = tree('Node', string({ maxLength: 7 }));
    const line =
      JSON.stringify(after, null, 1)
        .split('\n')
        .findIndex((text) => text.includes('maxLength')) + 1;
    expect(compare(tree('Tree', string()), tree('Node', string()))).toEqual([]);
    expect(compare(tree('Tree', string()), after)).toEqual([
      {
        rule: 'bound-changed',
        group: 'shop.example.com',
        kind: 'Widget',
        version: 'v1',
        field: 'x.label',
        message: 'maxLength 7 was added',
        file: 'schemas/a.json',
        line,
      },
    ]);
  });
});

describe('an action', () => {
  test.each(TIGHTER)('may loosen its request and tighten its response: %s (%#)', (expected, loose, tight) => {
    const [lax, strict] = [object({ x: loose }), object({ x: tight })];
    const [generous, mean] = [
      withAction({ request: lax, response: strict }),
      withAction({ request: strict, response: lax }),
    ];
    expect(compare(mean, generous)).toEqual([]);
    expect(
      compare(generous, mean).map(
        ({ subresource, body, rule, field }) => `${subresource} ${body} ${rule} ${field}`,
      ),
    ).toEqual([`ping request ${expected}`, `ping response ${expected}`]);
  });

  test('may add to its response, but not take from it', () => {
    const [less, more] = [object({ a: string() }), object(two, { required: ['b'] })].map((response) =>
      withAction({ response }),
    );
    expect(brief(less, more)).toEqual([]);
    expect(brief(more, less)).toEqual(['field-removed b']);
  });
});

describe('a stream', () => {
  const withStream = (more) => widget({ 'x-kindsmith-streams': [{ name: 'log', type: 'bytes', ...more }] });

  test('may be added, but neither removed nor given another type', () => {
    expect(brief(widget(), withStream())).toEqual([]);
    expect(brief(withStream(), widget())).toEqual(['stream-removed']);
    expect(brief(withStream(), withStream({ type: 'proxy' }))).toEqual(['stream-changed']);
  });

  test('may loosen its options, but not tighten them', () => {
    const [lax, strict] = [integer(), integer({ maximum: 9 })].map((x) =>
      withStream({ options: object({ x }) }),
    );
    expect(compare(strict, lax)).toEqual([]);
    expect(compare(lax, strict)).toMatchObject([
      { subresource: 'log', body: 'options', rule: 'bound-changed', field: 'x' },
    ]);
  });
});

describe('a kind', () => {
  const names = (more) => widget({}, { names: { kind: 'Widget', plural: 'widgets', ...more } });
  const part = (more) => widget({ 'x-kindsmith-parts': [{ name: 'approval', fields: ['spec.a'], ...more }] });
  const counts = { spec: object({ a: integer(), b: integer() }), status: object({ a: integer() }) };
  const scaled = (specReplicasPath) =>
    widget({
      properties: counts,
      subresources: { scale: { specReplicasPath, statusReplicasPath: '.status.a' } },
    });
  const versions = (all) => crd('Widget', all);
  const plain = { properties: { spec: object(two) } };

  test.each([
    ['short-name-removed', names({ shortNames: ['wd'] }), widget()],
    ['category-removed', names({ categories: ['all'] }), widget()],
    ['verb-removed', widget(), widget({}, { 'x-kindsmith-verbs': ['get', 'list'] })],
    ['verb-removed', part(), part({ verbs: ['get'] })],
    ['name-format-changed', widget(), widget({}, { 'x-kindsmith-name-format': 'dns-label' })],
    ['ttl-shortened', widget(), widget({}, { 'x-kindsmith-ttl': '1h' })],
    ['ttl-shortened', widget({}, { 'x-kindsmith-ttl': '1h' }), widget({}, { 'x-kindsmith-ttl': '59m' })],
    ['policy-changed', widget({}, { 'x-kindsmith-policies': { createOnUpdate: true } }), widget()],
    ['subresource-removed', widget({ subresources: { status: {} } }), widget()],
    ['subresource-removed', scaled('.spec.a'), widget({ properties: counts })],
    ['action-removed', withAction({}), widget()],
    ['selectable-field-removed', widget({ selectableFields: [{ jsonPath: '.spec.a' }] }), widget()],
    ['version-removed', versions({ v1: plain, v2: plain }), widget()],
    [
      'version-not-served',
      versions({ v1: plain, v2: plain }),
      versions({ v1: plain, v2: { ...plain, served: false } }),
    ],
  ])('breaks by %s, and not by the reverse (%#)', (expected, before, after) => {
    expect(brief(before, after)).toEqual([expected]);
    expect(brief(after, before)).toEqual([]);
  });

  test.each([
    ['kind-removed', widget(), crd('Gadget', { v1: plain })],
    ['name-changed', widget(), names({ kind: 'Gadget', singular: 'widget', listKind: 'WidgetList' })],
    ['scope-changed', widget(), widget({}, { scope: 'Cluster' })],
    [
      'dialect-changed',
      widget(),
      widget({}, { 'x-kindsmith-dialect': 'builtin', 'x-kindsmith-generation': true }),
    ],
    ['scale-changed', scaled('.spec.a'), scaled('.spec.b')],
    ['subresource-fields-changed spec.a', widget(), part()],
    ['action-changed', withAction({ response: object(two) }), withAction({})],
    [
      'storage-version-removed',
      versions({ v1: { ...plain, served: false }, v2: plain }),
      versions({ v2: plain }),
    ],
  ])('breaks by %s', (expected, before, after) => {
    expect(brief(before, after)).toEqual([expected]);
  });

  test('may drop a version that is neither served nor stored', () => {
    expect(brief(versions({ v1: plain, v2: { ...plain, served: false } }), widget())).toEqual([]);
  });

  test('may restate its moves for a new storage version, but not change them', () => {
    const items = (fields) => ({ properties: { spec: list(object(fields)) } });
    const storedAs = (target) => string({ 'x-kindsmith-stored-as': target });
    const before = versions({ v1: items(two), v2: items({ c: storedAs('a') }) });
    const restated = (v1) => versions({ v2: items({ c: string() }), v1: items(v1) });
    expect(brief(before, restated({ a: storedAs('c'), b: string() }))).toEqual([]);
    expect(brief(before, restated(two))).toEqual(['move-changed spec[*].c']);
    expect(compare(before, versions({ v1: items(two), v2: items({ c: storedAs('b') }) }))).toMatchObject([
      { version: 'v2', message: 'was kept in spec[*].a of v1, and is now in spec[*].b' },
    ]);
  });
});

test('the built-in kinds and real CRDs are compatible with themselves', (context) => {
  needs('shared')(context);
  const project = testProject();
  cpSync(join(repository, 'schemas'), project.path('schemas'), { recursive: true });
  for (const name of ['cert-manager', 'gateway-api'])
    cpSync(join(shared, 'corpus', name, 'crds'), project.path('schemas', name), { recursive: true });
  const before = readProject(project.root);
  expect(before.kinds.length).toBeGreaterThan(16);
  expect(findBreakingChanges(before, readProject(project.root))).toEqual([]);
});
