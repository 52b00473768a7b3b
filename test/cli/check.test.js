import { readFileSync, symlinkSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { cli, run, succeed } from '../support/commands.js';
import { needs } from '../support/needs.js';
import { makeProject, testProject } from '../support/project.js';
import { schemaFile } from '../support/schemas.js';

const widget = schemaFile('Widget', { cents: { $ref: 'money.yaml' } });
const money = (minimum) => `type: integer\nminimum: ${minimum}\n`;

const repository = makeProject();
const git = (...args) =>
  succeed('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
    cwd: repository.root,
  });
const check = (args, options) =>
  run(process.execPath, [cli, 'check', ...args], { cwd: repository.path('my api'), ...options });

async function commit(branch, files) {
  repository.write(files);
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '-nm', branch);
  await git('branch', branch);
}

beforeEach(needs('git'));
afterAll(repository.remove);
beforeAll(async () => {
  if ((await run('git', ['--version']).catch(() => undefined))?.code !== 0) return;
  await git('init');
  await commit('empty', { 'my api/README.md': '', '.gitattributes': '* export-ignore\n' });
  await commit('broken', { 'my api/schemas/widget.json': widget });
  symlinkSync('../../common/money.yaml', repository.path('my api/schemas/money.yaml'));
  await commit('lax', { 'common/money.yaml': money(0) });
  await commit('strict', { 'common/money.yaml': money(9) });
  repository.write({ 'common/money.yaml': money(5) });
});

test('a subfolder is compared with a git ref, and the work tree and the index stay as they are', async () => {
  const state = () => ['.git/index', 'common/money.yaml'].map((file) => readFileSync(repository.path(file)));
  const before = state();
  expect(await check(['--against', 'lax'])).toMatchObject({
    code: 1,
    stdout:
      'schemas/money.yaml:2: Widget.shop.example.com v1 spec.cents: minimum changed from 0 to 5 [bound-changed]\n' +
      '1 breaking change against lax.\n',
  });
  expect(state()).toEqual(before);
});

test('a looser schema passes, also from within a git hook', async () => {
  const answer = await check(['--against', 'strict'], { env: { GIT_DIR: repository.path('.git') } });
  expect(answer).toMatchObject({ code: 0, stdout: 'No breaking changes against strict.\n' });
});

test('a folder is compared without git, and JSON names each change', async () => {
  const { root } = testProject({ 'schemas/gadget.json': schemaFile('Gadget', {}) });
  const { code, stdout } = await check(['--against', root, '--format', 'json'], { env: { PATH: '' } });
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toEqual({
    against: root,
    changes: [{ rule: 'kind-removed', group: 'shop.example.com', kind: 'Gadget', message: 'was removed' }],
  });
});

test.each([
  ['a ref that looks like a flag', ['--against=--all'], 'a git ref cannot start with "-"'],
  ['an unknown ref', ['--against', 'nope'], 'there is no such folder, and git knows no such commit'],
  ['a folder without schemas', ['--against', '..'], 'the folder has no schemas/'],
  ['a ref without schemas', ['--against', 'empty'], 'at "empty" this folder has no schemas/'],
  ['broken schemas at the ref', ['--against', 'broken'], 'broken:schemas/widget.json:1:'],
  ['no git', ['--against', 'lax'], 'git is not installed', { env: { PATH: '' } }],
  ['no project', ['--against', 'lax'], 'the schemas have errors', { cwd: repository.root }],
  ['an unknown format', ['--against', 'lax', '--format', 'xml'], 'Allowed choices are text, json'],
])('%s is explained, with exit code 2', async (_, args, explanation, options) => {
  expect(await check(args, options)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(explanation),
  });
});
