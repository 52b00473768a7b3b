import { cpSync, readdirSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { launch, run } from '../support/commands.js';
import { repository, testProject } from '../support/project.js';

const index = `export default [{ load: () => import('../schemas/a.hooks.js') }];`;
const withHook = (hook, files) =>
  testProject({ 'generated/index.ts': index, 'schemas/a.hooks.ts': hook, ...files });

/** Arguments for Node that load the project as `serve` does, do `first`, and print what its hook gives. */
const loader = (first = '') => [
  '--input-type=module',
  '--eval',
  `import { loadProject } from '${pathToFileURL(repository)}/dist/server/project/project.js';
   const { groups: [group] } = await loadProject(process.cwd());
   ${first}
   console.log(await (await group.load()).answer());`,
];

async function answer({ root }, first) {
  const { stdout, stderr } = await run(process.execPath, loader(first), { cwd: root });
  return (stdout + stderr).trim();
}

test('a hook imports kindsmith, its own files, built-ins and packages of either kind', async () => {
  const project = withHook(
    `import { field } from 'kindsmith/hooks';
     import { basename } from 'node:path';
     import { computed } from 'common';
     import modern from 'modern';
     import legacy from '../lib/legacy.cjs';
     import { own } from '../lib/own.js';
     export const answer = () => [typeof field.invalid, basename('/a/b'), computed, modern, legacy, own].join();`,
    {
      'lib/own.ts': `export const own: string = 'own';`,
      'lib/legacy.cjs': `module.exports = require('path').extname('a.cjs');`,
      'node_modules/common/index.js': `exports['com' + 'puted'] = require('fs').readFileSync(__dirname + '/data');`,
      'node_modules/common/data': 'data',
      'node_modules/modern/package.json': '{ "type": "module", "exports": { "import": "./main.js" } }',
      'node_modules/modern/main.js': `export default await Promise.resolve('modern');`,
      'node_modules/kindsmith/hooks.js': `throw new Error('not the running copy');`,
    },
  );
  expect(await answer(project)).toBe('function,b,data,modern,.cjs,own');
});

test('the bundle is rebuilt, and esbuild loaded, only when an input has changed', async () => {
  const project = withHook(`export { answer } from './shared.js';`, {
    'schemas/shared.ts': 'export const answer = () => 1;',
  });
  const tell = `const { cache } = (await import('node:module')).createRequire(process.cwd() + '/');
    console.log(Object.keys(cache).some((file) => file.includes('esbuild')) ? 'built' : 'kept');`;
  expect(await answer(project, tell)).toBe('built\n1');
  expect(await answer(project, tell)).toBe('kept\n1');
  project.write({ 'schemas/shared.ts': 'export const answer = () => 2;' });
  expect(await answer(project, tell)).toBe('built\n2');
  expect(readdirSync(project.path('.kindsmith/cache/bundle'))).toHaveLength(4);
  expect(project.read('.kindsmith/.gitignore')).toBe('*\n');
});

test('a copied project, a damaged cache and another running copy each get a new bundle', async () => {
  const original = withHook('export const answer = () => 1;');
  await answer(original);
  const copy = testProject();
  cpSync(original.root, copy.root, { recursive: true });
  copy.write({ 'schemas/a.hooks.ts': 'export const answer = () => 2;' });
  expect(await answer(copy)).toBe('2');

  const record = '.kindsmith/cache/bundle.json';
  for (const text of ['{"own', copy.read(record).replace(repository, '/elsewhere')]) {
    copy.write({ [record]: text });
    const { ino } = statSync(copy.path(record));
    expect(await answer(copy)).toBe('2');
    expect(statSync(copy.path(record)).ino).not.toBe(ino);
  }
});

test('a running process keeps its code while others rebuild side by side', async () => {
  const project = withHook(`export const answer = () => 'old';`);
  const wait = `const alive = setInterval(() => {}, 1000);
    await new Promise((resolve) => process.once('SIGTERM', resolve) && console.log('loaded'));
    clearInterval(alive);`;
  const running = launch(process.execPath, loader(wait), { cwd: project.root });
  onTestFinished(() => running.stop('SIGKILL'));
  await running.printed('loaded');
  project.write({ 'schemas/a.hooks.ts': `export const answer = () => 'new';` });
  expect(await Promise.all([answer(project), answer(project), answer(project)])).toEqual([
    'new',
    'new',
    'new',
  ]);
  expect((await running.stop()).stdout).toBe('loaded\nold\n');
});

test.each([
  ['a syntax error', '\nexport const answer = ;', 'schemas/a.hooks.ts:2:23: Unexpected ";"'],
  ['a missing package', `export * from 'absent';`, 'schemas/a.hooks.ts:1:15: Could not resolve "absent"'],
  [
    'an unknown entry point',
    `import 'kindsmith/hook';`,
    'schemas/a.hooks.ts:1:8: this version of kindsmith has no',
  ],
  [
    'a thrown error',
    `type A = 1;\n\nexport function answer() {\n  throw new Error();\n}`,
    'schemas/a.hooks.ts:4:9',
  ],
])('%s is placed in the hooks file', async (_, hook, expected) => {
  expect(await answer(withHook(hook))).toContain(expected);
});
