// Clients validate against OpenAPI v2, so where it cannot say what is allowed it must say nothing.
import { metaRef } from '../meta/definitions.js';
import { resolve } from '../schema/link.js';
import { mapChildren, type Definitions, type Schema } from '../schema/schema.js';
import { getOwn } from '../values/json.js';

const PRESERVE = 'x-kubernetes-preserve-unknown-fields';
const UNSAID = ['allOf', 'anyOf', 'oneOf', 'not', 'nullable', 'default'];
const STRUCTURE = ['$ref', 'type', 'properties', 'items'];

/** How Kubernetes publishes its own types that have no plain schema. */
const FIXED = new Map<string | undefined, Schema>([
  [metaRef('Quantity').$ref, { type: 'string' }],
  [metaRef('IntOrString').$ref, { type: 'string', format: 'int-or-string' }],
  [metaRef('RawExtension').$ref, { type: 'object' }],
  [metaRef('FieldsV1').$ref, { type: 'object' }],
]);

export const referenceTo = (name: string) => ({ $ref: `#/definitions/${name}` });

function keeping(schema: Schema, keeps: (key: string) => boolean): Schema {
  const entries = Object.entries(schema).filter(([key, value]) => value !== undefined && keeps(key));
  return Object.fromEntries(entries);
}

/** A client takes null for absent, so a field that may be null cannot be required. */
function requiredOf(schema: Schema, definitions: Definitions) {
  const { required, properties = {}, additionalProperties } = schema;
  const isOpenResource = schema[PRESERVE] && schema['x-kubernetes-embedded-resource'];
  const names = required?.filter((name) => {
    if (isOpenResource && (name === 'kind' || name === 'apiVersion')) return false;
    const field = getOwn(properties, name) ?? additionalProperties;
    return typeof field !== 'object' || !resolve(field, definitions).nullable;
  });
  return names?.length ? names : undefined;
}

function downgrade(schema: Schema, definitions: Definitions): Schema {
  const { $ref, nullable, properties, items, type } = schema;
  const node = keeping(
    {
      ...mapChildren(schema, (child) => downgrade(child, definitions)),
      required: requiredOf(schema, definitions),
    },
    (key) => !UNSAID.includes(key) && !key.startsWith('x-kindsmith-'),
  );
  const isReshaped = $ref !== undefined && (properties ?? items) !== undefined;
  if (nullable || schema[PRESERVE] || isReshaped || (type === 'array' && !items && !$ref))
    return keeping(node, (key) => !STRUCTURE.includes(key));
  if ($ref === undefined) return node;
  return { ...keeping(node, (key) => key === 'description' || key.startsWith('x-')), ...referenceTo($ref) };
}

/** One of `definitions`, as OpenAPI v2 can say it. */
export function publishV2(name: string, schema: Schema, definitions: Definitions): Schema {
  const fixed = FIXED.get(name);
  if (fixed) return { description: schema.description, ...fixed };
  const isOpenKind = schema[PRESERVE] && 'x-kubernetes-group-version-kind' in schema;
  if (!isOpenKind) return downgrade(schema, definitions);
  return { type: 'object', ...keeping(schema, (key) => key === 'x-kubernetes-group-version-kind') };
}
