import type { KindDefinition } from '../kind.js';
import { metaDefinitions, metaRef, typeMetaProperties } from '../meta/definitions.js';
import { patchKeysOf } from '../patch/strategic-keys.js';
import { resolve, usedDefinitions } from '../schema/link.js';
import { mapChildren, type Definitions, type Schema } from '../schema/schema.js';

/** A schema that a document names, with every definition that it may refer to, itself included. */
export interface NamedSchema {
  readonly name: string;
  readonly definitions: Definitions;
  /** Whether its definitions say more than those of the same names that other kinds use. */
  readonly prevails?: boolean;
}

/** A kind's own definitions also say which kind they are. */
type KindSchema = Schema & { readonly 'x-kubernetes-group-version-kind': readonly object[] };

function packageOf({ group, version, dialect }: KindDefinition): string {
  const labels = group.split('.');
  const inApiModule = dialect === 'builtin' && (labels.length === 1 || group.endsWith('.k8s.io'));
  return [...(inApiModule ? ['io.k8s.api', labels[0] || 'core'] : labels.reverse()), version].join('.');
}

/** A schema with the three fields that every object has, whether it lists them or not. */
function withObjectFields(schema: Schema): Schema {
  const metadata = {
    ...metaRef('ObjectMeta'),
    description: 'The name, labels and other facts that every object has.',
  };
  return { ...schema, properties: { ...typeMetaProperties, ...schema.properties, metadata } };
}

function completeEmbedded(schema: Schema): Schema {
  const node = mapChildren(schema, completeEmbedded);
  if (!node['x-kubernetes-embedded-resource']) return node;
  return {
    ...withObjectFields(node),
    required: [...new Set([...(node.required ?? []), 'kind', 'apiVersion'])],
  };
}

/** Spells out on each list how it merges, since kubectl infers nothing and looks through no `$ref`. */
function withPatchKeys(schema: Schema, kind: KindDefinition, definitions: Definitions): Schema {
  const node = resolve(schema, definitions);
  const items = node.items && resolve(node.items, definitions);
  const keys = Object.entries(patchKeysOf({ ...node, items }, kind.dialect)).filter(([, value]) => value);
  return {
    ...mapChildren(schema, (child) => withPatchKeys(child, kind, definitions)),
    ...Object.fromEntries(keys),
  };
}

function named(definition: KindDefinition, kind: string, schema: Schema, others: Definitions): NamedSchema {
  const name = `${packageOf(definition)}.${kind}`;
  const { group, version } = definition;
  const marked: KindSchema = { ...schema, 'x-kubernetes-group-version-kind': [{ group, kind, version }] };
  return { name, definitions: { ...others, [name]: marked }, prevails: definition.strategicMerge };
}

/** The published schema of a kind's objects. */
function objectSchema(kind: KindDefinition): NamedSchema {
  const written = { ...metaDefinitions, ...kind.definitions };
  const patchable = (schema: Schema) => (kind.strategicMerge ? withPatchKeys(schema, kind, written) : schema);
  // A kind is given whole packages, whose other definitions may refer to packages that it lacks.
  const used = usedDefinitions([kind.schema], written);
  const shared = Object.entries(kind.definitions ?? {})
    .filter(([name]) => Object.hasOwn(used, name))
    .map(([name, schema]) => [name, completeEmbedded(patchable(schema))] as const);
  const definitions = { ...metaDefinitions, ...Object.fromEntries(shared) };
  let root = mapChildren(patchable(kind.schema), completeEmbedded);
  while (root.$ref) root = { ...definitions[root.$ref], ...root, $ref: definitions[root.$ref]?.$ref };
  return named(kind, kind.kind, withObjectFields(root), definitions);
}

function listSchema(kind: KindDefinition, item: NamedSchema): NamedSchema {
  const properties = {
    ...typeMetaProperties,
    metadata: {
      ...metaRef('ListMeta'),
      description: 'The resource version of the list, and where its next page starts.',
    },
    items: { type: 'array', description: `The ${kind.kind} objects.`, items: { $ref: item.name } },
  } as const;
  const schema: Schema = {
    type: 'object',
    description: `A list of ${kind.kind} objects.`,
    required: ['items'],
    properties,
  };
  return named(kind, kind.listKind, schema, item.definitions);
}

const shared = (name: Parameters<typeof metaRef>[0]): NamedSchema => ({
  name: metaRef(name).$ref ?? '',
  definitions: metaDefinitions,
});

/** The schemas that the routes of every kind share. */
const sharedSchemas = {
  deleteOptions: shared('DeleteOptions'),
  patch: shared('Patch'),
  scale: shared('Scale'),
  status: shared('Status'),
  watchEvent: shared('WatchEvent'),
} as const;

export type RouteSchemas = Readonly<Record<'object' | 'list' | keyof typeof sharedSchemas, NamedSchema>>;

/** Every schema that a kind's routes can read or return. */
export function schemasOf(kind: KindDefinition): RouteSchemas {
  const object = objectSchema(kind);
  return { ...sharedSchemas, object, list: listSchema(kind, object) };
}
