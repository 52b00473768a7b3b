import { expect, test } from 'vitest';
import { buildModel } from '../../../runtime/model/from-crd.js';
import { crd, object } from '../../support/schemas.js';

const text = { type: 'string' };
const log = { name: 'log', type: 'bytes' };
const declaring = (stream, version, spec) =>
  crd('Machine', { v1: { properties: {}, 'x-kindsmith-streams': [stream], ...version } }, spec);
const withOptions = (properties, type = 'bytes') => declaring({ ...log, type, options: object(properties) });

test.each([
  ['name: Required', declaring({ type: 'bytes' })],
  ['type: Required', declaring({ name: 'log' })],
  ['"port-forward"', declaring({ ...log, type: 'socket' })],
  ['another hook', declaring({ ...log, name: 'validate' })],
  ['Duplicate', declaring(log, { 'x-kindsmith-actions': [{ name: 'log' }] })],
  ['Duplicate', declaring({ ...log, name: 'status' }, { subresources: { status: {} } })],
  ['begin with a capital', declaring({ ...log, kind: 'log options' })],
  ['has no subresources', declaring(log, {}, { 'x-kindsmith-virtual': true })],
  ['must be object', declaring({ ...log, options: text })],
  ['a query cannot spell', withOptions({ since: object({}) })],
  ['a query cannot spell', withOptions({ grid: { type: 'array', items: { type: 'array', items: text } } })],
  ['may not be called kind', withOptions({ kind: text })],
  ['has tty as a boolean', withOptions({ tty: text }, 'terminal')],
  ['the options of a stream', withOptions({ id: { ...text, 'x-kindsmith-immutable': true } })],
  ['default', withOptions({ lines: { type: 'integer', default: 'ten' } })],
])('a wrong stream is an error: %s (%#)', (message, document) => {
  const { model, problems } = buildModel(document, {});
  expect(model).toBeUndefined();
  expect(problems.map(({ error }) => `${error.field}: ${error.message}`)).toEqual([
    expect.stringContaining(message),
  ]);
});

test('options have those of their type, which a declaration may refine, and no references', () => {
  const declared = { stdout: { type: 'boolean', default: true }, user: { $ref: 'shop.User' } };
  const { model } = buildModel(withOptions(declared, 'terminal'), { 'shop.User': text });
  const { kind, schema } = model.versions[0].streams[0].options;
  expect(kind).toBe('MachineLogOptions');
  expect(Object.keys(schema.properties)).toEqual(['stdin', 'stdout', 'stderr', 'tty', 'user']);
  expect(schema.properties.stdout).toMatchObject({ default: true, description: expect.any(String) });
  expect(schema.properties.user).toEqual(text);
});
