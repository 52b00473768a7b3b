// One kind as a CRD that a cluster takes.
import { AGE } from '../../runtime/model/checks/columns.js';
import { buildModel, CRD_TYPE } from '../../runtime/model/from-crd.js';
import type { KindModel, VersionModel } from '../../runtime/model/model.js';
import { Place, Problems, type Problem } from '../../runtime/model/problems.js';
import { SchemaNode } from '../../runtime/model/schema-node.js';
import type { Schema, ValidationRule } from '../../runtime/schema/schema.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { getPath } from '../../runtime/values/path.js';
import { warnOfCosts } from './costs.js';
import { rulesOf } from './declared-rules.js';
import { inline, isPlain, keeping, type Field } from './inline.js';
import { checkExportable, warnOfKindLosses, warnOfVersionLosses } from './losses.js';

const APPROVAL = 'api-approved.kubernetes.io';

const unlessEmpty = <T>(list: readonly T[]) => (list.length > 0 ? list : undefined);

function plainSchema(field: Field, rules: ReadonlyMap<Field, readonly ValidationRule[]>): Schema {
  const { schema, element } = field;
  const properties = [...field.properties].map(([name, child]) => [name, plainSchema(child, rules)] as const);
  const validations = unlessEmpty(rules.get(field) ?? []);
  return {
    ...keeping(schema, isPlain),
    ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
    ...(element && { [schema.items ? 'items' : 'additionalProperties']: plainSchema(element, rules) }),
    ...(validations && { 'x-kubernetes-validations': validations }),
  };
}

function plainVersion(model: KindModel, version: VersionModel, root: SchemaNode) {
  const { name, served, deprecationWarning, scale } = version;
  const fields = inline(root);
  const rules = rulesOf(fields, model.nameFormat);
  warnOfCosts(fields, rules);
  const status = version.parts.some((part) => part.name === 'status') ? {} : undefined;
  return {
    name,
    served,
    storage: name === model.storageVersion,
    ...(deprecationWarning !== undefined && { deprecated: true, deprecationWarning }),
    subresources: (status ?? scale) && { status, scale },
    additionalPrinterColumns: unlessEmpty(
      version.columns.filter((column) => column.jsonPath && column !== AGE),
    ),
    selectableFields: unlessEmpty(
      version.selectableFields
        .filter((path) => !version.computedFields?.includes(path))
        .map((path) => ({ jsonPath: `.${path}` })),
    ),
    schema: { openAPIV3Schema: plainSchema(fields, rules) },
  };
}

function plainVersions(model: KindModel, problems: Problems) {
  const definitions = new Map(
    Object.entries(model.definitions).map(([name, schema]) => [
      name,
      { schema, place: Place.root(problems, name) },
    ]),
  );
  return model.versions.map((version, index) => {
    const place = Place.root(problems).at('spec').at('versions').at(index);
    const root = new SchemaNode(
      { schema: version.schema, place: place.at('schema').at('openAPIV3Schema') },
      definitions,
    );
    warnOfVersionLosses(version, root, place);
    return plainVersion(model, version, root);
  });
}

/** Cutting a recursion can take away a field that a rule or a path needs. */
function warnOfRefusals(crd: JsonObject, root: Place): void {
  for (const { severity, error, brief } of buildModel(crd, {}).problems) {
    if (severity !== 'error') continue;
    const [why] = (brief ?? error.message).split('\n');
    root.warn(
      `a cluster will refuse ${error.field}: ${why}`,
      'Do not rely on what lies beyond a cut recursion.',
    );
  }
  const annotations = getPath(crd, ['metadata', 'annotations']);
  if (
    /(^|\.)(k8s|kubernetes)\.io$/.test(String(getPath(crd, ['spec', 'group']))) &&
    !(isObject(annotations) && annotations[APPROVAL])
  )
    root
      .at('spec')
      .at('group')
      .warn(
        `a cluster refuses this group without the annotation ${APPROVAL}`,
        'Add it, or use another group.',
      );
}

/** `source` is the document that the model was made from. It gives what has no effect here, and so is in no model. */
export function plainCrd(model: KindModel, source: Json): { crd?: JsonObject; problems: Problem[] } {
  const problems = new Problems();
  const root = Place.root(problems);
  if (!checkExportable(model, root.at('spec'))) return { problems: problems.all };
  warnOfKindLosses(model, root.at('spec'));
  const { group, names } = model;
  const document: unknown = {
    ...CRD_TYPE,
    metadata: {
      name: `${names.plural}.${group}`,
      labels: getPath(source, ['metadata', 'labels']) ?? undefined,
      annotations: getPath(source, ['metadata', 'annotations']) ?? undefined,
    },
    spec: {
      group,
      scope: model.namespaced ? 'Namespaced' : 'Cluster',
      names: {
        ...names,
        shortNames: unlessEmpty(names.shortNames),
        categories: unlessEmpty(names.categories),
      },
      conversion: getPath(source, ['spec', 'conversion']) ?? undefined,
      versions: plainVersions(model, problems),
    },
  };
  // Schemas and columns are JSON, which TypeScript cannot see of an interface.
  const crd = document as JsonObject;
  warnOfRefusals(crd, root);
  return { crd, problems: problems.all };
}
