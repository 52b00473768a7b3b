import { cpSync, existsSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { cli, kindsmith, launch } from '../support/commands.js';
import { testProject } from '../support/project.js';
import { testServe } from '../support/serve.js';

const schema = 'schemas/shop.example.com/widget.yaml';
const hooks = 'schemas/shop.example.com/widget.hooks.ts';
const widgets = '/apis/shop.example.com/v1/namespaces/default/widgets';

async function newProject() {
  const project = testProject();
  await kindsmith(project.root, 'init');
  const edit = (file, from, to) => project.write({ [file]: project.read(file).replace(from, to) });
  return { ...project, edit, generate: (...args) => kindsmith(project.root, 'generate', ...args) };
}

test('a new project serves its example without node_modules, and an edited hook needs only a restart', async () => {
  const project = await newProject();
  expect(await project.generate()).toMatchObject({ code: 0, stderr: '' });
  project.edit(hooks, 'a multiple of 5', 'payable in nickels');
  const { client, output } = await testServe(project.root);
  const example = parse(project.read('examples/widget.yaml'));
  const refused = await client.post(widgets, { ...example, spec: { cents: 7 } });
  expect(refused.body.message).toContain('spec.cents: Invalid value: 7: must be payable in nickels');
  expect((await client.post(widgets, example)).body.spec).toEqual({ cents: 250, colour: 'red' });
  expect(output.stderr).not.toContain('warning');
});

test('--check fails on stale output and writes nothing, and generate works on when its reader has gone', async () => {
  const project = await newProject();
  const stale = await project.generate('--check');
  expect([stale.code, stale.stderr]).toEqual([1, expect.stringContaining('generated/index.ts is missing')]);
  expect(['generated', '.kindsmith'].filter((name) => existsSync(project.path(name)))).toEqual([]);

  const unread = launch(process.execPath, [cli, 'generate'], { cwd: project.root });
  unread.child.stdout.destroy();
  expect(await unread.exited).toMatchObject({ code: 0, stderr: '' });
  expect((await project.generate('--check')).code).toBe(0);
});

test('a wrong schema fails with its place', async () => {
  const project = await newProject();
  project.edit(schema, 'type: integer\n', 'type: intger\n');
  const { code, stderr } = await project.generate();
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^schemas\/shop.example.com\/widget.yaml:\d+/)]);
});

test('serve warns of a schema or a hook that was not generated, but not after a pull or a clone', async () => {
  const project = await newProject();
  const warns = async () =>
    (await (await testServe(project.root)).stop()).stderr.includes('kindsmith generate');
  await project.generate();
  project.edit(hooks, /$/, 'export function canonicalize() {}\n');
  expect(await warns()).toBe(true);
  project.edit(hooks, 'export function canonicalize() {}\n', '');
  project.edit(schema, 'minimum: 0', 'minimum: 5');
  expect(await warns()).toBe(true);

  const upstream = testProject();
  cpSync(project.path('schemas'), upstream.path('schemas'), { recursive: true });
  await kindsmith(upstream.root, 'generate');
  cpSync(upstream.path('generated'), project.path('generated'), { recursive: true });
  expect(await warns()).toBe(false);
  rmSync(project.path('.kindsmith'), { recursive: true });
  expect(await warns()).toBe(false);
});
