import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generate } from '../../../generator/generate.js';
import { KIND_TAGS } from '../../../generator/typescript/kind-tags.js';
import { pluralOf } from '../../../generator/typescript/plural.js';
import { SCHEMA_TAGS } from '../../../generator/typescript/schema-tags.js';
import { recordGeneration, schemasAreNewer } from '../../../server/project/freshness.js';
import { testProject } from '../../support/project.js';
import { typecheck } from '../../support/typecheck.js';
import { IMPORTS, read } from './projects.js';

const DOCS = readFileSync(new URL('../../../docs/typescript.md', import.meta.url), 'utf8');

const V1 = `${IMPORTS}
interface Restart { reason?: string }
/**
 * Something that the café sells.
 * @shortName wd wdg @category shop
 * @scope Cluster @ttl 1h @roles view edit @createOnUpdate @storage
 * @column Price .spec.cents priority=1
 * @column "Is ready" .status.conditions[?(@.type == "Ready")].status description="As last seen"
 * @column Age .metadata.creationTimestamp
 * @selectable .spec.colour
 * @scale .spec.cents .status.count
 * @part approval spec.approved verbs=update
 * @action restart request=Restart response=Restart
 * @stream shell terminal options=Restart
 */
export interface Widget extends Resource {
  spec: {
    /** @minimum 0 */
    cents: Int32;
    /** @default "red" @immutable */
    colour?: 'red' | 'green';
    approved?: boolean;
    /** @listMapKey name @sorted */
    parts?: { name: string }[];
  };
  status?: { count?: Int32; conditions?: Condition[] };
}`;

const V2 = `${IMPORTS}
/** @deprecated Use v1. @scope Cluster */
export interface Widget extends Resource {
  spec: { /** @storedAs cents */ price: Int32 };
}`;

const YAML = `
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata: { name: widgets.shop.test }
spec:
  group: shop.test
  scope: Cluster
  names: { kind: Widget, plural: widgets, shortNames: [wd, wdg], categories: [shop] }
  x-kindsmith-ttl: 1h
  x-kindsmith-roles: [view, edit]
  x-kindsmith-policies: { createOnUpdate: true }
  versions:
    - name: v2
      served: true
      storage: false
      deprecated: true
      deprecationWarning: Use v1.
      schema:
        openAPIV3Schema:
          type: object
          required: [spec]
          properties:
            spec:
              type: object
              required: [price]
              properties: { price: { type: integer, format: int32, x-kindsmith-stored-as: cents } }
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
        scale: { specReplicasPath: .spec.cents, statusReplicasPath: .status.count }
      additionalPrinterColumns:
        - { name: Price, type: integer, jsonPath: .spec.cents, priority: 1 }
        - name: Is ready
          type: string
          jsonPath: .status.conditions[?(@.type == "Ready")].status
          description: As last seen
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      selectableFields: [{ jsonPath: .spec.colour }]
      x-kindsmith-parts: [{ name: approval, fields: [spec.approved], verbs: [update] }]
      x-kindsmith-actions:
        - name: restart
          request: &restart { type: object, properties: { reason: { type: string } } }
          response: *restart
      x-kindsmith-streams: [{ name: shell, type: terminal, options: *restart }]
      schema:
        openAPIV3Schema:
          description: Something that the café sells.
          type: object
          required: [spec]
          properties:
            spec:
              type: object
              required: [cents]
              properties:
                cents: { type: integer, format: int32, minimum: 0 }
                colour: { type: string, enum: [red, green], default: red, x-kindsmith-immutable: true }
                approved: { type: boolean }
                parts:
                  type: array
                  items: { type: object, required: [name], properties: { name: { type: string } } }
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys: [name]
                  x-kindsmith-canonical: [sorted]
            status:
              type: object
              properties:
                count: { type: integer, format: int32 }
                conditions: { type: array, x-kindsmith-conditions: true }
`;

const kind = (name, tags = '', members = '') =>
  `${IMPORTS}\n/** ${tags} */\nexport interface ${name} extends Resource { ${members} }`;

