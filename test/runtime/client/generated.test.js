// Clients of a user's project, and the client that its hooks get.
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { configMaps } from '../../../generated/core/v1/client.js';
import { connect } from '../../../runtime/client/index.js';
import { generateIn } from '../../support/generate.js';
import { makeProject } from '../../support/project.js';
import { serve } from '../../support/serve.js';
import { typecheck } from '../../support/typecheck.js';
import { array, crd, integer, object, string, version } from '../model/crds.js';

const spec = object(
  { size: integer, big: { ...integer, format: 'int64' }, parts: array(object({ a: string })) },
  { required: ['size'] },
);
const widget = crd({
  versions: [
    version('v1', undefined, {
      schema: { openAPIV3Schema: object({ spec, status: object({ size: integer }) }) },
      subresources: {
        status: {},
        scale: { specReplicasPath: '.spec.size', statusReplicasPath: '.status.size' },
      },
      'x-kindsmith-actions': [
        {
          name: 'restart',
          request: object({ reason: string }, { required: ['reason'] }),
          response: object({ said: string }),
        },
        { name: 'list', verb: 'get', response: object({ said: string }) },
        { name: 'tidy-up' },
      ],
      'x-kindsmith-streams': [
        { name: 'log', type: 'bytes', options: object({ signal: string, lines: integer }) },
        {
          name: 'run-shell',
          type: 'terminal',
          options: object({ command: array(string) }, { required: ['command'] }),
        },
        { name: 'tunnel', type: 'port-forward' },
        { name: 'web', type: 'proxy', options: object({ zone: string }) },
      ],
    }),
  ],
});
const named = (kind, plural, more) =>
  JSON.stringify(crd({ kind, names: { plural, singular: `${plural}-one` }, ...more }));

const files = {
  'schemas/widget.json': JSON.stringify(widget),
  'schemas/widget.hooks.ts': `
    import type { ActionContext, Context, StreamContext } from 'kindsmith/hooks';
    import { configMaps } from 'kindsmith/kubernetes/core/v1';
    import { widgets, type Widget, type WidgetLogOptions, type WidgetRestartRequest } from '../generated/shop.test/v1/client.js';
    export async function prepareForCreate({ metadata: { name } }: Widget, { client }: Context<Widget>) {
      if (name === 'noted') await configMaps(client).create({ metadata: { name } });
      if (name === 'endless') await widgets(client).create({ metadata: { name } });
    }
    export const restart = (_: Widget, { request }: ActionContext<Widget, WidgetRestartRequest>) => ({ said: request.reason });
    export const list = () => ({ said: 'listed' });
    export const log = (_: Widget, { options }: StreamContext<WidgetLogOptions>) => [String(options.signal)];
    export async function runShell(_: Widget, { client }: StreamContext) {
      return Number(Buffer.concat(await (await widgets(client).log('a', { signal: '15' })).toArray()));
    }
    export const tunnel = () => () => Promise.reject(new Error('closed'));
    export const web = () => Promise.reject(new Error('closed'));
    export async function tidyUp(_: Widget, { client }: Context<Widget>) {
      await configMaps(client).delete('litter');
    }`,
  'schemas/review.json': named('Review', 'reviews', { scope: 'Cluster', 'x-kindsmith-virtual': true }),
  'schemas/review.hooks.ts': 'export function create() {}',
  'schemas/others.yaml': [
    named('APIPolicy', 'apipolicies'),
    named('Type', 'types'),
    named('Odd', 'class'),
    named('Even', 'a-1'),
    named('Third', 'a1'),
  ].join('\n---\n'),
  'use.ts': `
    import type { Client, TerminalSession } from 'kindsmith/client';
    import { configMaps } from 'kindsmith/kubernetes/core/v1';
    import { reviews, widgets, type Widget } from './generated/shop.test/v1/client.js';
    export async function use(client: Client): Promise<Widget> {
      const api = widgets(client);
      await api.patch('a', { spec: { big: null, parts: [{}] }, metadata: { labels: { a: null } } });
      await api.apply({ metadata: { name: 'a' }, spec: { big: 1n } }, { fieldManager: 'm' });
      await api.scale.patch('a', { spec: { replicas: 1 } });
      await configMaps(client).strategicPatch('a', { data: { a: 'b', $patch: 'replace' }, metadata: { $patch: 'merge' } });
      await api.tidyUp('a');
      (await api.restart('a', { reason: 'x' })).said?.trim();
      (await api.log('a')).pipe(await api.tunnel('a', 80));
      await api.log('a', { signal: 'HUP', lines: 1 }, { signal: AbortSignal.abort() });
      const session: TerminalSession = await api.runShell('a', { command: ['sh'], tty: true });
      (await session.exited).toFixed();
      (await api.web('a')).status.toFixed();
      await api.web('a', { method: 'POST', path: '/b', body: 'c', options: { zone: 'd' } });
      // @ts-expect-error
      await api.log('a', { lines: 'many' });
      // @ts-expect-error
      await api.runShell('a');
      // @ts-expect-error
      await api.tunnel('a');
      // @ts-expect-error
      await api.web('a', { options: { zone: 1 } });
      // @ts-expect-error
      await api.restart('a');
      // @ts-expect-error
      await api.create({ metadata: {}, spec: {} });
      // @ts-expect-error
      await api.patch('a', { spec: { size: 'big' } });
      // @ts-expect-error
      await api.strategicPatch('a', {});
      // @ts-expect-error
      await widgets.inAllNamespaces(client).get('a');
      // @ts-expect-error
      await reviews(client).list();
      // @ts-expect-error
      reviews(client, 'namespace');
      return api.update(await api.create({ metadata: { name: 'a' }, spec: { size: 1 } }));
    }`,
};

