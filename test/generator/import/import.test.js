import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { choose } from '../../../generator/import/choose.js';
import { readFiles } from '../../../generator/import/from-files.js';
import { readServer } from '../../../generator/import/from-server.js';
import { importKinds } from '../../../generator/import/import.js';
import { install } from '../../../generator/import/install.js';
import { findKinds } from '../../../generator/import/kinds.js';
import { printDocument } from '../../../generator/import/print.js';
import { readProject } from '../../../generator/read/project.js';
import { parseYamlDocuments, printYaml } from '../../../runtime/codecs/yaml.js';
import { forAll, jsonObject } from '../../support/arbitrary-input.js';
import { repository, testProject } from '../../support/project.js';

const GVK = 'x-kubernetes-group-version-kind';
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, more) => ({ type: 'object', properties, ...more });
const parse = (text) => parseYamlDocuments(text)[0].value;

/** The OpenAPI of one kind that can be read, with `spec` as given. */
function described({
  group = 'shop.test',
  version = 'v1',
  kind = 'Toy',
  name,
  spec = object({}),
  schemas,
} = {}) {
  const gvk = { group, version, kind };
  const get = { 'x-kubernetes-action': 'get', [GVK]: gvk };
  const root = { [name ?? `test.shop.${version}.${kind}`]: object({ spec }, { [GVK]: [gvk] }) };
  const paths = { [`/apis/${group}/${version}/toys/{name}`]: { get } };
  return { openapi: '3.0.0', paths, components: { schemas: { ...root, ...schemas } } };
}

const shipped = (path) => JSON.parse(readFileSync(join(repository, 'generated', path, 'openapi.json')));
const filesOf = (source) => importKinds(source, findKinds(source.documents)).files;

function importInto({ root }, documents, { kinds = [], force = false } = {}) {
  return install(root, { documents }, choose(findKinds(documents), { groups: [], kinds }), force);
}

test('what is printed reads back as it was', () => {
  forAll(jsonObject, (value) => expect(parse(printDocument({ value }))).toEqual({ value }));
  forAll(fc.array(fc.string()), (value) =>
    expect(parse(printDocument({ a: { value } })).a).toEqual({ value }),
  );
});

test('the versions of a custom kind go in one file, and the newest stable one is stored', () => {
  const files = filesOf({ documents: ['v2alpha1', 'v1'].map((version) => described({ version })) });
  const { spec } = parse(files.get('schemas/shop.test/toy.yaml'));
  expect(spec).toMatchObject({ scope: 'Cluster', 'x-kindsmith-verbs': ['get'] });
  expect(spec).not.toHaveProperty('x-kindsmith-dialect');
  expect(spec.versions).toMatchObject([
    { name: 'v1', storage: true },
    { name: 'v2alpha1', storage: false },
  ]);
});

test("a Go type's zero is no default, and a number keeps its zero", () => {
  const fields = { name: { type: 'string', default: '' }, count: { type: 'integer', default: 1 }, any: {} };
  const document = described({ name: 'org.acme.api.v1.Toy', spec: object(fields, { required: ['name'] }) });
  const { spec } = parse(filesOf({ documents: [document] }).get('schemas/shop.test/toy.yaml'));
  expect(spec['x-kindsmith-dialect']).toBe('builtin');
  expect(spec.versions[0].schema.openAPIV3Schema.properties.spec.properties).toEqual({
    name: { type: 'string', 'x-kindsmith-zero': 'fill' },
    count: { type: 'integer', default: 1, 'x-kindsmith-zero': 'keep' },
    any: { 'x-kubernetes-preserve-unknown-fields': true },
  });
});

test('a kind is found though another group uses its schema as a plain definition', () => {
  const found = findKinds([shipped('apps/v1'), shipped('core/v1'), shipped('apps/v1')]);
  expect(found.map(({ kind }) => kind)).toContain('PersistentVolumeClaim');
});

