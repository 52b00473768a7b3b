import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { kindsmith } from '../support/commands.js';
import { testProject } from '../support/project.js';

test('a new folder gets a project named after it, and the commands to type next', async () => {
  const parent = testProject();
  const { code, stdout } = await kindsmith(parent.root, 'init', "Jo's Shop");
  expect(code).toBe(0);
  expect(JSON.parse(parent.read("Jo's Shop/package.json"))).toMatchObject({
    name: 'jo-s-shop',
    type: 'module',
  });
  expect(stdout).toContain(String.raw`cd 'Jo'\''s Shop'`);
});

test('files that are there are kept and named, and a kept schema gets no hook', async () => {
  const mine = { 'package.json': '{ "type": "module" }', 'schemas/shop.example.com/widget.yaml': '# mine' };
  const project = testProject(mine);
  const { stdout } = await kindsmith(project.root, 'init');
  for (const [file, text] of Object.entries(mine)) {
    expect(project.read(file)).toBe(text);
    expect(stdout).toContain(`Kept your ${file}`);
  }
  expect(stdout).toContain('package.json; for tsc, it needs kindsmith as a dependency\n');
  expect(stdout).toContain('Created tsconfig.json');
  expect(existsSync(project.path('schemas/shop.example.com/widget.hooks.ts'))).toBe(false);
});
