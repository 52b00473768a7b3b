import { afterAll, beforeAll, expect, test } from 'vitest';
import { generateIn } from '../support/generate.js';
import { makeProject, testProject } from '../support/project.js';
import { crd, object, schemaFile } from '../support/schemas.js';
import { serve } from '../support/serve.js';
import { typecheck } from '../support/typecheck.js';

const text = { type: 'string' };
const version = {
  properties: {
    spec: object({
      size: { type: 'integer' },
      tags: { type: 'array', items: text },
      by: text,
      tier: text,
      approved: text,
    }),
    status: object({ phase: text }),
  },
  root: { required: ['spec'] },
  subresources: { status: {} },
  'x-kindsmith-parts': [{ name: 'approval', fields: ['spec.approved'] }],
  additionalPrinterColumns: [{ name: 'Tags', type: 'integer', 'x-kindsmith-computed': true }],
};

const hooks = `import { field, StatusError, type Context, type UpdateContext } from 'kindsmith/hooks';
import type { Widget } from '../generated/shop.example.com/v1/types.js';

export function defaults({ spec }: Widget) {
  spec.tier ??= (spec.size ?? 0) > 5 ? 'large' : 'small';
}
export async function prepareForCreate({ spec }: Widget, { user, dryRun }: Context<Widget>) {
  if (spec.size === 13) throw new Error('a private detail');
  if (spec.size === 14) throw new StatusError('Forbidden', 'not today');
  spec.by = dryRun ? 'nobody' : user.name;
}
export function prepareForUpdate({ spec }: Widget, { old }: UpdateContext<Widget>) {
  spec.by = old.spec.by;
}
export const validate = ({ apiVersion, spec }: Widget) =>
  spec.size === 7 ? [field.invalid('spec.size', 7, \`is unlucky in \${apiVersion}\`)] : [];
export const validateUpdate = ({ spec }: Widget, { old }: UpdateContext<Widget>) =>
  (spec.size ?? 0) < (old.spec.size ?? 0) ? [field.forbidden('spec.size', 'may not shrink')] : [];
export const validateStatusUpdate = ({ status }: Widget) => (status?.phase ? [] : [field.required('status.phase')]);
export const warnings = ({ spec }: Widget) => (spec.size === 9 ? ['nine is\\nlarge: 九'] : []);
export const canonicalize = ({ spec }: Widget) => void spec.tags?.sort();
export const cells = ({ spec }: Widget) => ({ Tags: spec.tags?.length ?? 0 });
`;

let project;
let server;
beforeAll(async () => {
  project = makeProject({
    'schemas/widget.json': JSON.stringify(crd('Widget', { v1: version, v2: version })),
    'schemas/widget.hooks.ts': hooks,
  });
  expect(await generateIn(project)).toEqual([]);
  server = await serve(project.root);
});
afterAll(() => server?.stop().finally(project.remove));

let count = 0;
async function create(version, spec, query = '') {
  const path = `/apis/shop.example.com/${version}/namespaces/default/widgets`;
  const name = `w${count++}`;
  const widget = { apiVersion: `shop.example.com/${version}`, kind: 'Widget', metadata: { name }, spec };
  const patch = (body, subresource = '') =>
    server.client.request('PATCH', `${path}/${name}${subresource}`, body, {
      'content-type': 'application/merge-patch+json',
    });
  return { ...(await server.client.post(path + query, widget)), url: `${path}/${name}`, patch };
}

test('hooks are typed by their kind', async () => {
  expect(await typecheck(project)).toBe('');
  const wrong = testProject({
    'schemas/widget.json': schemaFile('Widget', {}),
    'schemas/widget.hooks.ts': 'export const validate = (widget: { colour: string }) => widget.colour;',
  });
  await generateIn(wrong);
  expect(await typecheck(wrong)).toContain('generated/shop.example.com/v1/widget/strategy.ts');
});

test.each(['v1', 'v2'])('in %s, hooks default, prepare and canonicalize', async (version) => {
  const { body, patch } = await create(version, { size: 6, tags: ['b', 'a'] });
  expect(body.spec).toEqual({ size: 6, tags: ['a', 'b'], by: 'admin', tier: 'large' });
  expect((await create(version, {}, '?dryRun=All')).body.spec).toEqual({ by: 'nobody', tier: 'small' });
  const undone = (await patch({ spec: { by: 'me', tags: ['b', 'a'] } })).body;
  expect(undone).toMatchObject({ spec: body.spec, metadata: { generation: 1 } });
  // The first such patch made its sender an owner. Another has nothing left to change.
  expect((await patch({ spec: { by: 'me', tags: ['b', 'a'] } })).body).toEqual(undone);
});

test.each(['v1', 'v2'])('in %s, hooks validate each write, and see the stored version', async (version) => {
  const unlucky = 'Invalid value: 7: is unlucky in shop.example.com/v1';
  const causes = ({ body }) => body.details.causes.map(({ message }) => message);
  expect(causes(await create(version, { size: 7 }))).toEqual([unlucky]);
  const { patch } = await create(version, { size: 8 });
  expect(causes(await patch({ spec: { size: 7 } }))).toEqual([unlucky, 'Forbidden: may not shrink']);
  expect(causes(await patch({ status: {} }, '/status'))).toEqual(['Required value']);
});

test('a part alone writes its fields', async () => {
  const { patch } = await create('v1', { size: 1 });
  const change = { spec: { size: 2, approved: 'yes' } };
  expect((await patch(change, '/approval')).body.spec).toMatchObject({ size: 1, approved: 'yes' });
  expect((await patch({ spec: { size: 2, approved: 'no' } })).body.spec).toMatchObject(change.spec);
});

test('a warning stays one header, in UTF-8', async () => {
  const { headers } = await create('v1', { size: 9 });
  expect(Buffer.from(headers.warning, 'latin1').toString()).toBe('299 - "nine is large: 九"');
});

test('a computed column takes its value from the cells hook', async () => {
  const { url, body } = await create('v2', { tags: ['a', 'b'] });
  const table = await server.client.get(url, { accept: 'application/json;as=Table;g=meta.k8s.io;v=v1' });
  expect(table.body.rows[0].cells).toEqual([body.metadata.name, 2]);
});

test("a hook's StatusError is the answer, and any other error only a 500 and a log line", async () => {
  expect((await create('v1', { size: 14 })).body).toMatchObject({ code: 403, message: 'not today' });
  const { status, body } = await create('v1', { size: 13 });
  expect([status, body.message.includes('private')]).toEqual([500, false]);
  await expect.poll(() => server.output.stderr).toMatch(/a private detail[^]*schemas\/widget\.hooks\.ts:8:/);
});