describe('a project', () => {
  test('gets shared definitions once, over several imports', () => {
    const project = testProject();
    const first = importInto(project, [shipped('apps/v1')], { kinds: ['deployments.apps', 'daemonset'] });
    expect([...first.files.keys()].sort()).toEqual([
      'schemas/apps/daemon-set.yaml',
      'schemas/apps/deployment.yaml',
      'schemas/definitions/io.k8s.api.core.v1/pod-template-spec.yaml',
    ]);
    const second = importInto(project, [shipped('batch/v1')], { kinds: ['Job'] });
    expect([...second.files.keys()]).toEqual(['schemas/batch/job.yaml']);
    expect(readProject(project.root)).toMatchObject({ diagnostics: [], kinds: { length: 3 } });
  });

  test('keeps an edited file, unless it is forced', () => {
    const [project, file] = [testProject(), 'schemas/shop.test/toy.yaml'];
    importInto(project, [described()]);
    expect(importInto(project, [described()]).files.size).toBe(0);
    project.write({ [file]: `# Mine.\n${project.read(file)}` });
    expect(() => importInto(project, [described()])).toThrow(`${file} exists, and differs`);
    expect(project.read(file)).toContain('Mine');
    importInto(project, [described()], { force: true });
    expect(project.read(file)).not.toContain('Mine');
  });

  test.each([
    [{ group: '..' }, '".." is no valid name for a group'],
    [{ kind: '../../Toy' }, 'is no valid name for a kind'],
    [{ spec: ref('Gone') }, 'cannot follow the $ref to "Gone"'],
    [{ spec: { $ref: 'other.yaml#/Toy' } }, 'cannot follow the $ref to "other.yaml#/Toy"'],
    [{ spec: { type: 'thing' } }, 'would not pass "generate"'],
    [{ spec: ref('A'), schemas: { A: ref('A') } }, 'would not pass "generate"'],
    [
      { spec: object({ a: ref('a b'), b: ref('a_b') }), schemas: { 'a b': {}, a_b: {} } },
      'would have one name',
    ],
  ])('is left as it was by %j', (shape, message) => {
    const project = testProject();
    expect(() => importInto(project, [described(shape)])).toThrow(message);
    expect(readdirSync(project.root)).toEqual([]);
  });

  test.each(['../../../out.Side', '..', '__proto__', 'a\\b.c/d'])(
    'holds a schema named %s in schemas/',
    (name) => {
      const project = testProject();
      const spec = object({ tree: ref(name.replaceAll('/', '~1')) });
      const { files } = importInto(project, [described({ spec, schemas: { [name]: spec } })]);
      for (const file of files.keys()) expect(file).toMatch(/^schemas(\/\w[\w.-]*)+$/);
      expect(readProject(project.root).definitions.size).toBe(1);
    },
  );
});

test('a name that matches no kind is refused, with the nearest', () => {
  expect(() => choose(findKinds([described()]), { groups: [], kinds: ['toyz'] })).toThrow(
    /no kind "toyz". Did you/,
  );
});

describe('a file', () => {
  const read = (content) => readFiles([testProject({ api: content }).path('api')]).documents;

  test('may be YAML in UTF-16', () => {
    expect(read(Buffer.from(`\ufeff${printYaml(described())}`, 'utf16le'))).toEqual([described()]);
  });

  test.each([
    ['', 'is empty'],
    ['{\n"openapi": "3.0.0",\n"paths": {', /api:3:\d+: /],
    ['swagger: "2.0"', 'is OpenAPI v2'],
    ['kind: CustomResourceDefinition', 'needs no import'],
    ['[]', 'is not an OpenAPI v3 document'],
  ])('that holds %j is refused', (content, message) => expect(() => read(content)).toThrow(message));
});

describe('a server', () => {
  const CRDS = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';
  const answers = {
    '/openapi/v3': { paths: { 'apis/shop.test/v1': {}, 'apis/down.test/v1': {}, version: {} } },
    '/openapi/v3/apis/shop.test/v1': described(),
    '/apis/shop.test/v1': { resources: [{ name: 'toys', shortNames: ['ty'] }] },
  };

  async function importFrom(served) {
    const send = async ({ path }) => ({
      status: served[path] ? 200 : 403,
      headers: {},
      body: Readable.from([Buffer.from(JSON.stringify(served[path] ?? {}))], { objectMode: false }),
    });
    const warnings = [];
    const source = await readServer({ send }, [], (text) => warnings.push(text));
    return { warnings: warnings.join('\n'), crd: parse(filesOf(source).get('schemas/shop.test/toy.yaml')) };
  }

  test('gives what it can, and what it refuses is said', async () => {
    const { crd, warnings } = await importFrom(answers);
    expect(crd.spec.names.shortNames).toEqual(['ty']);
    expect(warnings).toMatch(/down.test\/v1: .*left out[^]*no printer columns/);
  });

  test('gives its own CRD, without what the cluster added', async () => {
    const columns = [{ name: 'Size', type: 'string', jsonPath: '.spec.size' }];
    const version = {
      name: 'v1',
      additionalPrinterColumns: columns,
      schema: { openAPIV3Schema: object({}) },
    };
    const spec = { group: 'shop.test', versions: [version] };
    const installed = {
      metadata: { name: 'toys.shop.test', uid: '1' },
      spec: { ...spec, conversion: {} },
      status: {},
    };
    const { crd } = await importFrom({ ...answers, [CRDS]: { items: [installed] } });
    expect(Object.values(crd).slice(2)).toEqual([{ name: 'toys.shop.test' }, spec]);
  });
});
