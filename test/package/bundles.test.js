import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeed } from '../support/commands.js';
import { repository } from '../support/project.js';

const dist = join(repository, 'dist');

/** What a module prints in a process of its own, where `kindsmith` is the build. */
async function printed(code) {
  const args = ['--input-type=module', '--eval', code];
  return (await succeed(process.execPath, args, { cwd: repository })).trim();
}

test('no module is in two files of the build', () => {
  const files = readdirSync(dist, { recursive: true }).filter((file) => file.endsWith('.js'));
  // esbuild heads each module's code with its name.
  const held = files.flatMap((file) => [
    ...new Set(readFileSync(join(dist, file), 'utf8').match(/(?<=^\/\/ module:).*/gm)),
  ]);
  expect(held).toContain('runtime/scheme.js');
  expect(held.filter((name, index) => held.indexOf(name) !== index)).toEqual([]);
});

test("a class is the same through each export and through its module's own file", async () => {
  const names = ['kindsmith/client', 'kindsmith/hooks', './dist/runtime/errors/status-error.js'];
  const code = `const modules = await Promise.all(${JSON.stringify(names)}.map((name) => import(name)));
    console.log([...new Set(modules.map((each) => each.StatusError))].map((each) => each.name).join());`;
  expect(await printed(code)).toBe('StatusError');
});

test('a stack trace names functions and their bundle', async () => {
  const code = `import { memberOf } from './dist/server/credentials/der.js';
    try { memberOf(Buffer.of(0x30, 0), 1); } catch (error) { console.log(error.stack); }`;
  expect(await printed(code)).toMatch(/at memberOf\d* \(.*dist\/bundles\/server\.js:\d+/);
});
