// One server, and tests that build on each other.
import { renameSync, rmSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { connectClient } from '../support/client.js';
import { cli, launch } from '../support/commands.js';
import { makeProject } from '../support/project.js';
import { schemaFile } from '../support/schemas.js';

const widgets = '/apis/shop.example.com/v1/namespaces/default/widgets';
const widget = (colour) => schemaFile('Widget', { colour: { type: 'string', default: colour } });
const named = (name) => ({ apiVersion: 'shop.example.com/v1', kind: 'Widget', metadata: { name }, spec: {} });
const hooks = `import { label } from '../lib/label.js';
export async function prepareForCreate(widget: any) {
  widget.metadata.labels = { label };
  while (widget.metadata.name === 'slow' && !(globalThis as any).released) {
    console.log('holding');
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}`;

let project, dev, client;

/** Makes a change, and gives all that is printed until `verdict` is. */
async function after(change, verdict = 'Reloaded') {
  Object.assign(dev.output, { stdout: '', stderr: '' });
  if (typeof change === 'function') change();
  else project.write(change);
  await dev.printed(verdict);
  return dev.output;
}

const printsError = (fault) => vi.waitFor(() => expect(dev.output.stderr).toMatch(fault), 10_000);
const tryOut = async () => (await client.post(`${widgets}?dryRun=All`, named('probe'))).body;

beforeAll(() => {
  project = makeProject({ 'schemas/widget.json': '{ "kind": ' });
  const flags = ['--secure-port=0', '--storage-backend=memory'];
  dev = launch(process.execPath, [cli, 'dev', ...flags], { cwd: project.root });
  dev.child.stdout.setMaxListeners(0);
});

afterAll(async () => {
  client?.close();
  await dev.stop('SIGKILL');
  project.remove();
});

test('a project that is broken from the start is served once it is mended', async () => {
  await dev.printed('Waiting for a fix');
  await printsError('schemas/widget.json:1');
  const { stdout } = await after({ 'schemas/widget.json': widget('red') }, 'kubectl ');
  expect(stdout).toContain('/docs/sign-in#link.');
  expect(stdout).not.toContain(project.read('.kindsmith/data/admin.token').trim());
  client = connectClient(project.read('.kindsmith/data/kubeconfig'));
  expect((await client.post(widgets, named('kept'))).status).toBe(201);
});

test('an atomic save ends watches, and keeps objects and connections', async () => {
  const watch = await client.open('GET', `${widgets}?watch=true`);
  await after(() => {
    project.write({ 'schemas/.widget.json.swp': widget('blue') });
    renameSync(project.path('schemas/.widget.json.swp'), project.path('schemas/widget.json'));
  });
  expect(await text(watch.stream)).toContain('"kept"');
  expect((await tryOut()).spec.colour).toBe('blue');
  expect((await client.get(`${widgets}/kept`)).body.spec.colour).toBe('red');
});

test('a hook that imports a missing file works once the file is there', async () => {
  await after({ 'schemas/widget.hooks.ts': hooks }, 'Not reloaded');
  await printsError('schemas/widget.hooks.ts:1:');
  await after({ 'lib/label.ts': "export const label = 'one';" });
  expect((await tryOut()).metadata.labels).toEqual({ label: 'one' });
});

test.each([
  ['lib/label.ts', '\nexport const label = ;', 'lib/label.ts:2:'],
  ['lib/label.ts', "export const label = 'x';\nthrow new Error('boom');", 'lib/label.ts:2:7: Error: boom'],
  ['schemas/widget.hooks.ts', 'export function validate( {', 'schemas/widget.hooks.ts:1'],
])('a fault in %s leaves the last good version served', async (file, broken, fault) => {
  const good = project.read(file);
  await after({ [file]: broken }, 'Not reloaded');
  await printsError(fault);
  expect((await tryOut()).metadata.labels).toEqual({ label: 'one' });
  await after({ [file]: good });
});

test('a request under way finishes with the code that it began with', async () => {
  const slow = client.post(widgets, named('slow'));
  await dev.printed('holding');
  await after({ 'lib/label.ts': "export const label = 'two';" });
  expect((await tryOut()).metadata.labels).toEqual({ label: 'two' });
  await after({ 'kindsmith.config.ts': '(globalThis as any).released = true; export default {};' });
  expect((await slow).body.metadata.labels).toEqual({ label: 'one' });
});

test('folders that come, move and go are followed', async () => {
  const status = async () => (await client.get('/apis/shop.example.com/v1/gadgets')).status;
  await after({ 'schemas/new/deep/gadget.json': schemaFile('Gadget', {}) });
  await after(() => renameSync(project.path('schemas/new'), project.path('schemas/moved')));
  expect(await status()).toBe(200);
  await after(() => rmSync(project.path('schemas/moved'), { recursive: true }));
  expect(await status()).toBe(404);
});

test('when new plugins fail to start, the old ones run again', async () => {
  const config = (body) => ({
    'kindsmith.config.ts': `export default { plugins: [{ name: 'mine', postStart() { ${body} }, preShutdown() { console.log('down') } }] };`,
  });
  await after(config("console.log('up')"));
  const { stdout } = await after(config("throw new Error('no')"), 'Not reloaded');
  await printsError('the plugin mine failed to start: no');
  expect(stdout).toMatch(/^down\nup\n/);
  expect((await client.get('/readyz')).status).toBe(200);
});

test('Ctrl-C stops the plugins and exits with 0', async () => {
  dev.output.stdout = '';
  expect(await dev.stop('SIGINT')).toMatchObject({ code: 0, stdout: 'down\n' });
});
