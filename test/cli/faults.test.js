import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, symlinkSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { cli, kindsmith } from '../support/commands.js';
import { generateIn } from '../support/generate.js';
import { makeProject, testProject } from '../support/project.js';
import { schemaFile } from '../support/schemas.js';
import { testServe } from '../support/serve.js';

const IN_THE_WAY = 'there is a file where a folder must be';
const schemas = { 'schemas/widget.yaml': schemaFile('Widget', { size: { type: 'integer' } }) };
const cluttered = makeProject({ ...schemas, taken: '', generated: '' });
afterAll(cluttered.remove);

test.concurrent.each([
  ['init taken', 'taken is a file, not a folder'],
  ['init taken/shop', `taken/shop/schemas/shop.example.com/widget.yaml: ${IN_THE_WAY}`],
  ['generate', `cannot use generated: ${IN_THE_WAY}`],
  ['import schemas', 'cannot read schemas: it is a folder, not a file'],
  ['migrate --kubeconfig schemas', 'cannot read the kubeconfig at schemas: it is a folder, not a file'],
  ['export --output taken', `cannot write to taken: ${IN_THE_WAY}`],
  ['docs --output schemas/site', '--output may not be in schemas/, where its files would be read as schemas'],
])('"%s" on the wrong sort of path says so in one plain line', async (line, message) => {
  const { code, stderr } = await kindsmith(cluttered.root, ...line.split(' '));
  const said = stderr.replaceAll(`${cluttered.root}/`, '').replace('cannot create ', '');
  expect([code, said]).toEqual([1, `error: ${message}\n`]);
});

test.runIf(existsSync('/dev/full'))('output that does not fit on the disk is one plain line', () => {
  const full = openSync('/dev/full', 'w');
  const options = { cwd: cluttered.root, stdio: ['ignore', full, 'pipe'], encoding: 'utf8' };
  const { status, stderr } = spawnSync(process.execPath, [cli, 'export'], options);
  closeSync(full);
  expect([status, stderr]).toEqual([1, 'error: cannot write the output: no space left on device\n']);
});

test('a hooks file that is misnamed or that cannot be read is named once', async () => {
  const project = testProject({ ...schemas, 'schemas/widget.hooks.js': '' });
  expect(await generateIn(project)).toEqual([
    'schemas/widget.hooks.js: warning: hooks in a file of this name are not run\n  Rename it to widget.hooks.ts.',
  ]);
  symlinkSync('nowhere', project.path('schemas/widget.hooks.ts'));
  await expect(generateIn(project)).rejects.toThrow(
    /^schemas\/widget.hooks.ts: error: the link leads nowhere\n.*$/,
  );
});

test('serve warns of a project above it, and of a config that it does not read', async () => {
  const project = testProject({ ...schemas, 'generated/manifest.json': '', 'src/kindsmith.config.js': '' });
  const { stderr } = await (await testServe(project.path('src'))).stop();
  expect(stderr.trimEnd().split('\n')).toEqual([
    'warning: kindsmith.config.js is not read; only kindsmith.config.ts is',
    `warning: only built-in kinds are served here; the project is in ${project.root}`,
  ]);
});