let project, server, client, generated, api;
beforeAll(async () => {
  project = makeProject(files);
  await generateIn(project);
  server = await serve(project.root, { args: ['--storage-backend', 'memory'] });
  client = await connect({ kubeconfig: server.kubeconfigPath });
  generated = await import(project.path('generated/shop.test/v1/client.ts'));
  api = generated.widgets(client);
  await api.create({ metadata: { name: 'a' }, spec: { size: 1, big: 2n ** 63n - 1n } });
});
afterAll(() => server?.stop().finally(project.remove));

test('types allow what a kind has, and nothing else', async () => {
  expect(await typecheck(project)).toBe('');
});

test('any plural makes an identifier', () => {
  expect(Object.keys(generated).sort()).toEqual([
    'a1',
    'a1_2',
    'apiPolicies',
    'classClient',
    'reviews',
    'typesClient',
    'widgets',
  ]);
});

test('scales, and keeps 64 bits', async () => {
  await api.scale.modify('a', (scale) => (scale.spec.replicas = 3));
  expect((await api.modify('a', () => {})).spec).toEqual({ size: 3, big: 2n ** 63n - 1n });
});

test('calls actions and virtual kinds', async () => {
  expect(await api.restart('a', { reason: 'x' })).toMatchObject({ said: 'x' });
  expect(await api.listSubresource('a')).toMatchObject({ said: 'listed' });
  expect(Object.keys(generated.reviews(client))).toEqual(['create']);
  expect(await generated.reviews(client).create({ metadata: {} })).toMatchObject({ kind: 'Review' });
});

test("opens streams, also from a stream's hook", async () => {
  expect(await (await api.runShell('a', { command: ['sh'] })).exited).toBe(15);
});

test("a hook's client writes in the request's namespace, and not at all in a dry run", async () => {
  const [there, maps] = [generated.widgets(client, 'kube-public'), configMaps(client, 'kube-public')];
  await there.create({ metadata: { name: 'noted' } }, { dryRun: true });
  expect(await maps.find('noted')).toBeUndefined();
  await there.create({ metadata: { name: 'noted' } });
  expect(await maps.find('noted')).toBeDefined();

  await maps.create({ metadata: { name: 'litter' } });
  await there.tidyUp('noted', {}, { dryRun: true });
  expect(await maps.find('litter')).toBeDefined();
  await there.tidyUp('noted');
  expect(await maps.find('litter')).toBeUndefined();
});

test('a hook that calls itself without end costs one request a 500', async () => {
  await expect(api.create({ metadata: { name: 'endless' } })).rejects.toMatchObject({ code: 500 });
  await vi.waitFor(
    () => expect(JSON.stringify(server.output)).toContain('called each other 16 deep'),
    10_000,
  );
});
