import { expect, test } from 'vitest';
import { kind } from '../../generated/apiextensions.k8s.io/v1/customresourcedefinition/schema.js';
import { openEnvelope } from '../../runtime/protobuf/envelope.js';
import { crd } from '../conformance/lib/kinds.mjs';

test("a CRD's unions and zero values survive protobuf", async () => {
  const sent = crd('a.test', 'Thing', {
    open: { type: 'object', additionalProperties: true, default: {} },
    closed: { type: 'object', additionalProperties: false },
    map: { type: 'object', additionalProperties: { type: 'boolean', default: false } },
    list: { type: 'array', minItems: 0, items: { type: 'number', minimum: 0, enum: [0, 1.5] } },
  });
  const codec = await kind.protobufCodec();
  const { raw } = openEnvelope(codec.encode(kind.decode(structuredClone(sent))));
  expect(codec.decode(raw).spec.versions).toEqual(sent.spec.versions);
});
