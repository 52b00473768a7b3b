import type { KindDefinition } from '../kind.js';
import { metaDefinitions } from '../meta/definitions.js';
import { usedDefinitions } from '../schema/link.js';
import { mapChildren, type Schema } from '../schema/schema.js';
import { digest } from '../values/digest.js';
import type { KindModel, Message, VersionModel } from './model.js';

/** The keys that decide what pruning and defaulting make of a value. */
const SHAPING_KEYS: ReadonlySet<string> = new Set<keyof Schema>([
  '$ref',
  'type',
  'format',
  'default',
  'nullable',
  'items',
  'properties',
  'additionalProperties',
  'x-kubernetes-preserve-unknown-fields',
  'x-kubernetes-embedded-resource',
  'x-kubernetes-int-or-string',
  'x-kindsmith-zero',
  'x-kindsmith-stored-as',
  'x-kindsmith-canonical',
]);

function shapeOf(schema: Schema): Schema {
  const shapes = (key: string) =>
    SHAPING_KEYS.has(key) || (key === 'x-kubernetes-list-map-keys' && 'x-kindsmith-canonical' in schema);
  return mapChildren(Object.fromEntries(Object.entries(schema).filter(([key]) => shapes(key))), shapeOf);
}

/** What `defineKind` needs for one version. A new description or bound leaves its fingerprint as it was. */
export function kindDefinitionOf(
  model: KindModel,
  { name, schema, moves, protobuf }: Pick<VersionModel, 'name' | 'schema' | 'moves' | 'protobuf'>,
): KindDefinition {
  const used = Object.entries(usedDefinitions([schema], { ...metaDefinitions, ...model.definitions }));
  const definitions = used.filter(([key]) => !Object.hasOwn(metaDefinitions, key));
  return {
    group: model.group,
    version: name,
    kind: model.names.kind,
    listKind: model.names.listKind,
    dialect: model.dialect,
    ...(model.strategicMerge && { strategicMerge: true }),
    ...(protobuf && { protobuf }),
    fingerprint: digest([
      model.dialect,
      shapeOf(schema),
      definitions.map(([key, node]) => [key, shapeOf(node)]),
    ]),
    ...(moves && { moves }),
    definitions: Object.fromEntries(definitions),
    schema,
  };
}

/** The same for the request or the response of an action, or the options of a stream. */
export function messageDefinitionOf(
  model: KindModel,
  { group, version, kind, ...body }: Message,
): KindDefinition {
  const names = { ...model.names, kind, listKind: `${kind}List` };
  return kindDefinitionOf({ ...model, group, names, strategicMerge: false }, { name: version, ...body });
}
