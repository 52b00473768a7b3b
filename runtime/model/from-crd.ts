import * as field from '../errors/field.js';
import type { Definitions } from '../schema/schema.js';
import { deepFreeze, type JsonObject } from '../values/json.js';
import { parsePath } from '../values/path.js';
import { actionsOf, messageSchemasOf } from './checks/actions.js';
import { columnsOf } from './checks/columns.js';
import { checkConversion } from './checks/conversion.js';
import { checkDeclaredInMessage } from './checks/declared.js';
import { lookUp } from './checks/field-paths.js';
import { movesOf } from './checks/moves.js';
import { checkCrdName, checkGroup, namesOf } from './checks/names.js';
import { hasFieldNumbers } from './checks/protobuf.js';
import { checkSchema } from './checks/schema.js';
import { optionSchemasOf, streamsOf } from './checks/streams.js';
import { computedFieldsOf, selectableFieldsOf } from './checks/selectable-fields.js';
import { partsOf, scaleOf } from './checks/subresources.js';
import { warnOfUnenforced } from './checks/unenforced.js';
import { checkVersions } from './checks/versions.js';
import { checkVirtual, verbsOf } from './checks/virtual.js';
import { readCrd, type CrdSpec, type CrdVersion } from './crd-keys.js';
import { forbidReferences, readDefinitions, type UncheckedDefinitions } from './definitions.js';
import type { KindModel, VersionModel } from './model.js';
import { Place, Problems, type Problem } from './problems.js';
import { SchemaNode, type Written } from './schema-node.js';
import { compareVersions } from './version-order.js';

export const CRD_TYPE = { apiVersion: 'apiextensions.k8s.io/v1', kind: 'CustomResourceDefinition' } as const;

const FROM_V1BETA1 =
  `Write "apiVersion: ${CRD_TYPE.apiVersion}". Move "validation" (as "schema"), "subresources" and ` +
  '"additionalPrinterColumns" into each item of "spec.versions", rename "JSONPath" to "jsonPath", and give ' +
  'every field a type.';

/** Whether the rest of the document is worth checking: the errors of an older format would only mislead. */
function checkType(document: JsonObject, root: Place): boolean {
  const outdated = document.apiVersion === 'apiextensions.k8s.io/v1beta1';
  for (const [key, expected] of Object.entries(CRD_TYPE)) {
    const value = document[key];
    const advice = outdated && key === 'apiVersion' ? FROM_V1BETA1 : `Write "${key}: ${expected}".`;
    if (value === undefined) root.at(key).required('', advice);
    else if (value !== expected) root.at(key).error(field.notSupported(key, value, [expected]), advice);
  }
  return !outdated;
}

function checkSpec(spec: CrdSpec, place: Place): void {
  checkGroup(spec, place.at('group'));
  if (!spec.scope) place.at('scope').required('', 'Write "scope: Namespaced" or "scope: Cluster".');
  checkVersions(spec.versions ?? [], place.at('versions'));
  checkVirtual(spec, place);
  if (spec.conversion) checkConversion(spec.conversion, place.at('conversion'));
  if (spec.preserveUnknownFields) {
    const detail =
      'cannot set to true, set x-kubernetes-preserve-unknown-fields to true in spec.versions[*].schema instead';
    place.at('preserveUnknownFields').invalid(true, detail, 'Remove it.');
  }
}

/** The standard warning points to the best version in good standing, if that is better than this one. */
function standardWarning({ group, names, versions = [] }: CrdSpec, name: string): string {
  const describe = (version: string) => `${group ? `${group}/` : ''}${version} ${names?.kind}`;
  const [successor] = versions
    .flatMap((other) => (other.served && !other.deprecated ? (other.name ?? []) : []))
    .filter((other) => compareVersions(other, name) < 0)
    .sort(compareVersions);
  return `${describe(name)} is deprecated${successor ? `; use ${describe(successor)}` : ''}`;
}

function versionModel(
  spec: CrdSpec,
  version: CrdVersion,
  root: SchemaNode,
  stored?: SchemaNode,
): Omit<VersionModel, 'actions' | 'streams'> {
  const { name = '', served = false, deprecated, deprecationWarning } = version;
  const scale = scaleOf(version, root);
  const moves = movesOf(root, stored);
  const computedFields = computedFieldsOf(version);
  return {
    name,
    served,
    ...(deprecated && { deprecationWarning: deprecationWarning ?? standardWarning(spec, name) }),
    schema: root.written.schema,
    columns: columnsOf(version, spec['x-kindsmith-dialect'] === 'builtin'),
    selectableFields: selectableFieldsOf(version, root, spec['x-kindsmith-dialect'] !== 'builtin'),
    ...(computedFields.length > 0 && { computedFields }),
    parts: partsOf(version, root),
    ...(scale && { scale }),
    ...(hasFieldNumbers(root) && { protobuf: true }),
    ...(moves.length > 0 && { moves }),
  };
}

