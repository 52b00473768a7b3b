import fc from 'fast-check';
import { expect, test } from 'vitest';
import { metaDefinitions, metaRef } from '../../../runtime/meta/definitions.js';
import { compileCodec, openEnvelope } from '../../../runtime/protobuf/envelope.js';
import { link } from '../../../runtime/schema/link.js';
import { forAll, jsonObject, refusal } from '../../support/arbitrary-input.js';
import { array, integer, object, string } from '../model/crds.js';

function decode(codec, body) {
  const { raw, ...type } = openEnvelope(body);
  return { ...type, ...codec.decode(raw) };
}

const at = (number, node, zero) => ({ ...node, 'x-kindsmith-protobuf': number, 'x-kindsmith-zero': zero });
const Thing = object({
  count: at(2, integer),
  kept: at(3, integer, 'keep'),
  small: at(4, array({ ...integer, format: 'int32' })),
  ratio: at(5, { type: 'number' }, 'keep'),
  time: at(6, metaRef('Time')),
  instant: at(7, metaRef('MicroTime')),
  amount: at(8, metaRef('Quantity'), 'keep'),
  port: at(9, metaRef('IntOrString'), 'keep'),
  raw: at(10, metaRef('RawExtension')),
  extra: at(11, { type: 'object', additionalProperties: array(string) }),
  flat: at([12, 1], string),
  flatter: at([12, 2, 1], { type: 'boolean' }),
  either: at(13, { anyOf: [at(1, { type: 'boolean' }), at(2, { $ref: 'Thing' })] }, 'keep'),
  next: at(14, { $ref: 'Thing' }),
});
const codec = compileCodec(link({ $ref: 'Thing' }, { ...metaDefinitions, Thing }));
const TYPE = { apiVersion: 'shop.test/v1', kind: 'Thing', metadata: {} };

const word = fc.oneof(fc.constantFrom('__proto__', 'constructor', 'é😀'), fc.string({ minLength: 1 }));
const date = fc.date({ min: new Date('0002-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
const things = fc.record(
  {
    count: fc.oneof(fc.bigInt(2n ** 53n, 2n ** 63n - 1n), fc.bigInt(-(2n ** 63n), -(2n ** 53n))),
    kept: fc.maxSafeInteger(),
    small: fc.array(fc.integer(), { minLength: 1 }),
    ratio: fc.double({ noNaN: true, noDefaultInfinity: true }),
    time: date.map((time) => `${time.toISOString().slice(0, 19)}Z`),
    instant: date.map((time) => time.toISOString().replace('Z', '123Z')),
    amount: fc.constantFrom('0', '500m'),
    port: fc.oneof(fc.integer(), fc.string()),
    raw: jsonObject,
    extra: fc.array(fc.tuple(word, fc.array(word)), { minLength: 1 }).map(Object.fromEntries),
    flat: word.map((text) => text.repeat(2000)),
    flatter: fc.constant(true),
    either: fc.constantFrom(true, false, {}, { kept: 0 }),
    next: fc.constantFrom({}, { next: { flat: 'a' } }),
  },
  { requiredKeys: [] },
);

test('every type of value survives a round trip', () => {
  forAll(things, (thing) =>
    expect(decode(codec, codec.encode({ ...TYPE, ...thing }))).toEqual({ ...TYPE, ...thing }),
  );
});

test('a zero means absent, unless the field keeps it', () => {
  expect(codec.decode(Buffer.from([0x10, 0, 0x18, 0, 0x32, 0]))).toEqual({ kept: 0 });
});

test('a list of numbers may come packed', () => {
  expect(codec.decode(Buffer.from([0x22, 2, 1, 2, 0x20, 3]))).toEqual({ small: [1, 2, 3] });
});

test('nesting is bounded, but skipping groups takes no stack', () => {
  let thing = {};
  for (let depth = 0; depth < 600; depth++) thing = { next: thing };
  expect(refusal(() => decode(codec, codec.encode(thing))).message).toMatch('exceeded max depth');
  expect(codec.decode(Buffer.concat([Buffer.alloc(1e5, 0x7b), Buffer.alloc(1e5, 0x7c)]))).toEqual({});
});

test('what JSON cannot hold is refused', () => {
  const reasonFor = (...bytes) => refusal(() => codec.decode(Buffer.from(bytes))).message;
  expect(reasonFor(0x29, ...Array(8).fill(255))).toMatch('NaN');
  expect(reasonFor(0x32, 9, 8, ...Array(7).fill(255), 1)).toMatch('year out of range');
  expect(reasonFor(0x52, 3, 10, 1, 0x7b)).toMatch('unexpected end of JSON');
});

test('damaged bytes fail only with a bad request', () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  forAll(fc.tuple(things, damage, fc.uint8Array()), ([thing, changes, noise]) => {
    const body = codec.encode({ ...TYPE, ...thing, flat: 'a' });
    for (const [place, byte] of changes) body[place % body.length] = byte;
    for (const action of [() => decode(codec, body), () => codec.decode(Buffer.from(noise))])
      expect(refusal(action)?.code ?? 400).toBe(400);
  });
});
