import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { compileErrors, validate } from '@readme/openapi-parser';
import { beforeEach, describe, expect, test } from 'vitest';
import { writeDocs } from '../../cli/docs.js';
import { kindsmith } from '../support/commands.js';
import { documentedProject } from '../support/documented-project.js';
import { needs, shared } from '../support/needs.js';
import { repository, testProject } from '../support/project.js';
import { schemaFile } from '../support/schemas.js';

const WIDGETS = 'apis/shop.example.com/v1/widgets.html';
const widget = { 'schemas/widget.json': schemaFile('Widget', { size: { type: 'integer' } }) };

async function faultsOf(document) {
  const result = await validate(document, { resolve: { external: false } });
  return result.valid && result.warnings.length === 0 ? '' : compileErrors(result);
}

/** Writes a project's docs, checks each OpenAPI document, and gives their names. */
async function validDocumentsOf(root, output) {
  const { diagnostics } = await writeDocs(root, output, '1.0.0');
  expect(diagnostics.filter(({ message }) => message.includes('example'))).toEqual([]);
  const folder = join(output, 'openapi');
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.json'));
  for (const name of names)
    expect(await faultsOf(JSON.parse(readFileSync(join(folder, name)))), name).toBe('');
  return names;
}

test('writes the site, and says where it is', async () => {
  const project = testProject(widget);
  const { code, stdout } = await kindsmith(project.root, 'docs');
  expect([code, stdout]).toEqual([0, `Documented 1 kind: file://${project.path('api-docs/index.html')}\n`]);
  expect(project.read(`api-docs/${WIDGETS}`)).toContain('id=".spec.size"');
});

test('names an output that is no folder', async () => {
  const project = testProject({ ...widget, taken: '' });
  const { code, stderr } = await kindsmith(project.root, 'docs', '--output', 'taken');
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: cannot write the docs to taken: /)]);
});

test('drops its own stale files, and no others', async () => {
  const project = testProject({ ...widget, ...documentedProject, 'out/CNAME': 'mine' });
  await writeDocs(project.root, 'out', '1.0.0');
  project.write({ 'out/copy.html': project.read(`out/${WIDGETS}`) });
  rmSync(project.path('schemas/widget.json'));
  await writeDocs(project.root, 'out', '1.0.0');
  const left = [WIDGETS, 'copy.html', 'CNAME'].filter((file) => existsSync(project.path('out', file)));
  expect(left).toEqual(['copy.html', 'CNAME']);
});

test("writes nothing if a path holds someone else's file", async () => {
  const project = testProject({ ...widget, 'out/index.html': 'mine' });
  const { diagnostics } = await writeDocs(project.root, 'out', '1.0.0');
  expect(diagnostics).toMatchObject([{ severity: 'error', file: 'out/index.html' }]);
  expect(readdirSync(project.path('out'))).toEqual(['index.html']);
});

test('says so where it finds no example', async () => {
  const odd = { type: 'integer', 'x-kubernetes-validations': [{ rule: 'self == 41 * 3' }] };
  const root = { type: 'object', required: ['odd'], properties: { odd } };
  const project = testProject({ 'schemas/widget.json': schemaFile('Widget', {}, { root }) });
  const { diagnostics } = await writeDocs(project.root, 'out', '1.0.0');
  expect(diagnostics).toMatchObject([{ severity: 'note', file: 'schemas/widget.json' }]);
  expect(project.read(`out/${WIDGETS}`)).toContain('No valid example was found');
});

test('a page tells of constraints, declared behaviour, columns and actions', async () => {
  const project = testProject(documentedProject);
  await writeDocs(project.root, 'out', '1.0.0');
  const textOf = (version) =>
    project.read(`out/apis/shop.example.com/${version}/gadgets.html`).replace(/(<[^>]*>| )+/g, ' ');
  for (const phrase of [
    'Expires 1h30m after the last write',
    'code string required immutable',
    'default &#34;red&#34; one of',
    'list type set canonical form sorted',
    'holds standard conditions',
    'must cost a whole unit self.price.cents &#62;= 100',
    'deposit Money The same fields as spec.price',
    'Price integer The value at .spec.price.cents',
    'Subresource: restart',
    'graceSeconds integer required minimum 5',
  ])
    expect(textOf('v1')).toContain(phrase);
  expect(textOf('v1beta1')).toContain('Deprecated.');
});

describe('an independent validator', () => {
  test('refuses a broken document', async () => {
    const paths = { '/{name}': { get: { responses: { 200: { description: 'OK' } } } } };
    expect(await faultsOf({ openapi: '3.0.0', info: { title: 'a', version: '1' }, paths })).toContain('name');
  });

  test("accepts the built-in kinds' documents", async () => {
    expect(await validDocumentsOf(repository, testProject().root)).toContain('v3/api/v1.json');
  });

  test('accepts those of a project with actions and references', async () => {
    const project = testProject(documentedProject);
    expect(await validDocumentsOf(project.root, project.path('out'))).toHaveLength(3);
  });

  describe('on the corpus', () => {
    beforeEach(needs('shared'));

    test('accepts every document, and each kind has an example', async () => {
      const project = testProject();
      for (const name of ['cert-manager', 'gateway-api'])
        cpSync(join(shared, 'corpus', name, 'crds'), project.path('schemas', name), { recursive: true });
      expect(await validDocumentsOf(project.root, project.path('out'))).toContain('v2.json');
    });
  });
});
