import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { plainCrd } from '../../../generator/export/crd.js';
import { exportCrds } from '../../../generator/export/export.js';
import { parseYaml, parseYamlDocuments, printYaml } from '../../../runtime/codecs/yaml.js';
import { defineKind } from '../../../runtime/kind.js';
import { buildModel } from '../../../runtime/model/from-crd.js';
import { kindsmith } from '../../support/commands.js';
import { needs, shared } from '../../support/needs.js';
import { testProject } from '../../support/project.js';
import { crd, object, schemaFile } from '../../support/schemas.js';
import { changes, declared, text } from './declared.js';

async function exported(...documents) {
  const { root } = testProject({ 'schemas/all.yaml': documents.map(printYaml).join('---\n') });
  const { crds, diagnostics } = await exportCrds(root);
  return {
    crds: [...crds.values()],
    said: diagnostics.map(({ message, advice }) => `${message} | ${advice}`),
  };
}

test('the corpus comes out meaning what it meant, without a warning', async (context) => {
  needs('shared')(context);
  const project = testProject({ 'schemas/.keep': '' });
  const originals = ['cert-manager', 'gateway-api'].flatMap((name) => {
    const folder = join(shared, 'corpus', name, 'crds');
    symlinkSync(folder, project.path('schemas', name));
    return readdirSync(folder).map((file) => parseYaml(readFileSync(join(folder, file), 'utf8')));
  });
  const { crds, diagnostics } = await exportCrds(project.root);
  expect(diagnostics).toEqual([]);
  expect(crds.size).toBe(16);
  for (const { status, ...original } of originals) {
    for (const version of original.spec.versions)
      if (Object.keys(version.subresources ?? {}).length === 0) delete version.subresources;
    expect(parseYaml(printYaml(crds.get(original.metadata.name)))).toEqual(original);
  }
}, 60_000);

describe('declared behaviour as rules', () => {
  let check;
  beforeAll(async () => {
    const { crd } = plainCrd(buildModel(declared, { Tree: declared.definitions.Tree }).model, declared);
    expect(printYaml(crd)).not.toMatch(/x-kindsmith|\$ref|x-kubernetes-patch/);
    const schema = crd.spec.versions[0].schema.openAPIV3Schema;
    check = await defineKind({
      group: 'g',
      version: 'v1',
      kind: 'Widget',
      dialect: 'custom',
      schema,
    }).rules();
  });

  test.each(changes)('%j to %j is refused at %j', (before, after, fields) => {
    const whole = (content) => content && { metadata: { name: 'a' }, ...content };
    const { errors } = check(whole(after), whole(before ?? undefined), []);
    expect(errors.map(({ field }) => field)).toEqual(fields);
  });
});

test('what a CRD cannot carry is named', async () => {
  const version = {
    properties: { spec: object({ ok: text, tree: { $ref: '#/definitions/Tree' } }) },
    additionalPrinterColumns: [{ name: 'Worth', type: 'string', 'x-kindsmith-computed': true }],
    'x-kindsmith-parts': [{ name: 'approval', fields: ['spec.ok'] }],
    'x-kindsmith-actions': [{ name: 'restart' }],
    'x-kindsmith-streams': [{ name: 'log', type: 'bytes' }],
  };
  const moved = { properties: { spec: object({ fine: { ...text, 'x-kindsmith-stored-as': 'ok' } }) } };
  const keys = {
    'x-kindsmith-ttl': '1h',
    'x-kindsmith-verbs': ['get'],
    'x-kindsmith-policies': { returnDeleted: true },
  };
  const { crds, said } = await exported(
    {
      ...crd('Widget', { v1: version, v2: moved }, keys),
      definitions: { Tree: object({ next: { $ref: '#/definitions/Tree' } }) },
    },
    crd('Quote', { v1: { properties: {} } }, { 'x-kindsmith-virtual': true }),
    crd('Native', { v1: { properties: {} } }, { 'x-kindsmith-dialect': 'builtin' }),
  );
  expect(crds.map(({ spec }) => spec.names.kind)).toEqual(['Widget']);
  const words = [
    'Worth',
    'approval',
    'restart',
    'the stream log',
    'stored-as',
    'ttl',
    'verbs',
    'policies',
    'cut at spec.tree.next',
    'Quote is left',
    'Native is left',
  ];
  expect(words.filter((word) => !said.some((line) => line.includes(word)))).toEqual([]);
  expect(said).toHaveLength(words.length);
});

test.each([
  [{}, {}, ['Set maxItems on spec.tags, maxLength on spec.tags[*].']],
  [{ maxItems: 5000 }, { maxLength: 64 }, ['Lower maxItems on spec.tags, maxLength on spec.tags[*].']],
  [{ maxItems: 16 }, { maxLength: 64 }, []],
])('a unique list with %j of strings with %j gets the advice %j', async (ofList, ofItem, advice) => {
  const tags = {
    type: 'array',
    items: { type: 'string', ...ofItem },
    'x-kindsmith-canonical': ['unique'],
    ...ofList,
  };
  const { said } = await exported(crd('Widget', { v1: { properties: { spec: object({ tags }) } } }));
  expect(said.map((line) => line.split(' | ').at(-1))).toEqual(advice);
});

test('a rule that no bound can save gets other advice', async () => {
  const rules = { 'x-kubernetes-validations': [{ rule: "self.?name.orValue('').matches('^a+$')" }] };
  const { said } = await exported(
    crd('Widget', { v1: { properties: { spec: object({ name: text }, rules) } } }),
  );
  expect(said).toEqual([expect.stringContaining('Work on the fields themselves')]);
});

test('the command prints CRDs or writes them, and warns on standard error', async () => {
  const project = testProject({
    'schemas/widget.json': schemaFile('Widget', { name: text }),
    'schemas/widget.hooks.ts': 'export const validate = () => [];',
  });
  const { code, stdout, stderr } = await kindsmith(project.root, 'export');
  expect(code).toBe(0);
  expect(stderr).toContain('schemas/widget.hooks.ts: warning: hooks are not carried: validate');
  await kindsmith(project.root, 'export', '--output', 'crds');
  expect(parseYamlDocuments(stdout).map(({ value }) => value)).toEqual([
    parseYaml(project.read('crds/widgets.shop.example.com.yaml')),
  ]);

  project.write({ 'schemas/widget.json': schemaFile('Widget', { name: { type: 'text' } }) });
  expect(await kindsmith(project.root, 'export')).toMatchObject({ code: 1, stdout: '' });
}, 30_000);
