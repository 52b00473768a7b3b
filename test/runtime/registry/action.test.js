import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { kindsmith } from '../../support/commands.js';
import { generateIn } from '../../support/generate.js';
import { makeProject, testProject } from '../../support/project.js';
import { crd, object } from '../../support/schemas.js';
import { serve } from '../../support/serve.js';
import { typecheck } from '../../support/typecheck.js';

const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const version = {
  properties: {
    spec: object({ size: integer }),
    status: object({ restarts: integer, reason: { ...text, maxLength: 9 } }),
  },
  subresources: { status: {} },
  'x-kindsmith-actions': [
    {
      name: 'restart',
      request: object({ reason: { $ref: '#/definitions/Reason' } }),
      response: object({ restarts: { ...integer, maximum: 20 } }),
    },
    { name: 'double-size' },
    { name: 'usage', verb: 'get', response: object({ reader: text }) },
  ],
};
const widget = {
  ...crd('Widget', { v1: version, v2: version }),
  definitions: { Reason: { ...text, minLength: 2, default: 'asked' } },
};
const widgetHooks = `import type { ActionContext } from 'kindsmith/hooks';
import type { Widget, WidgetRestartRequest, WidgetRestartResponse } from '../generated/shop.example.com/v1/types.js';

export async function restart(_: Widget, { request, update }: ActionContext<Widget, WidgetRestartRequest>): Promise<WidgetRestartResponse> {
  if (request.reason === 'misfit') return { restarts: 21 };
  const { status } = await update((widget) => {
    widget.status = { restarts: (widget.status?.restarts ?? 0) + 1, reason: request.reason };
  });
  return { restarts: status?.restarts };
}
export async function doubleSize({ spec }: Widget, { update }: ActionContext<Widget>) {
  await update((widget) => void (widget.spec = { size: 2 * (spec?.size ?? 0) }));
}
export const usage = (_: Widget, { user }: ActionContext<Widget>) => ({ reader: user.name });
`;

const verbs = ['create', 'get', 'list', 'update', 'patch', 'delete'];
const quote = crd(
  'Quote',
  { v1: { properties: { count: { ...integer, minimum: 1, default: 1 }, cents: integer } } },
  { 'x-kindsmith-virtual': true, 'x-kindsmith-verbs': verbs },
);
const quoteHooks = `import type { Context, RequestContext, UpdateContext } from 'kindsmith/hooks';
import type { Quote } from '../generated/shop.example.com/v1/types.js';

const make = (name: string, namespace: string): Quote =>
  ({ apiVersion: 'shop.example.com/v1', kind: 'Quote', metadata: { name, namespace, labels: { name } } });
export const create = (quote: Quote) => void (quote.cents = 250 * (quote.count ?? 0));
export const get = ({ name, namespace }: RequestContext) => (name === 'a' ? make(name, namespace) : undefined);
export const list = () => [make('a', 'default'), make('b', 'default'), make('c', 'other')];
export const update = (quote: Quote, { old }: UpdateContext<Quote>) => ({ ...quote, cents: (quote.count ?? 0) - (old.count ?? 0) });
export const remove = ({ metadata }: Quote, { warn }: Context<Quote>) => warn(\`removed \${metadata.name}\`);
`;

const files = {
  'schemas/widget.json': JSON.stringify(widget),
  'schemas/widget.hooks.ts': widgetHooks,
  'schemas/quote.json': JSON.stringify(quote),
  'schemas/quote.hooks.ts': quoteHooks,
};

let project;
let server;
let client;
beforeAll(async () => {
  project = makeProject(files);
  expect(await generateIn(project)).toEqual([]);
  server = await serve(project.root);
  client = server.client;
});
afterAll(() => server?.stop().finally(project.remove));

let count = 0;
async function widgetUrl(version = 'v1') {
  const path = `/apis/shop.example.com/${version}/namespaces/default/widgets`;
  const name = `w${count++}`;
  await client.post(path, {
    apiVersion: `shop.example.com/${version}`,
    kind: 'Widget',
    metadata: { name },
    spec: { size: 2 },
  });
  return `${path}/${name}`;
}

test('the hooks of actions and virtual kinds are typed', async () => {
  expect(await typecheck(project)).toBe('');
});

