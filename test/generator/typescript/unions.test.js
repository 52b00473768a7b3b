import { expect, test } from 'vitest';
import { defineKind } from '../../../runtime/kind.js';
import { compileValidator } from '../../../runtime/schema/validate.js';
import { readSpecs } from './projects.js';

const SHAPES = `
/** @rule self.size != 7.0 @message is unlucky */
interface Circle { type: 'circle'; /** @maximum 10 */ size: number; 'line-width'?: Int32; style?: { dash: boolean } }
interface Box {
  type: 'box' | 'cube';
  /** @exclusiveMinimum 0 @multipleOf 2 */ size: number;
  namespace: string;
  style?: { /** @pattern ^"\\d$ */ fill: string };
  /** @items.maxLength 2 */ tags?: string[];
}
interface Blob { type: 'blob'; 'raw data': Json; /** @items.rule self != 'x' */ tags?: string[] }`;

const [shapes, flags, based, ...refused] = readSpecs([
  ['a: Circle | Box | Blob', SHAPES],
  ['a: Result<Int32>[]', 'type Result<T> = { ok: true; value: T } | { ok: false; value?: never };'],
  ["a: (Sized & { t: 'a' }) | { t: 'b' }", '/** @rule self.n > 0 */ interface Sized { n: Int32 }'],
  ["a: { t: 'a'; v: string } | { t: 'b'; v: number }"],
  ["a: { t: 'a'; /** @default 1 */ v?: number } | { t: 'b' }"],
  ["a: { t: 'a'; /** @immutable */ v: string } | { t: 'b'; v: string }"],
]);

async function faults({ spec }, a) {
  const schema = { type: 'object', properties: { spec } };
  const kind = defineKind({ group: 'a.test', version: 'v1', kind: 'A', dialect: 'custom', schema });
  const check = await kind.rules();
  const object = { spec: { a } };
  const errors = [...compileValidator(schema, 'custom')(object), ...check(object, undefined, []).errors];
  return errors.map(({ field, message }) => `${field}: ${message}`);
}

test('a discriminated union is one object with the fields of all variants', () => {
  expect(shapes.reported).toEqual([]);
  const { properties, required } = shapes.spec.properties.a;
  expect(required).toEqual(['type']);
  expect(properties.type.enum).toEqual(['circle', 'box', 'cube', 'blob']);
  expect(properties.size).toEqual({ type: 'number' });
});

const circle = { type: 'circle', size: -1 };
const box = { type: 'cube', size: 12, namespace: 'n' };
const blob = { type: 'blob', 'raw data': [1] };

test.each([
  { ...circle, 'line-width': 1, style: { dash: true } },
  { ...box, style: { fill: '"1' }, tags: ['x'] },
  { ...blob, tags: ['long'] },
])('%j is accepted', async (value) => {
  expect(await faults(shapes, value)).toEqual([]);
});

test.each([
  [
    { type: 'circle' },
    'spec.a.size: Required value: size is required when type is "circle" or "box" or "cube"',
  ],
  [{ ...circle, namespace: 'n' }, 'spec.a.namespace: Forbidden: namespace must not be set when type is'],
  [{ ...box, 'line-width': 1 }, 'line-width must not be set'],
  [{ ...circle, size: 10.5 }, 'size must be at most 10 when type is "circle"'],
  [{ ...circle, size: 7 }, 'is unlucky'],
  [{ ...box, size: 0 }, 'size must be greater than 0'],
  [{ ...box, size: 3 }, 'should be a multiple of 2'],
  [{ ...box, style: {} }, 'spec.a.style.fill: Required value'],
  [{ ...box, style: { fill: '1' } }, 'style.fill in body should match'],
  [{ ...box, tags: ['long'] }, 'tags[*] must have at most 2 characters'],
  [{ ...blob, tags: ['x'] }, "tags[*] must satisfy self != 'x'"],
  [{ type: 'blob' }, 'spec.a.raw data: Required value'],
  [{ ...circle, 'raw data': 1 }, 'must validate at least one schema'],
])('%j is refused', async (value, fault) => {
  expect((await faults(shapes, value)).join('\n')).toContain(fault);
});

test('a boolean tells variants apart', async () => {
  expect(await faults(flags, [{ ok: true, value: 1 }, { ok: false }])).toEqual([]);
  expect(await faults(flags, [{ ok: false, value: 1 }])).toEqual([
    'spec.a[0].value: Forbidden: value must not be set when ok is false',
  ]);
});

test('the rules of a part of a variant hold for that variant', async () => {
  expect(await faults(based, { t: 'b' })).toEqual([]);
  expect(await faults(based, { t: 'a', n: 0 })).toEqual([expect.stringContaining('must satisfy self.n > 0')]);
});

test('what one object cannot say of several variants is an error', () => {
  expect(refused.map(({ reported }) => reported.map((line) => line.split(' | ')[0]))).toEqual([
    ['3: the variants of a union differ in the type of v'],
    ['3: v has a default, which would also be set in the variants that lack the field'],
    ['3: the variants of a union differ in @immutable of v'],
  ]);
});
