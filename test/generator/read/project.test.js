import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import { formatDiagnostic } from '../../../generator/diagnostics.js';
import { readProject } from '../../../generator/read/project.js';
import { metaRef } from '../../../runtime/meta/definitions.js';
import { array, crd, integer, object, string, withSpec } from '../../runtime/model/crds.js';

const CORPUS = fileURLToPath(new URL('../../../../shared/corpus', import.meta.url));

const yaml = (...documents) =>
  documents.map((each) => stringify(each, { aliasDuplicateObjects: false })).join('---\n');

/** Reads a project whose schemas folder has these files and links. */
function read(files, links = {}) {
  const root = mkdtempSync(join(tmpdir(), 'kindsmith-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const prepare = (name) => {
    const path = join(root, 'schemas', name);
    mkdirSync(dirname(path), { recursive: true });
    return path;
  };
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(
      prepare(name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : yaml(content),
    );
  }
  for (const [name, target] of Object.entries(links)) symlinkSync(target, prepare(name));
  const project = readProject(root);
  return { ...project, printed: project.diagnostics.map(formatDiagnostic) };
}

const kindsOf = ({ kinds }) => kinds.map(({ model, file, line }) => `${model.names.kind} ${file}:${line}`);
const specOf = ({ model }) => model.versions[0].schema.properties.spec;

describe('files', () => {
  test('are found at any depth and in any case, and their kinds sorted by group and kind', () => {
    const project = read({
      'a.YAML': `# shop\n---\n---\n${yaml(crd())}`,
      'b/c.yml': { apiVersion: 'v1', kind: 'List', items: [crd({ kind: 'Apple' })] },
      'd.json': JSON.stringify(crd({ kind: 'Zoo', group: 'park.test' }), null, '\t'),
      '.hidden.yaml': '{',
      'node_modules/e.yaml': '{',
      'notes.md': '{',
    });
    expect(project.printed).toEqual([]);
    expect(kindsOf(project)).toEqual([
      'Zoo schemas/d.json:1',
      'Apple schemas/b/c.yml:4',
      'Widget schemas/a.YAML:4',
    ]);
  });

  test('are read once each, however links lead to them', () => {
    const files = { 'z.yaml': crd(), '../elsewhere/b.yaml': crd({ kind: 'Bolt' }) };
    const project = read(files, {
      'a.yaml': 'z.yaml',
      loop: '.',
      more: '../elsewhere',
      'gone.yaml': 'nothing',
    });
    expect(kindsOf(project)).toEqual(['Bolt schemas/more/b.yaml:1', 'Widget schemas/z.yaml:1']);
    expect(project.printed).toEqual([expect.stringContaining('gone.yaml: error: the link leads nowhere')]);
  });

  const text = yaml(withSpec({ ...string, description: 'Größe 🙂\nof it' }));
  const utf16 = (content) => Buffer.from(content, 'utf16le');

  test.each([
    ['a byte-order mark', `\ufeff${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16LE and a mark', utf16(`\ufeff${text}`)],
    ['UTF-16BE and a mark', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16LE', utf16(text)],
    ['UTF-16BE', utf16(text).swap16()],
  ])('with %s give the same model', (_, content) => {
    expect(read({ 'a.yaml': content }).kinds).toEqual([read({ 'a.yaml': text }).kinds[0]]);
  });

  test.each([
    ['2: error: this line is not valid UTF-8', Buffer.from('a: 1\r\nb: Größe\n', 'latin1')],
    ['2: error: this line is not valid UTF-16', utf16('\ufeffa: 1\nb: \ud800\n')],
    ['2:1: error: duplicate key', 'a: 1\na: 2\n'],
  ])('that cannot be read say where: %s', (message, content) => {
    expect(read({ 'a.yaml': content }).printed).toEqual([
      expect.stringContaining(`schemas/a.yaml:${message}`),
    ]);
  });

  test('that are empty are skipped with a note', () => {
    expect(read({ 'a.yaml': '' }).printed).toEqual([
      'schemas/a.yaml: note: skipped this file, which is empty',
    ]);
  });

  test('need a schemas folder', () => {
    expect(read({}).printed).toEqual([expect.stringContaining('kindsmith init')]);
  });
});

describe('documents', () => {
  test('that are not CRDs are skipped with a note', () => {
    const project = read({ 'a.yaml': yaml({ apiVersion: 'v1', kind: 'Service' }, crd()) });
    expect(project.printed).toEqual([
      'schemas/a.yaml:1:1: note: skipped this Service, which is not a CustomResourceDefinition',
    ]);
    expect(kindsOf(project)).toEqual(['Widget schemas/a.yaml:4']);
  });

  test.each([
    [{ kind: 'CRD' }, '2:1: error: kind'],
    [{ apiVersion: 'apiextension.k8s.io/v1' }, '1:1: error: apiVersion'],
  ])('that are nearly CRDs are errors: %o', (change, message) => {
    expect(read({ 'a.yaml': { ...crd(), ...change } }).printed).toEqual([expect.stringContaining(message)]);
  });

  test('get each error with its line and what to do', () => {
    expect(
      read({ 'a.yaml': withSpec(object({ size: { ...integer, minimun: 1 }, tags: array() })) }).printed,
    ).toEqual([
      'schemas/a.yaml:24:19: error: size.minimun: Forbidden: unknown key\n  Did you mean "minimum"?',
      expect.stringMatching(/^schemas\/a.yaml:25:17: error: tags.items: Required value.*\n {2}Say what/),
    ]);
  });

  test.each([
    ['kind "Widget" clashes with the kind "Widget" at schemas/a.yaml:9', {}],
    ['kind "WIDGET" clashes with the kind "Widget"', { kind: 'WIDGET', names: { plural: 'others' } }],
    ['plural "widgets" clashes with the plural', { kind: 'Bolt', names: { plural: 'widgets' } }],
    ['short name "widget" clashes with the singular', { kind: 'Bolt', names: { shortNames: ['widget'] } }],
  ])('of a group may not share names: %s', (message, other) => {
    const files = { 'a.yaml': crd(), 'b.yaml': crd(other), 'c.yaml': crd({ ...other, group: 'other.test' }) };
    expect(read(files).printed).toEqual([expect.stringMatching(`^schemas/b.yaml:.*${message}`)]);
  });
});

describe('$ref', () => {
  test('reaches definitions, pointers, whole files and those of kindsmith', () => {
    const refs = [
      '../my common.yaml#/definitions/Money',
      '../my%20common.yaml#/definitions/Money/properties/a~1b',
      'tree.json',
      'kindsmith#/definitions/Condition',
    ];
    const project = read({
      'my common.yaml': { definitions: { Money: object({ 'a/b': integer }) } },
      'shop/tree.json': JSON.stringify({ 'x-kindsmith-package': 'test.Tree', ...array({ $ref: '#' }) }),
      'shop/a.yaml': withSpec(object({ ...refs.map(($ref) => ({ $ref })) })),
    });
    const names = ['my_common.Money', 'my_common.Money.properties.a_b', 'test.Tree'];
    expect(project.printed).toEqual([]);
    expect(Object.values(specOf(project.kinds[0]).properties)).toEqual([
      ...names.map(($ref) => ({ $ref })),
      metaRef('Condition'),
    ]);
    expect(Object.keys(project.kinds[0].model.definitions)).toEqual(names);
    expect(project.definitions.get('test.Tree')).toEqual({
      schema: array({ $ref: 'test.Tree' }),
      file: 'schemas/shop/tree.json',
    });
  });

  test('looks in its own document first, then in the others of its file', () => {
    const user = (kind) => withSpec({ $ref: '#/$defs/Size' }, { kind });
    const own = { ...user('Own'), 'x-kindsmith-package': 'own', $defs: { Size: string } };
    const shared = { $defs: { Size: integer } };
    const { kinds } = read({ 'a.yaml': yaml(shared, own), 'b.yaml': yaml(user('Other'), shared) });
    expect(kinds.map(specOf)).toEqual([{ $ref: 'b.Size' }, { $ref: 'own.Size' }]);
  });

  test('is an ordinary key among properties and in values', () => {
    const value = { $ref: 'nothing' };
    const spec = object({ $ref: string }, { default: value, enum: [value], example: value });
    expect(read({ 'a.yaml': withSpec(spec) }).kinds.map(specOf)).toEqual([spec]);
  });

  test.each([
    ['common.yaml#/definitions/Mony', 'Did you mean "Money"?'],
    ['comon.yaml#/definitions/Money', 'Did you mean "common.yaml"?'],
    ['kindsmith#/definitions/Conditon', 'Did you mean "Condition"?'],
    ['common.yaml#/definitions/constructor', 'has no "constructor"'],
    ['common.yaml#Money', 'a pointer starts with'],
    ['https://localhost/common.yaml', 'it is a URL'],
    ['../outside.yaml', 'not a schema file in schemas/'],
    ['#', 'it is a CRD'],
  ])('to %s is one error', ($ref, message) => {
    const project = read({
      'a.yaml': withSpec({ $ref }),
      'common.yaml': { definitions: { Money: integer } },
      '../outside.yaml': string,
    });
    expect(project.printed).toEqual([expect.stringContaining(message)]);
    expect(project.diagnostics[0]).toMatchObject({ file: 'schemas/a.yaml', line: 20 });
    expect(project.kinds).toEqual([]);
  });

  test.each([
    ['has a fault', 'definitions:\n  Money:\n    type: array\n', '2:3: error: definitions.Money.items'],
    ['does not parse', 'definitions:\n  Money: 1\n  Money: 2\n', '3:3: error: duplicate key'],
    [
      'is a loop',
      "definitions:\n  Money: {$ref: '#/definitions/Cash'}\n  Cash: {$ref: '#/definitions/Money'}\n",
      '3:10: error',
    ],
  ])('to a definition that %s is reported once, there', (_, common, message) => {
    const user = (kind) => withSpec({ $ref: 'common.yaml#/definitions/Money' }, { kind });
    const project = read({ 'a.yaml': yaml(user('Apple'), user('Bolt')), 'common.yaml': common });
    expect(project.printed).toEqual([expect.stringContaining(`schemas/common.yaml:${message}`)]);
    expect(project.kinds).toEqual([]);
  });

  test('is not needed for a definition to be checked', () => {
    expect(read({ 'a.yaml': { definitions: { A: { tpye: 'string' } } } }).printed).toEqual([
      expect.stringContaining('"type"?'),
    ]);
  });

  test('needs each definition to have a name of its own', () => {
    const common = { definitions: { Money: integer } };
    expect(read({ 'a.b.yaml': common, 'a/b.yaml': common }).printed).toEqual([
      expect.stringContaining(
        'schemas/a.b.yaml:2:3: error: the definition name a.b.Money is already taken by schemas/a/b.yaml:2',
      ),
    ]);
  });
});

test('accepts the CRDs of cert-manager and Gateway API unchanged', ({ skip }) => {
  skip(!existsSync(CORPUS), 'there is no ../shared/corpus');
  const links = Object.fromEntries(
    ['cert-manager', 'gateway-api'].map((name) => [name, join(CORPUS, name, 'crds')]),
  );
  const { kinds, printed } = read({}, links);
  expect(printed).toEqual([]);
  expect(kinds).toHaveLength(16);
});
