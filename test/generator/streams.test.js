import { afterAll, beforeAll, expect, test } from 'vitest';
import { kindsmith } from '../support/commands.js';
import { generateIn } from '../support/generate.js';
import { makeProject, testProject } from '../support/project.js';
import { serve } from '../support/serve.js';
import { machine } from '../support/streams.js';
import { typecheck } from '../support/typecheck.js';

const ROOT = '/apis/shop.example.com/v1';
const OBJECT = `${ROOT}/namespaces/{namespace}/machines/{name}`;

const hooks = `import { PassThrough } from 'node:stream';
import type { PortConnector, ProxyTarget, StreamContext, TerminalContext } from 'kindsmith/hooks';
import type { Machine, MachineExecOptions, MachineLogOptions } from '../generated/shop.example.com/v1/types.js';

export const log = ({ metadata }: Machine, { options }: StreamContext<MachineLogOptions>) =>
  [\`\${metadata.name} \${options.tailLines?.toString(2)}\`];
export const exec = (_: Machine, { options }: TerminalContext<MachineExecOptions>) =>
  options.tty ? options.command?.length : 0;
export const portforward = (): PortConnector => () => new PassThrough();
export function proxy(): ProxyTarget {
  throw new Error('no target');
}
`;

let project, server;
beforeAll(async () => {
  project = makeProject({
    'schemas/machine.json': JSON.stringify(machine),
    'schemas/machine.hooks.ts': hooks,
  });
  expect(await generateIn(project)).toEqual([]);
  server = await serve(project.root);
});
afterAll(() => server?.stop().finally(project.remove));

const read = async (path) => (await server.client.get(path)).body;

test('generated routes lead to the hooks', async () => {
  const machines = `${ROOT}/namespaces/default/machines`;
  await server.client.post(machines, {
    apiVersion: 'shop.example.com/v1',
    kind: 'Machine',
    metadata: { name: 'a' },
  });
  expect(await read(`${machines}/a/log?tailLines=5`)).toBe('a 101');
});

test('discovery has the kinds and verbs that Kubernetes gives to those of a pod', async () => {
  const { resources } = await read(ROOT);
  expect(
    resources
      .slice(1)
      .map(({ name, kind, verbs }) => `${name} ${kind} ${verbs}`)
      .sort(),
  ).toEqual([
    'machines/exec MachineExecOptions create,get',
    'machines/log Machine get',
    'machines/portforward MachinePortforwardOptions create,get',
    'machines/proxy MachineProxyOptions create,delete,get,patch,update',
  ]);
});

test.each(['/openapi/v2', `/openapi/v3${ROOT}`])('%s describes the routes', async (document) => {
  const { paths } = await read(document);
  expect(paths[`${OBJECT}/log`].get).toMatchObject({
    operationId: 'readShopExampleComV1NamespacedMachineLog',
    parameters: [{ name: 'pretty' }, { name: 'follow' }, { name: 'tailLines' }],
    'x-kubernetes-action': 'get',
    'x-kubernetes-group-version-kind': { kind: 'Machine' },
  });
  expect(paths[`${OBJECT}/exec`].post).toMatchObject({
    operationId: 'connectShopExampleComV1PostNamespacedMachineExec',
    'x-kubernetes-action': 'connect',
    'x-kubernetes-group-version-kind': { kind: 'MachineExecOptions' },
  });
  const { parameters, ...operations } = paths[`${OBJECT}/proxy/{path}`];
  expect(parameters.map(({ name }) => name)).toEqual(['namespace', 'name', 'path']);
  expect(Object.keys(operations).sort().join()).toBe('delete,get,head,options,patch,post,put');
  expect(operations.head.operationId).toBe('connectShopExampleComV1HeadNamespacedMachineProxyWithPath');
});

test('the document that a server publishes is the one that was generated', async () => {
  const { paths } = JSON.parse(project.read('generated/shop.example.com/v1/openapi.json'));
  expect((await read(`/openapi/v3${ROOT}`)).paths).toEqual(paths);
});

test('the types accept these hooks, and refuse one of another type of stream', async () => {
  project.write({
    'schemas/machine.hooks.ts': hooks.replace(
      '(): PortConnector =>',
      '(_?: PortConnector | Machine) => () =>',
    ),
  });
  const errors = (await typecheck(project)).split('\n').filter((line) => line.includes('error TS'));
  expect(errors).toEqual([expect.stringContaining('machine/storage.ts')]);
});

test('the reference lists each stream with its options', async () => {
  expect(await kindsmith(project.root, 'docs')).toMatchObject({ code: 0 });
  const page = project.read('api-docs/apis/shop.example.com/v1/machines.html');
  expect(page.match(/(?<=Subresource: )[^<]+/g)).toEqual(['log', 'exec', 'portforward', 'proxy']);
  expect(page).toContain('tailLines');
});

test('a stream without its hook is an error', async () => {
  const { root } = testProject({ 'schemas/machine.json': JSON.stringify(machine) });
  const { code, stderr } = await kindsmith(root, 'generate');
  expect(code).toBe(1);
  expect(stderr).toContain('Machine needs the hook portforward');
});
