import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { generate } from '../../generator/generate.js';
import { testProject } from '../support/project.js';
import { schemaFile } from '../support/schemas.js';

const widget = schemaFile('Widget', { size: { type: 'integer' } });
const gadget = schemaFile('Gadget', { size: { type: 'integer' } });
const WIDGET = 'generated/shop.example.com/v1/widget';

const write = (project) => generate(project.root, { check: false });
const check = (project) => generate(project.root, { check: true });

function output(project) {
  const files = readdirSync(project.path('generated'), { recursive: true }).map(
    (file) => `generated/${file}`,
  );
  return Object.fromEntries(
    files.filter((file) => statSync(project.path(file)).isFile()).map((file) => [file, project.read(file)]),
  );
}

async function generated(files) {
  const project = testProject(files);
  expect((await write(project)).diagnostics).toEqual([]);
  return project;
}

describe('output', () => {
  test('is the same in any folder, and a second run writes nothing', async () => {
    const files = { 'schemas/widget.json': widget, 'schemas/gadget.json': gadget };
    const [first, second] = [await generated(files), await generated(files)];
    expect(output(first)).toEqual(output(second));
    expect(await write(first)).toMatchObject({ written: [], removed: [] });
  });

  test('is stale once a schema or the output itself changes, and checking mends nothing', async () => {
    const project = await generated({ 'schemas/widget.json': widget });
    project.write({ [`${WIDGET}/routes.ts`]: `${project.read(`${WIDGET}/routes.ts`)}// more\n` });
    expect((await check(project)).written).toEqual([`${WIDGET}/routes.ts`]);
    project.write({ 'schemas/widget.json': schemaFile('Widget', { size: { type: 'string' } }) });
    const before = output(project);
    expect((await check(project)).written).toContain(`${WIDGET}/schema.ts`);
    expect(output(project)).toEqual(before);
  });

  test('is still current after a checkout with CRLF', async () => {
    const project = await generated({ 'schemas/widget.json': widget });
    const converted = Object.entries(output(project)).map(([file, text]) => [
      file,
      text.replaceAll('\n', '\r\n'),
    ]);
    project.write(Object.fromEntries(converted));
    expect(await check(project)).toMatchObject({ written: [], removed: [] });
  });

  test('stays as it was when a schema is wrong', async () => {
    const project = await generated({ 'schemas/widget.json': widget });
    const before = output(project);
    project.write({
      'schemas/gadget.json': gadget,
      'schemas/widget.json': schemaFile('Widget', { a: { type: 'text' } }),
    });
    expect((await write(project)).diagnostics).toMatchObject([
      { severity: 'error', file: 'schemas/widget.json' },
    ]);
    expect(output(project)).toEqual(before);
  });
});

describe('files that the generator did not write', () => {
  test('stay when the files of a removed kind go, even a copy of one of those', async () => {
    const project = await generated({ 'schemas/widget.json': widget, 'schemas/gadget.json': gadget });
    const mine = {
      [`${WIDGET}/copy.ts`]: project.read(`${WIDGET}/routes.ts`),
      [`${WIDGET}/storage.ts`]: '// mine',
    };
    project.write(mine);
    for (const file of ['widget', 'gadget']) rmSync(project.path(`schemas/${file}.json`));
    await write(project);
    expect(Object.keys(output(project)).sort()).toEqual([
      'generated/index.ts',
      'generated/manifest.json',
      ...Object.keys(mine),
    ]);
    expect(output(project)).toMatchObject(mine);
    expect(existsSync(project.path('generated/shop.example.com/v1/gadget'))).toBe(false);
  });

  test('are not overwritten', async () => {
    const project = testProject({ 'schemas/widget.json': widget, 'generated/index.ts': '// mine' });
    expect((await write(project)).diagnostics).toMatchObject([
      { severity: 'error', file: 'generated/index.ts' },
    ]);
    expect(output(project)).toEqual({ 'generated/index.ts': '// mine' });
  });

  test('are not removed on the word of an edited manifest', async () => {
    const project = await generated({ 'schemas/widget.json': widget });
    const manifest = project
      .read('generated/manifest.json')
      .replace('"index.ts"', '"../kept.ts",\n    "index.ts"');
    project.write({ 'kept.ts': project.read('generated/index.ts'), 'generated/manifest.json': manifest });
    expect((await write(project)).removed).toEqual([]);
  });
});

describe('a hooks file', () => {
  const validate = 'export const validate = () => [];\n';
  const faults = async (files) => (await write(testProject(files))).diagnostics;

  test('is found by the name of its schema file, or of a kind beside it', async () => {
    const project = await generated({
      'schemas/things.json': gadget,
      'schemas/things.hooks.ts': `${validate}export interface NotAHook {}\n`,
      'schemas/many.yaml': `${widget}\n---\n${schemaFile('Gizmo', {})}`,
      'schemas/widget.hooks.ts': validate,
    });
    expect(project.read(`${WIDGET}/strategy.ts`)).toContain('schemas/widget.hooks.js');
    expect(project.read('generated/shop.example.com/v1/gadget/strategy.ts')).toContain(
      'schemas/things.hooks.js',
    );
    expect(project.read('generated/shop.example.com/v1/gizmo/strategy.ts')).not.toContain('hooks');
  });

  test('may export its hooks from another file', async () => {
    const files = { 'schemas/widget.hooks.ts': "export * from './rules.js';", 'schemas/rules.ts': validate };
    const project = await generated({ 'schemas/widget.json': widget, ...files });
    expect(project.read(`${WIDGET}/strategy.ts`)).toContain('hooks.validate');
  });

  test('with a misnamed hook is an error at its line, with the name that was meant', async () => {
    const hooks = `${validate}export function prepareforCreate() {}\n`;
    expect(await faults({ 'schemas/widget.json': widget, 'schemas/widget.hooks.ts': hooks })).toMatchObject([
      {
        severity: 'error',
        file: 'schemas/widget.hooks.ts',
        line: 2,
        advice: 'Did you mean "prepareForCreate"?',
      },
    ]);
  });

  test('that does not parse is an error at its line', async () => {
    const found = await faults({
      'schemas/widget.json': widget,
      'schemas/widget.hooks.ts': `${validate}const = ;`,
    });
    expect(found[0]).toMatchObject({ severity: 'error', file: 'schemas/widget.hooks.ts', line: 2 });
  });

  test.each([
    ['no kind', 'schemas/wigdet.hooks.ts', 'these hooks belong to no kind'],
    ['no kind in its folder', 'schemas/hooks/widget.hooks.ts', 'these hooks belong to no kind'],
    ['several kinds', 'schemas/many.hooks.ts', 'these hooks could belong to several kinds'],
  ])('that fits %s is an error', async (_, file, message) => {
    expect(
      await faults({ 'schemas/many.yaml': `${widget}\n---\n${gadget}`, [file]: validate }),
    ).toMatchObject([{ file, message }]);
  });

  test('is not blamed when its schema is wrong', async () => {
    const found = await faults({
      'schemas/widget.json': schemaFile('Widget', { a: { type: 'text' } }),
      'schemas/widget.hooks.ts': validate,
    });
    expect(found.map(({ file }) => file)).toEqual(['schemas/widget.json']);
  });
});
