// From what a server says of a kind to its CRD.
import { CRD_TYPE } from '../../runtime/model/from-crd.js';
import { compareVersions } from '../../runtime/model/version-order.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { getPath } from '../../runtime/values/path.js';
import { listOf, type FoundKind, type FoundVersion } from './kinds.js';
import { tidySchema, withoutObjectMeta } from './tidy.js';

const ALL_VERBS = 8;
const APPROVAL = 'api-approved.kubernetes.io';

export interface CrdContext {
  /** The schemas as OpenAPI has them. */
  readonly schemas: ReadonlyMap<string, JsonObject>;
  /** The tidy schema of a name. */
  schemaOf(name: string): JsonObject;
  /** The kind's entry in discovery. */
  readonly resource?: JsonObject;
  /** Says what could not be carried over. */
  note(text: string): void;
}

function typeAt(root: JsonObject, path: string, { schemaOf }: CrdContext): Json | undefined {
  let node: Json | undefined = root;
  for (const name of path.split('.').slice(1)) {
    if (isObject(node) && typeof node.$ref === 'string') node = schemaOf(node.$ref);
    node = getPath(node, ['properties', name]);
  }
  return getPath(node, ['type']);
}

/** OpenAPI does not say which fields a scale stands for, so only the usual ones are recognized. */
function scaleOf(root: JsonObject, context: CrdContext): JsonObject | undefined {
  const paths = { specReplicasPath: '.spec.replicas', statusReplicasPath: '.status.replicas' };
  if (Object.values(paths).some((path) => typeAt(root, path, context) !== 'integer')) return undefined;
  context.note('the paths of its scale are the usual ones, which OpenAPI cannot confirm');
  const hasSelector = typeAt(root, '.status.selector', context) === 'string';
  return { ...paths, labelSelectorPath: hasSelector ? '.status.selector' : undefined };
}

function versionOf(
  { name, schemaName, subresources }: FoundVersion,
  storage: boolean,
  context: CrdContext,
): JsonObject {
  const root = withoutObjectMeta(context.schemaOf(schemaName));
  const kept: JsonObject = {};
  for (const subresource of subresources) {
    const settings = subresource === 'status' ? {} : subresource === 'scale' && scaleOf(root, context);
    if (settings) kept[subresource] = settings;
    else context.note(`its subresource ${subresource} is left out`);
  }
  const selectable = listOf(context.schemas.get(schemaName)?.['x-kubernetes-selectable-fields']).map(
    (field) => ({
      jsonPath: `.${String(getPath(field, ['fieldPath']))}`,
    }),
  );
  return {
    name,
    served: true,
    storage,
    subresources: Object.keys(kept).length > 0 ? kept : undefined,
    selectableFields: selectable.length > 0 ? selectable : undefined,
    schema: { openAPIV3Schema: root },
  };
}

/** The newest stable version is stored. */
export function describedCrd(found: FoundKind, context: CrdContext): JsonObject {
  const { group, kind, plural, builtin, verbs } = found;
  const { singularName, shortNames, categories } = context.resource ?? {};
  const singular = singularName && singularName !== kind.toLowerCase() ? singularName : undefined;
  const versions = found.versions.toSorted((a, b) => compareVersions(a.name, b.name));
  if (versions.length > 1)
    context.note(`${versions[0]?.name} is stored, and any conversion is yours to write`);
  return {
    ...CRD_TYPE,
    metadata: { name: group ? `${plural}.${group}` : plural },
    spec: {
      group,
      scope: found.namespaced ? 'Namespaced' : 'Cluster',
      names: { kind, plural, singular, shortNames, categories },
      'x-kindsmith-dialect': builtin ? 'builtin' : undefined,
      'x-kindsmith-verbs': verbs.size < ALL_VERBS ? [...verbs].sort() : undefined,
      versions: versions.map((version, index) => versionOf(version, index === 0, context)),
    },
  };
}

/** A CRD as its author would have written it: without what the cluster added, or its way to a webhook. */
export function installedCrd(crd: JsonObject, note: CrdContext['note']): JsonObject {
  const { group, scope, names, versions, conversion } = isObject(crd.spec) ? crd.spec : {};
  if (getPath(conversion, ['strategy']) === 'Webhook') note('its conversion webhook is left out');
  const approval = getPath(crd, ['metadata', 'annotations', APPROVAL]);
  const tidyVersion = ({ schema, ...rest }: JsonObject) => {
    const root = getPath(schema, ['openAPIV3Schema']);
    return { ...rest, schema: isObject(root) ? { openAPIV3Schema: tidySchema(root) } : undefined };
  };
  return {
    ...CRD_TYPE,
    metadata: { name: getPath(crd, ['metadata', 'name']), annotations: approval && { [APPROVAL]: approval } },
    spec: { group, scope, names, versions: listOf(versions).filter(isObject).map(tidyVersion) },
  };
}

/** A copy of a CRD with `change` applied to the schema of each version. */
export function mapRoots(crd: JsonObject, change: (root: JsonObject) => JsonObject): JsonObject {
  const spec = isObject(crd.spec) ? crd.spec : {};
  const versions = listOf(spec.versions).map((version) => {
    const root = getPath(version, ['schema', 'openAPIV3Schema']);
    return isObject(version) && isObject(root)
      ? { ...version, schema: { openAPIV3Schema: change(root) } }
      : version;
  });
  return { ...crd, spec: { ...spec, versions } };
}

export function rootsOf(crd: JsonObject): JsonObject[] {
  const versions = listOf(getPath(crd, ['spec', 'versions']));
  return versions.map((version) => getPath(version, ['schema', 'openAPIV3Schema'])).filter(isObject);
}
