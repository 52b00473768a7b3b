import { expect, test } from 'vitest';
import { metaDefinitions, metaRef } from '../../../runtime/meta/definitions.js';
import { link, usedDefinitions } from '../../../runtime/schema/link.js';
import { compileDecoder } from '../../../runtime/schema/normalize.js';

test('the shared definitions refer only to each other', () => {
  const everything = Object.keys(metaDefinitions).map(($ref) => ({ $ref }));
  expect(usedDefinitions(everything, metaDefinitions)).toEqual(metaDefinitions);
});

test('an empty Scale prints as Kubernetes prints it', () => {
  const decode = compileDecoder(link(metaRef('Scale'), metaDefinitions));
  expect(decode({ spec: { replicas: 0 } })).toEqual({ metadata: {}, spec: {}, status: { replicas: 0 } });
});