describe('an action', () => {
  test.each(['v1', 'v2'])(
    'in %s takes a defaulted request, writes status and gives its response',
    async (version) => {
      const url = await widgetUrl(version);
      expect(await client.post(`${url}/restart`)).toMatchObject({
        status: 201,
        body: { apiVersion: `shop.example.com/${version}`, kind: 'WidgetRestartResponse', restarts: 1 },
      });
      expect((await client.get(url)).body).toMatchObject({
        metadata: { generation: 1 },
        status: { reason: 'asked' },
      });
    },
  );

  test('loses no update in a race', async () => {
    const url = await widgetUrl();
    await Promise.all(Array.from({ length: 8 }, () => client.post(`${url}/restart`, {})));
    expect((await client.get(url)).body.status.restarts).toBe(8);
  });

  test('without a response answers with a Status, and a change to spec counts', async () => {
    const url = await widgetUrl();
    expect((await client.post(`${url}/double-size`)).body).toMatchObject({
      kind: 'Status',
      status: 'Success',
    });
    expect((await client.get(url)).body).toMatchObject({ metadata: { generation: 2 }, spec: { size: 4 } });
  });

  test('can be a GET, and then takes no POST', async () => {
    const url = await widgetUrl();
    expect(await client.get(`${url}/usage`)).toMatchObject({ status: 200, body: { reader: 'admin' } });
    expect((await client.post(`${url}/usage`)).status).toBe(405);
  });

  test('stores nothing for a dry run, a bad request, or a change that the schema forbids', async () => {
    const url = await widgetUrl();
    const refusedAt = async (body) =>
      (await client.post(`${url}/restart`, body)).body.details.causes[0].field;
    expect((await client.post(`${url}/restart?dryRun=All`)).body.restarts).toBe(1);
    expect(await refusedAt({ reason: 'x' })).toBe('reason');
    expect(await refusedAt({ reason: 'far too long' })).toBe('status.reason');
    expect((await client.post(`${url}/restart?fieldValidation=Strict`, { raeson: '' })).status).toBe(400);
    expect((await client.post(`${url}-absent/restart`)).status).toBe(404);
    expect((await client.get(url)).body.status).toBeUndefined();
  });

  test('whose answer breaks its schema is a 500, and the log says why', async () => {
    expect((await client.post(`${await widgetUrl()}/restart`, { reason: 'misfit' })).status).toBe(500);
    await expect
      .poll(() => server.output.stderr)
      .toContain("the restart hook's answer is no valid WidgetRestartResponse");
  });

  test('is in discovery, and in OpenAPI as it was generated', async () => {
    const { resources } = (await client.get('/apis/shop.example.com/v1')).body;
    expect(resources).toContainEqual({
      name: 'widgets/restart',
      singularName: '',
      namespaced: true,
      kind: 'WidgetRestartRequest',
      verbs: ['create'],
    });
    const { 'x-provenance': _, ...emitted } = JSON.parse(
      project.read('generated/shop.example.com/v1/openapi.json'),
    );
    expect((await client.get('/openapi/v3/apis/shop.example.com/v1')).body).toEqual(emitted);
    expect(emitted.components.schemas).toHaveProperty(['com.example.shop.v1.WidgetRestartResponse']);
  });
});

describe('a virtual kind', () => {
  const path = '/apis/shop.example.com/v1/namespaces/default/quotes';
  const ask = (count) => client.post(path, { apiVersion: 'shop.example.com/v1', kind: 'Quote', count });
  const names = async (url) => (await client.get(url)).body.items.map(({ metadata }) => metadata.name);

  test('answers a valid create, which needs no name', async () => {
    expect(await ask(2)).toMatchObject({ status: 201, body: { cents: 500 } });
    expect((await ask(0)).status).toBe(422);
  });

  test('is read and listed, with selectors, but not watched', async () => {
    expect((await client.get(`${path}/a`)).body).toMatchObject({ metadata: { name: 'a' }, count: 1 });
    expect((await client.get(`${path}/z`)).body.reason).toBe('NotFound');
    expect(await names(path)).toEqual(['a', 'b']);
    expect(
      await names('/apis/shop.example.com/v1/quotes?labelSelector=name!=a&fieldSelector=metadata.name!=b'),
    ).toEqual(['c']);
    expect((await client.get(`${path}?watch=true`)).status).toBe(405);
  });

  test('is patched and deleted by way of get', async () => {
    const patched = await client.request(
      'PATCH',
      `${path}/a`,
      { count: 5 },
      { 'content-type': 'application/merge-patch+json' },
    );
    expect(patched.body).toMatchObject({ count: 5, cents: 4 });
    expect((await client.request('DELETE', `${path}/a`)).headers.warning).toContain('removed a');
  });
});

test.each([
  [
    { 'schemas/widget.hooks.ts': widgetHooks.replace('export const usage', 'const usage') },
    'Widget needs the hook usage',
  ],
  [{ 'schemas/quote.hooks.ts': '' }, 'Quote needs the hook remove'],
  [
    { 'schemas/quote.json': JSON.stringify(quote).replace('"list"', '"watch"') },
    'a virtual kind cannot watch',
  ],
  [
    { 'schemas/widget.json': JSON.stringify(widget).replace('"usage"', '"validate"') },
    'is the name of another hook',
  ],
  [
    { 'schemas/widget.json': JSON.stringify(widget).replace('"usage"', '"status"') },
    'Duplicate value: "status"',
  ],
])('generation fails for fault %#', async (change, message) => {
  const { code, stderr } = await kindsmith(testProject({ ...files, ...change }).root, 'generate');
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});
