import { describe, expect, test } from 'vitest';
import { metaDefinitions, metaRef } from '../../../runtime/meta/definitions.js';
import { buildModel } from '../../../runtime/model/from-crd.js';
import { VERBS } from '../../../runtime/model/model.js';
import { array, crd, integer, object, string, version, withRoot, withSpec, withVersion } from './crds.js';

function modelOf(document, definitions = {}) {
  const { model, problems } = buildModel(document, definitions);
  expect(problems).toEqual([]);
  return model;
}

describe('the model', () => {
  test('fills in what Kubernetes does', () => {
    expect(modelOf(crd())).toEqual({
      group: 'shop.test',
      names: {
        kind: 'Widget',
        listKind: 'WidgetList',
        plural: 'widgets',
        singular: 'widget',
        shortNames: [],
        categories: [],
      },
      namespaced: true,
      dialect: 'custom',
      nameFormat: 'dns-subdomain',
      verbs: VERBS,
      generation: true,
      policies: {},
      strategicMerge: false,
      virtual: false,
      storageVersion: 'v1',
      definitions: {},
      versions: [
        {
          name: 'v1',
          served: true,
          schema: object({ spec: object({ size: integer }) }),
          columns: [
            expect.objectContaining({ name: 'Age', type: 'date', jsonPath: '.metadata.creationTimestamp' }),
          ],
          selectableFields: [],
          parts: [],
          actions: [],
          streams: [],
        },
      ],
    });
  });

  test('is frozen, and leaves the document as it was', () => {
    const document = withSpec(array(string, { default: ['a'] }));
    const specOf = (schema) => schema.properties.spec;
    expect(Object.isFrozen(specOf(modelOf(document).versions[0].schema).default)).toBe(true);
    expect(Object.isFrozen(specOf(document.spec.versions[0].schema.openAPIV3Schema).default)).toBe(false);
  });

  test('treats nulls and empty keywords as absent, and odd property names as ordinary', () => {
    const properties = JSON.parse(
      '{"__proto__": {"type": "string", "enum": [], "format": "", "title": null}}',
    );
    const { spec } = modelOf(withSpec(object(properties))).versions[0].schema.properties;
    expect(Object.entries(spec.properties)).toEqual([['__proto__', string]]);
  });

  test('ignores what a cluster adds to a CRD', () => {
    const document = crd({
      group: 'shop.k8s.io',
      preserveUnknownFields: false,
      conversion: { strategy: 'None' },
    });
    Object.assign(document.metadata, { annotations: { a: 'b' }, creationTimestamp: null });
    expect(modelOf({ ...document, status: { storedVersions: [] } }).group).toBe('shop.k8s.io');
  });

  test("takes kindsmith's keys, and the core group in the builtin dialect", () => {
    const document = crd({
      group: '',
      'x-kindsmith-dialect': 'builtin',
      'x-kindsmith-name-format': 'dns-label',
      'x-kindsmith-verbs': ['list', 'get', 'get'],
      'x-kindsmith-policies': { returnDeleted: true },
    });
    expect(modelOf(document)).toMatchObject({
      group: '',
      dialect: 'builtin',
      nameFormat: 'dns-label',
      verbs: ['get', 'list'],
      generation: false,
      policies: { returnDeleted: true },
    });
  });

  test('lists status before other parts, and keeps columns and selectable fields', () => {
    const document = withVersion({
      subresources: { status: {} },
      'x-kindsmith-parts': [{ name: 'resize', fields: ['.spec.size'], verbs: ['update'] }],
      additionalPrinterColumns: [
        { name: 'Ready', type: 'string', priority: 1, 'x-kindsmith-computed': true },
      ],
      selectableFields: [{ jsonPath: '.spec.size' }],
    });
    const { parts, columns, selectableFields } = modelOf(document).versions[0];
    expect(parts).toEqual([
      { name: 'status', fields: ['status'], verbs: ['get', 'patch', 'update'] },
      { name: 'resize', fields: ['spec.size'], verbs: ['update'] },
    ]);
    expect(columns).toEqual([{ name: 'Ready', type: 'string', priority: 1 }]);
    expect(selectableFields).toEqual(['spec.size']);
  });

  test('points a deprecated version to the best served one, if that is better', () => {
    const versions = [
      version('v1alpha1', undefined, { deprecated: true }),
      version('v1alpha2', undefined, { deprecated: true, deprecationWarning: 'old' }),
      version('v1beta1'),
      version('v1', undefined, { deprecated: true }),
      version('v2', undefined, { served: false }),
    ];
    expect(modelOf(crd({ versions })).versions.map((each) => each.deprecationWarning)).toEqual([
      'shop.test/v1alpha1 Widget is deprecated; use shop.test/v1beta1 Widget',
      'old',
      undefined,
      'shop.test/v1 Widget is deprecated',
      undefined,
    ]);
  });
});

