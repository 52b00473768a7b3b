import { expect, test } from 'vitest';
import { buildModel } from '../../../runtime/model/from-crd.js';
import { array, crd, integer, object, string, version, withRoot, withSpec, withVersion } from './crds.js';

const PRESERVE = { 'x-kubernetes-preserve-unknown-fields': true };
const EMBEDDED = { 'x-kubernetes-embedded-resource': true };
const INT_OR_STRING = { 'x-kubernetes-int-or-string': true };
const ROOT = 'spec.validation.openAPIV3Schema';
const SPEC = `${ROOT}.properties[spec]`;

const mapList = (items, keys) =>
  array(items, { 'x-kubernetes-list-type': 'map', 'x-kubernetes-list-map-keys': keys });
const set = (items) => array(items, { 'x-kubernetes-list-type': 'set' });
const column = (more) =>
  withVersion({ additionalPrinterColumns: [{ name: 'A', type: 'string', jsonPath: '.a', ...more }] });
const selectable = (...paths) => withVersion({ selectableFields: paths.map((jsonPath) => ({ jsonPath })) });
const rule = (more) =>
  withSpec(object({ a: string }, { 'x-kubernetes-validations': [{ rule: 'true', ...more }] }));
const part = (more) =>
  withVersion({
    subresources: { status: {} },
    'x-kindsmith-parts': [{ name: 'a', fields: ['spec'], ...more }],
  });
const webhook = (clientConfig) =>
  crd({ conversion: { strategy: 'Webhook', webhook: { conversionReviewVersions: ['v1'], clientConfig } } });

const errorsOf = (document) =>
  buildModel(document, {}).problems.flatMap(({ severity, error }) =>
    severity === 'error' ? `${error.field}: ${error.message}` : [],
  );

