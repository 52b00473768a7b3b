// A version's schema without `$ref`s, as a tree that still knows where each node was written.
import { UserError } from '../../runtime/errors/user-error.js';
import { metaRef } from '../../runtime/meta/definitions.js';
import type { SchemaNode } from '../../runtime/model/schema-node.js';
import { mapChildren, type Schema } from '../../runtime/schema/schema.js';
import { EACH, printSelection, type Selection } from '../../runtime/schema/selection.js';

const PRESERVE = 'x-kubernetes-preserve-unknown-fields';
/** Far more than fits in the 3 MiB that a cluster takes. */
const MAX_NODES = 200_000;

/** What still holds of a value whose inside is not described. */
const KEPT_AT_CUT: ReadonlySet<string> = new Set<keyof Schema>([
  'type',
  'description',
  'nullable',
  'default',
  'required',
  'minItems',
  'maxItems',
  'minProperties',
  'maxProperties',
  'x-kubernetes-map-type',
  'x-kindsmith-immutable',
]);

export interface Field {
  readonly source: SchemaNode;
  readonly path: Selection;
  /** Its keywords. The schemas of `properties` and of `element` stand in for those in here. */
  readonly schema: Schema;
  readonly properties: ReadonlyMap<string, Field>;
  /** A list's items, or a map's values. */
  readonly element?: Field;
}

export const nameOf = ({ path }: Field): string => printSelection(path) || 'the object';

export const membersOf = ({ properties, element }: Field): Field[] => [
  ...properties.values(),
  ...(element ? [element] : []),
];

export function keeping(schema: Schema, keeps: (key: string) => boolean): Schema {
  return Object.fromEntries(Object.entries(schema).filter(([key]) => keeps(key)));
}

/** The keys that a CRD's schema can have. */
export const isPlain = (key: string) => !/^(\$ref$|x-kindsmith-|x-kubernetes-patch-)/.test(key);

const isScalar = ({ schema }: SchemaNode) => schema.type !== 'object' && schema.type !== 'array';

/** Where a definition comes round again. Scalar fields stay, as a list's keys and rules above may need them. */
function cutShort(source: SchemaNode, path: Selection): Field {
  const advice = 'A cluster keeps whatever lies deeper, without checking, pruning or defaulting it.';
  source.written.place.warn(
    `the recursion of ${source.schema.$ref} is cut at ${printSelection(path)}`,
    advice,
  );
  const open = source.schema.type === 'array' ? { items: { [PRESERVE]: true } } : { [PRESERVE]: true };
  const schema = { ...keeping(source.schema, (key) => KEPT_AT_CUT.has(key)), ...open };
  return { source, path, schema, properties: new Map() };
}

/** Part of a constraint cannot be dropped: under `not` or `oneOf`, that would refuse valid values. */
function unconstrained({ schema, written }: SchemaNode): Schema {
  written.place.warn(
    'allOf, anyOf, oneOf and not are not carried here, as one is recursive',
    'A cluster does not check them.',
  );
  return keeping(schema, (key) => !/^(allOf|anyOf|oneOf|not)$/.test(key));
}

export function inline(root: SchemaNode): Field {
  let count = 0;

  function enter({ schema: { $ref } }: SchemaNode, within: readonly string[]): readonly string[] | undefined {
    if (++count > MAX_NODES) throw new UserError(`its schema has over ${MAX_NODES} fields once written out`);
    return $ref === undefined ? within : within.includes($ref) ? undefined : [...within, $ref];
  }

  /** A node with some of its children written out as constraints. Nothing if one of them recurs. */
  function constrained(
    source: SchemaNode,
    children: SchemaNode[],
    outer: readonly string[],
  ): Schema | undefined {
    const inlined = new Map<Schema, Schema>();
    for (const child of children) {
      const within = enter(child, outer);
      const schema = within && constrained(child, [...child.declaredMembers(), ...child.branches()], within);
      if (!schema) return undefined;
      inlined.set(child.written.schema, keeping(schema, isPlain));
    }
    return mapChildren(source.schema, (child) => inlined.get(child) ?? child);
  }

  function field(source: SchemaNode, path: Selection, outer: readonly string[]): Field {
    if (path.length === 1 && path[0] === 'metadata' && source.refersTo(metaRef('ObjectMeta').$ref))
      return { source, path, schema: { type: 'object' }, properties: new Map() };
    const within = enter(source, outer);
    const kept = source.properties().filter(([, child]) => within ?? isScalar(child));
    const properties = new Map(
      kept.map(([name, child]) => [name, field(child, [...path, name], within ?? outer)]),
    );
    if (!within) return { ...cutShort(source, path), properties };
    const element = source.child('items') ?? source.child('additionalProperties');
    const schema = constrained(source, source.branches(), []) ?? unconstrained(source);
    return {
      source,
      path,
      // The alternatives of a protobuf union have types, which a CRD's branches may not.
      schema: keeping(schema, (key) => key !== 'anyOf' || source.alternatives().length === 0),
      properties,
      element: element && field(element, [...path, EACH], within),
    };
  }
  return field(root, [], []);
}
