import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';

const COMPONENTS = '#/components/schemas/';

/** Keys in the order in which they are written. Any other comes between the two lists. */
const FIRST = [
  'x-kindsmith-protobuf',
  '$ref',
  'type',
  'format',
  'description',
  'enum',
  'default',
  'required',
];
const LAST = ['x-kindsmith-zero', 'properties'];

/** What OpenAPI says about a schema's use, and a CRD has no place for. */
const DROPPED = ['x-kubernetes-group-version-kind', 'x-kubernetes-unions', 'x-kubernetes-selectable-fields'];

function mapValues(object: JsonObject, change: (value: Json) => Json): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value = null]) => [key, change(value)]));
}

/** A copy of a schema with `change` applied to it and to each schema inside it, innermost first. */
export function mapSchemas(schema: JsonObject, change: (node: JsonObject) => JsonObject): JsonObject {
  const visit = (value: Json): Json => (isObject(value) ? mapSchemas(value, change) : value);
  const copy = { ...schema };
  if (isObject(schema.properties)) copy.properties = mapValues(schema.properties, visit);
  for (const key of ['items', 'additionalProperties', 'not', 'allOf', 'anyOf', 'oneOf']) {
    const child = schema[key];
    if (child !== undefined) copy[key] = Array.isArray(child) ? child.map(visit) : visit(child);
  }
  return change(copy);
}

/** Leaves each `$ref` as the bare name of a definition, out of the `allOf` that OpenAPI wraps it in. */
export function tidySchema(schema: JsonObject): JsonObject {
  return mapSchemas(schema, (node) => {
    const [only, ...others] = Array.isArray(node.allOf) ? node.allOf : [];
    const isWrapper = isObject(only) && !others.length && Object.keys(only).join() === '$ref';
    const { $ref } = isWrapper ? only : node;
    const kept = Object.entries({ ...node, $ref: typeof $ref === 'string' ? nameIn($ref) : $ref }).filter(
      ([key, value]) => value !== undefined && !DROPPED.includes(key) && !(isWrapper && key === 'allOf'),
    );
    return Object.fromEntries(kept.sort(([a], [b]) => rankOf(a) - rankOf(b)));
  });
}

function nameIn(ref: string): string {
  if (!ref.startsWith(COMPONENTS)) return ref;
  return ref.slice(COMPONENTS.length).replaceAll('~1', '/').replaceAll('~0', '~');
}

function rankOf(key: string): number {
  return FIRST.includes(key) ? FIRST.indexOf(key) - FIRST.length : LAST.indexOf(key) + 1;
}

/** The names of the definitions that a tidy schema refers to directly. */
export function referencesOf(schema: JsonObject): string[] {
  const names: string[] = [];
  mapSchemas(schema, (node) => {
    if (typeof node.$ref === 'string') names.push(node.$ref);
    return node;
  });
  return names;
}