// prettier-ignore
test.each([
  ['metadata.name', 'must be spec.names.plural+"."+spec.group', { ...crd(), metadata: { name: 'a.shop.test' } }],
  ['spec.group', 'should be a domain with at least one dot', crd({ group: 'shop' })],
  ['spec.group', 'Required value', crd({ group: '' })],
  ['spec.scope', 'Required value', crd({ scope: undefined })],
  ['spec.names.listKind', 'kind and listKind may not be the same', crd({ names: { listKind: 'Widget' } })],
  ['spec.names.shortNames[0]', 'a DNS-1035 label', crd({ names: { shortNames: ['W'] } })],
  ['spec.preserveUnknownFields', 'cannot set to true', crd({ preserveUnknownFields: true })],
  ['spec.x-kindsmith-lifespan', 'unknown key', crd({ 'x-kindsmith-lifespan': 1 })],
  ['spec.x-kindsmith-verbs[0]', 'Unsupported value', crd({ 'x-kindsmith-verbs': ['read'] })],

  ['spec.versions', 'exactly one version marked as storage', withVersion({ storage: false })],
  ['spec.versions', 'unique version names', crd({ versions: [version('v1'), version('v2'), version('v2')] })],
  ['spec.versions[0].served', 'must be of type boolean', withVersion({ served: 'true' })],
  ['spec.versions[0].deprecationWarning', 'only be set for deprecated', withVersion({ deprecationWarning: 'a' })],
  ['spec.versions[0].deprecationWarning', 'at index 1', withVersion({ deprecated: true, deprecationWarning: 'a\nb' })],
  ['spec.versions[0].schema.openAPIV3Schema', 'Required value', withVersion({ schema: undefined })],
  ['spec.conversion.webhookClientConfig', 'exactly one of url or service', webhook({})],
  ['spec.conversion.webhookClientConfig.url', "'https' is the only", webhook({ url: 'http://localhost' })],

  [`${ROOT}.type`, 'must be object at the root', withRoot(string)],
  [`${ROOT}.nullable`, 'cannot be true at the root', withRoot(object({}, { nullable: true }))],
  [ROOT, 'if the status subresource is enabled', withRoot(object({}, { minProperties: 1 }), { subresources: { status: {} } })],
  [`${ROOT}.properties[a]`, 'because it is defined in', withRoot(object({}, { not: { properties: { a: {} } } }))],
  [`${ROOT}.properties[metadata]`, 'other than name and generateName', withRoot(object({ metadata: object({ uid: string }) }))],
  [`${ROOT}.properties[kind].default`, 'top-level kind', withRoot(object({ kind: { ...string, default: 'A' } }))],

  [`${SPEC}.type`, 'must not be empty for specified object fields', withSpec({})],
  [`${SPEC}.items`, 'must be specified', withSpec({ type: 'array' })],
  [`${SPEC}.items`, 'not an array', withSpec(array([string]))],
  [`${SPEC}.items.type`, 'for specified array items', withSpec(array({}))],
  [`${SPEC}.uniqueItems`, 'quadratic', withSpec(array(string, { uniqueItems: true }))],
  [`${SPEC}.patternProperties`, 'not supported', withSpec(object({}, { patternProperties: { a: string } }))],
  [`${SPEC}.additionalProperties`, 'mutual exclusive', withSpec(object({ a: string }, { additionalProperties: false }))],
  [`${SPEC}.anyOf[0].type`, 'must be empty to be structural', withSpec({ ...string, anyOf: [string] })],
  [`${SPEC}.properties`, 'without x-kubernetes-preserve-unknown-fields', withSpec(object({}, EMBEDDED))],
  [`${SPEC}.pattern`, 'missing closing ]: `[a-`', withSpec({ ...string, pattern: '[a-', default: 'a' })],
  [`${SPEC}.minLength`, 'must be of type integer', withSpec({ ...string, minLength: 1.5 })],

  [`${SPEC}.type`, 'must be array if', withSpec({ ...string, 'x-kubernetes-list-type': 'set' })],
  [`${SPEC}.x-kubernetes-list-map-keys`, 'must not be empty', withSpec(mapList(object({})))],
  [`${SPEC}.x-kubernetes-list-map-keys`, 'names of item properties', withSpec(mapList(object({}), ['constructor']))],
  [`${SPEC}.items.properties[a].default`, 'or be a required property', withSpec(mapList(object({ a: string }), ['a']))],
  [`${SPEC}.items.x-kubernetes-map-type`, 'must be atomic', withSpec(set(object({})))],
  [`${SPEC}.items.nullable`, 'cannot be nullable', withSpec(set({ ...string, nullable: true }))],
  [`${SPEC}.x-kubernetes-patch-strategy`, 'must be made of', withSpec(array(string, { 'x-kubernetes-patch-strategy': 'join' }))],

  [`${SPEC}.default`, 'Invalid value: 6:  in body should be less than or equal to 5', withSpec({ ...integer, maximum: 5, default: 6 })],
  [`${SPEC}.default`, 'must not have unknown fields', withSpec(object({}, { default: { a: 1 } }))],
  [`${SPEC}.default.a`, 'a in body must be of type string', withSpec(object({ a: string }, { default: { a: 1 } }))],
  [`${SPEC}.x-kubernetes-validations[0].rule`, 'rule is not specified', rule({ rule: '' })],
  [`${SPEC}.x-kubernetes-validations[0].fieldPath`, 'must be a valid path', rule({ fieldPath: '.b' })],
  [`${SPEC}.x-kubernetes-validations[0].rule`, "compilation failed: ERROR: <input>:1:5: undefined field 'b'", rule({ rule: 'self.b == 1' })],
  [`${SPEC}.x-kubernetes-validations[0].rule`, 'cel expression must evaluate to a bool', rule({ rule: 'self.a' })],
  [`${SPEC}.x-kubernetes-validations[0].messageExpression`, 'must evaluate to a string', rule({ messageExpression: '1' })],
  [`${SPEC}.x-kubernetes-validations[0].optionalOldSelf`, 'may not be set if oldSelf is not used', rule({ optionalOldSelf: true })],
  [`${SPEC}.items.x-kubernetes-validations[0].rule`, `uncorrelatable portion of the schema within ${SPEC}`, withSpec(array({ ...string, 'x-kubernetes-validations': [{ rule: 'self == oldSelf' }] }))],
  [`${SPEC}.default`, 'failed rule: self > 0', withSpec({ ...integer, default: 0, 'x-kubernetes-validations': [{ rule: 'self > 0' }] })],

  ['spec.additionalPrinterColumns[0].type', 'must be one of boolean,date', column({ type: 'text' })],
  ['spec.additionalPrinterColumns[0].JSONPath', 'starting with .', column({ jsonPath: 'a' })],
  ['spec.additionalPrinterColumns[0].JSONPath', 'x-kindsmith-computed', column({ 'x-kindsmith-computed': true })],
  ['spec.selectableFields[0].jsonPath', 'does not refer to a valid field', selectable('.spec.weight')],
  ['spec.selectableFields[0].jsonPath', 'string, boolean or integer', selectable('.spec')],
  ['spec.selectableFields[1].jsonPath', 'Duplicate value', selectable('.spec.size', '.spec.size')],
  ['spec.subresources.scale.specReplicasPath', 'under .spec', withVersion({ subresources: { scale: { specReplicasPath: '.a', statusReplicasPath: '.status.a' } } })],
  ['spec.versions[0].x-kindsmith-parts[0].name', 'Duplicate value', part({ name: 'status' })],
  ['spec.versions[0].x-kindsmith-parts[0].fields[0]', 'valid field', part({ fields: ['spec.weight'] })],
])('refuses %s: %s', (field, detail, document) => {
  const errors = errorsOf(document);
  expect(errors).toEqual([expect.stringContaining(detail)]);
  expect(errors[0].split(': ')[0]).toBe(field);
});

test.each([
  ['a root that only preserves unknown fields', withRoot(PRESERVE)],
  ['a bound on metadata.name', withRoot(object({ metadata: object({ name: { ...string, maxLength: 9 } }) }))],
  ['int-or-string spelt out', withSpec({ ...INT_OR_STRING, anyOf: [integer, string] })],
  [
    'int-or-string spelt out in allOf',
    withSpec({ ...INT_OR_STRING, allOf: [{ anyOf: [integer, string] }, { pattern: 'a' }] }),
  ],
  [
    'branches that only require',
    withSpec(object({ a: string }, { oneOf: [{ required: ['a'] }, { required: ['b'] }] })),
  ],
  [
    'properties beside "additionalProperties: true"',
    withSpec(object({ a: string }, { additionalProperties: true })),
  ],
  ['a pattern with flags and POSIX classes', withSpec({ ...string, pattern: '(?i)^[[:alpha:]]+\\z' })],
  [
    'a map list keyed by a defaulted field',
    withSpec(mapList(object({ a: { ...string, default: '' } }), ['a'])),
  ],
  ['a default where anything may be', withSpec({ ...PRESERVE, default: { a: [{ b: 1 }] } })],
  ['a quoted fieldPath', rule({ fieldPath: "['a']" })],
])('accepts %s', (_, document) => {
  expect(errorsOf(document)).toEqual([]);
});
test('names each field that a default lacks', () => {
  const spec = object({ a: string, b: string }, { required: ['a', 'b'], default: {} });
  expect(errorsOf(withSpec(spec))).toEqual([
    `${SPEC}.default.a: Required value`,
    `${SPEC}.default.b: Required value`,
  ]);
});