function checkGenerationFields(
  { 'x-kindsmith-generation': counted }: CrdSpec,
  root: SchemaNode,
  spec: Place,
): void {
  for (const [index, dotted] of Array.isArray(counted) ? counted.entries() : []) {
    const { kept, advice } = lookUp(root, parsePath(dotted));
    if (kept || dotted.startsWith('metadata.')) continue;
    spec.at('x-kindsmith-generation').at(index).invalid(dotted, 'does not refer to a valid field', advice);
  }
}

function schemaOf({ schema, place }: CrdVersion): Written {
  const written = { schema: schema?.openAPIV3Schema ?? {}, place: place.at('schema').at('openAPIV3Schema') };
  if (!schema?.openAPIV3Schema) written.place.giveUp();
  return written;
}

function kindModel(spec: CrdSpec, rest: Pick<KindModel, 'names' | 'versions' | 'definitions'>): KindModel {
  const { 'x-kindsmith-dialect': dialect = 'custom', 'x-kindsmith-virtual': virtual = false } = spec;
  const { 'x-kindsmith-generation': counted, 'x-kindsmith-stored-in': storedIn } = spec;
  return {
    group: spec.group ?? '',
    namespaced: spec.scope === 'Namespaced',
    dialect,
    nameFormat: spec['x-kindsmith-name-format'] ?? 'dns-subdomain',
    verbs: verbsOf(spec),
    virtual,
    ...(storedIn !== undefined && { storedIn }),
    generation: Boolean(counted ?? (dialect === 'custom' && !virtual)),
    ...(Array.isArray(counted) && { generationFields: counted }),
    strategicMerge: spec['x-kindsmith-strategic-merge'] ?? dialect === 'builtin',
    policies: spec['x-kindsmith-policies'] ?? {},
    ...(spec['x-kindsmith-ttl'] && { ttl: spec['x-kindsmith-ttl'] }),
    ...(spec['x-kindsmith-roles']?.length && { roles: [...new Set(spec['x-kindsmith-roles'])] }),
    storageVersion: spec.versions?.find(({ storage }) => storage)?.name ?? '',
    ...rest,
  };
}

/** For a CRD that was sent to the API, which can refer to no definition. */
interface Sent {
  /** Whether a version's schema has passed before, so that its rules need not be compiled again. */
  hasPassed(version: string): boolean;
}

/**
 * Checks a CRD, in which each `$ref` is the name of one of `unchecked` or of the runtime's own definitions.
 * The model shares nothing with the arguments, and is absent if any problem is an error.
 */
export function buildModel(
  document: JsonObject,
  unchecked: UncheckedDefinitions,
  sent?: Sent,
): { model?: KindModel; problems: Problem[] } {
  const problems = new Problems();
  const root = Place.root(problems);
  if (!checkType(document, root)) return { problems: problems.all };

  const { name, spec } = readCrd(document, root);
  checkCrdName(name, spec, root.at('metadata').at('name'));
  const names = namesOf(spec, root.at('spec').at('names'));
  checkSpec(spec, root.at('spec'));

  const written = (spec.versions ?? []).flatMap((version) => [
    schemaOf(version),
    ...messageSchemasOf(version),
    ...optionSchemasOf(version),
  ]);
  if (sent) forbidReferences(written);
  const used = readDefinitions(written, unchecked, problems);
  const byName = [...used].sort(([a], [b]) => (a < b ? -1 : 1));
  const definitions: Definitions = Object.fromEntries(byName.map(([key, { schema }]) => [key, schema]));
  const roots = (spec.versions ?? []).map((version) => ({
    version,
    node: new SchemaNode(schemaOf(version), used),
  }));
  const stored = roots.find(({ version }) => version.storage)?.node;
  const checked = roots.map(({ version, node }) => {
    const builtin = spec['x-kindsmith-dialect'] === 'builtin';
    const nodes = sent?.hasPassed(version.name ?? '')
      ? []
      : checkSchema(node, version.subresources?.status !== undefined, definitions, builtin);
    for (const message of messageSchemasOf(version))
      checkDeclaredInMessage(message, 'the request or response of an action');
    for (const options of optionSchemasOf(version))
      checkDeclaredInMessage(options, 'the options of a stream');
    checkGenerationFields(spec, node, root.at('spec'));
    const actions = actionsOf(spec, version, used, definitions);
    const streams = streamsOf(spec, version, used, definitions);
    return { nodes, model: { ...versionModel(spec, version, node, stored), actions, streams } };
  });
  warnOfUnenforced(
    spec,
    checked.flatMap(({ nodes }) => nodes),
    root.at('spec'),
  );

  if (problems.failed) return { problems: problems.all };
  const model = kindModel(spec, { names, versions: checked.map(({ model }) => model), definitions });
  return { model: deepFreeze(model), problems: problems.all };
}