describe('definitions', () => {
  const tree = object({ children: array({ $ref: 'a.Tree' }), since: metaRef('Time') });

  test("may be recursive, and the model holds those used, but not the runtime's", () => {
    const model = modelOf(withSpec({ $ref: 'a.Tree' }), { 'a.Tree': tree, 'a.Other': string });
    expect(model.definitions).toEqual({ 'a.Tree': tree });
  });

  test("of the runtime are all usable, ObjectMeta as the root's metadata too", () => {
    const all = Object.fromEntries(Object.keys(metaDefinitions).map(($ref) => [$ref, { $ref }]));
    const root = object({ metadata: metaRef('ObjectMeta'), spec: object(all) });
    expect(modelOf(withRoot(root)).definitions).toEqual({});
  });

  test('have their faults placed in them, and those of a sibling placed beside the $ref', () => {
    const spec = object({ a: { $ref: 'a.List' }, b: { $ref: 'a.List', 'x-kubernetes-list-type': 'map' } });
    const { problems } = buildModel(withSpec(spec), { 'a.List': array(object({ name: {} })) });
    expect(problems.map(({ definition, path }) => [definition, path.slice(-2)])).toEqual([
      ['a.List', ['name', 'type']],
      [undefined, ['b', 'x-kubernetes-list-map-keys']],
    ]);
  });

  test.each([
    ['bare references', { A: { $ref: 'B' }, B: { $ref: 'A' } }],
    ['branches', { A: { ...string, not: { $ref: 'B' } }, B: { allOf: [{ $ref: 'A' }] } }],
  ])('may not loop through %s', (_, definitions) => {
    const { problems } = buildModel(withSpec({ $ref: 'A' }), definitions);
    expect(problems.map(({ error }) => error.message)).toEqual([
      expect.stringContaining('loop of references'),
    ]);
  });

  test('may not have a default that holds itself', () => {
    const link = (next) => ({ Link: object({ next: { $ref: 'Link', default: next, nullable: true } }) });
    const { problems } = buildModel(withSpec({ $ref: 'Link' }), link({}));
    expect(problems.map(({ error }) => error.message)).toEqual([expect.stringContaining('never ends')]);
    expect(modelOf(withSpec({ $ref: 'Link' }), link({ next: null }))).toBeDefined();
  });
});

describe('problems', () => {
  test('come all at once, without those that only follow from another', () => {
    const spec = object({
      a: { type: 'text' },
      b: 'string',
      c: { ...integer, minimun: 1 },
      d: { $ref: 'nothing' },
    });
    const { model, problems } = buildModel(withSpec(spec, { scope: 'namespaced' }), {});
    expect(model).toBeUndefined();
    expect(problems.map(({ path, advice }) => [path.at(-1), advice])).toEqual([
      ['scope', 'Did you mean "Namespaced"?'],
      ['type', 'Use one of the supported values.'],
      ['b', 'Write a mapping of keys to values.'],
      ['minimun', 'Did you mean "minimum"?'],
      ['$ref', 'Write the schema in place.'],
    ]);
  });

  test('of a v1beta1 CRD are one, which says what to change', () => {
    const { problems } = buildModel(
      { ...crd({ validation: {} }), apiVersion: 'apiextensions.k8s.io/v1beta1' },
      {},
    );
    expect(problems).toMatchObject([
      { path: ['apiVersion'], advice: expect.stringContaining('spec.versions') },
    ]);
  });

  test('name the version only when versions differ, as Kubernetes does', () => {
    const fieldsOf = (...versions) =>
      buildModel(crd({ versions }), {}).problems.map(({ error }) => error.field);
    const type = 'openAPIV3Schema.properties[spec].type';
    expect(fieldsOf(version('v1'), version('v2', {}))).toEqual([`spec.versions[1].schema.${type}`]);
    expect(new Set(fieldsOf(version('v1', {}), version('v2', {})))).toEqual(
      new Set([`spec.validation.${type}`]),
    );
  });

  const webhook = {
    conversionReviewVersions: ['v1'],
    clientConfig: { service: { name: 'a', namespace: 'b' } },
  };
  const scale = { specReplicasPath: '.spec.size', statusReplicasPath: '.status.size' };

  test.each([
    ['webhook is not called', crd({ conversion: { strategy: 'Webhook', webhook } })],
    ['format "colour"', withSpec({ ...string, format: 'colour' })],
    ['unknown key', withSpec({ ...string, readOnly: true })],
    [
      'does not parse',
      withVersion({ additionalPrinterColumns: [{ name: 'A', type: 'string', jsonPath: '.a[?(' }] }),
    ],
    ['no object can hold .status.size', withVersion({ subresources: { scale } })],
    ['must be of type string', withSpec({ type: 'object', additionalProperties: { ...string, default: 1 } })],
  ])('only warn: %s', (message, document) => {
    const { model, problems } = buildModel(document, {});
    expect(problems).toMatchObject([
      { severity: 'warning', error: { message: expect.stringContaining(message) } },
    ]);
    expect(model).toBeDefined();
  });
});