test.each([
  ['UTF-8', (text) => text],
  ['UTF-16 with CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('the same kind in YAML and in TypeScript gives the same model, in %s', (_, encode) => {
  const typescript = read({ 'shop.test/v1/widget.ts': encode(V1), 'shop.test/v2/any.ts': encode(V2) });
  const yaml = read({ 'widget.yaml': YAML });
  expect([...typescript.printed, ...yaml.printed]).toEqual([]);
  expect(typescript.models.Widget).toStrictEqual(yaml.models.Widget);
});

test('only exported interfaces that extend Resource are kinds, and the best version is stored', () => {
  const { models, printed } = read({
    'base.ts': `${IMPORTS} /** @category shop */ export interface Base<S> extends Resource { spec: S }`,
    'rules.ts': "import { hash } from 'node:crypto'; /** @whatever */ export const id: number = hash;",
    'shop.test/v1/policy.ts': `import type { Base } from '../../base.js';
      export interface Policy extends Base<{ a: string }> { kind: 'Policy' }`,
    'shop.test/v2beta1/policy.ts': kind('Policy'),
    'shop.test/v1/review.ts': kind('Review', '@virtual @plural reviewz', 'status?: { ok: boolean }'),
    'shop.test/v1/a.test.ts': kind('Test'),
    'shop.test/v1/a.d.ts': kind('Declared'),
  });
  expect(printed).toEqual([]);
  expect(Object.keys(models)).toEqual(['Policy', 'Review']);
  expect(models.Policy).toMatchObject({
    storageVersion: 'v1',
    names: { plural: 'policies', categories: ['shop'] },
  });
  expect(models.Review).toMatchObject({ names: { plural: 'reviewz' }, versions: [{ parts: [] }] });
});

test('all mistakes come at once, each in the file that holds it', () => {
  const { printed } = read({
    'shop.test/stray.ts': kind('Stray'),
    'shop.test/v1/a.ts': kind('A', '@scope Cluster'),
    'shop.test/v2/a.ts': kind('A', '@scope Namespaced'),
    'shop.test/v1/b.ts': kind('B').replace('export', ''),
    'shop.test/v1/c.ts': 'export interface C extends Resource {}',
    'shop.test/v1/d.ts': kind(
      'D',
      '@column Size .spec.sise @action go request=Nope',
      'spec: { size: Int32 }',
    ),
    'shop.test/v1/e.ts': kind('E', '', "spec: import('../../types.js').Spec"),
    'types.ts': 'export interface Spec {\n  /** @rule self.nope */\n  size: number;\n}',
  });
  expect(printed.map((each) => each.slice('schemas/'.length))).toEqual(
    [
      'shop.test/stray.ts:3:1: error: Stray extends Resource outside a version folder',
      'shop.test/v1/a.ts:2:5: error: this tag is about the whole kind, and disagrees with schemas/shop.test/v2/a.ts:2',
      'shop.test/v1/b.ts:3:2: error: B is not exported',
      "shop.test/v1/c.ts:1:28: error: Cannot find name 'Resource'.",
      'shop.test/v1/d.ts:2:5: error: @column names the field "sise", which does not exist\n  Did you mean "size"?',
      'shop.test/v1/d.ts:2:29: error: @action names the type Nope',
      'types.ts:2:7: error: size.x-kubernetes-validations[0].rule',
    ].map((text) => expect.stringContaining(text)),
  );
});

test('hooks may sit beside any version or in the group’s folder, and a changed schema is noticed', async () => {
  const hooks = 'export const validate = () => [];';
  const project = testProject({
    'schemas/shop.example.com/v1/widget.ts': /```ts\n([^]*?)```/.exec(DOCS)[1],
    'schemas/shop.example.com/widget.hooks.ts': hooks,
    'schemas/shop.example.com/v1/all.ts': kind('Gadget'),
    'schemas/shop.example.com/v1beta1/all.ts': kind('Gadget'),
    'schemas/shop.example.com/v1beta1/gadget.hooks.ts': hooks,
  });
  const { diagnostics, written } = await generate(project.root, { check: false });
  expect(diagnostics).toEqual([]);
  const output = written.map(project.read).join();
  expect(output).toContain('shop.example.com/widget.hooks.js');
  expect(output).toContain('v1beta1/gadget.hooks.js');

  recordGeneration(project.root);
  expect(schemasAreNewer(project.root)).toBe(false);
  project.write({ 'schemas/shop.example.com/v1/all.ts': kind('Gadget', '@shortName g') });
  expect(schemasAreNewer(project.root)).toBe(true);
});

test('the types of kindsmith/schema take plain values, and no others', async () => {
  const values = `${IMPORTS}
    export const numbers: [Integer, Int32, Int64, Int64, IntOrString, Quantity] = [1, 2, 3, 4n, 'a', '1Gi'];
    export const wider: Int64 = numbers[1];
    export const texts: [Time, Duration, Bytes] = ['a', 'b', 'c'];
    export const json: [Json, Json, JsonObject] = [true, [null, { a: 1 }], { a: { b: ['c'] } }];
    export const whole: Embedded & Resource = { apiVersion: 'v1', kind: 'A', metadata: {}, spec: 1 };
    export const shared: [Condition[], LabelSelector] = [[], { matchLabels: { a: 'b' } }];
    export const wrong: Int32 = 'a';`;
  const errors = await typecheck(testProject({ 'values.ts': values }));
  expect(errors.match(/^values.ts\(\d+/gm)).toEqual(['values.ts(8']);
});

test('an interface that looks like a kind and extends nothing gets a warning', () => {
  const text = '\nexport interface Widget {\n  spec: { size: number };\n}';
  expect(read({ 'shop.test/v1/widget.ts': text, 'shop.test/v1/shapes.ts': text }).printed).toEqual([
    expect.stringMatching(
      /^schemas\/shop.test\/v1\/widget.ts:2: warning: Widget is not a kind\n.*extends Resource/,
    ),
  ]);
});

test('plurals follow the rules of English', () => {
  const kinds = ['Gateway', 'Policy', 'Ingress', 'Batch', 'Epoch', 'Shelf', 'Analysis', 'TimeSeries'];
  expect(kinds.map(pluralOf).join(' ')).toBe(
    'gateways policies ingresses batches epochs shelves analyses timeseries',
  );
});

test('every tag is documented', () => {
  const documented = new Set(DOCS.match(/(?<=@)\w+/g));
  expect([...SCHEMA_TAGS.keys(), ...KIND_TAGS.keys()].filter((name) => !documented.has(name))).toEqual([]);
});
