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

const TYPE_AND_METADATA = ['apiVersion', 'kind', 'metadata'];

/** A resource's schema without the three fields that the server adds to every one. */
export function withoutObjectMeta({ properties, required, ...rest }: JsonObject): JsonObject {
  const isOwn = (name: Json) => !TYPE_AND_METADATA.includes(String(name));
  const own = Object.entries(isObject(properties) ? properties : {}).filter(([name]) => isOwn(name));
  const needed = Array.isArray(required) ? required.filter(isOwn) : [];
  return {
    ...rest,
    ...(needed.length > 0 && { required: needed }),
    ...(own.length > 0 && { properties: Object.fromEntries(own) }),
  };
}

const isZero = (value: Json | undefined) =>
  isObject(value) ? Object.keys(value).length === 0 : value === '' || value === 0 || value === false;

/** OpenAPI does not say which fields are pointers in Go, so a number or a boolean keeps its zero. */
function withZeroPolicy(node: Json, isRequired: boolean): Json {
  if (!isObject(node) || 'x-kindsmith-zero' in node) return node;
  const isFilled = isZero(node.default) && (isRequired || isObject(node.default));
  const isKept =
    ['integer', 'number', 'boolean'].includes(String(node.type)) || /\.IntOrString$/.test(String(node.$ref));
  return isFilled || isKept ? { ...node, 'x-kindsmith-zero': isFilled ? 'fill' : 'keep' } : node;
}

/** Restates what OpenAPI says of a Go type: a default of zero is no default, and no type means any value. */
export function fromGoType(schema: JsonObject): JsonObject {
  const marked = mapSchemas(schema, ({ properties, ...node }) => {
    const required = Array.isArray(node.required) ? node.required : [];
    if (isObject(properties)) {
      const fields = Object.entries(properties).map(([name, field = null]) => [
        name,
        withZeroPolicy(field, required.includes(name)),
      ]);
      return { ...node, properties: Object.fromEntries(fields) };
    }
    // Bytes are a list in Go, and may be marked as one.
    if (node.type === 'string') return { ...node, 'x-kubernetes-list-type': undefined };
    const isAny = Object.keys(node).every((key) => key === 'description' || key === 'default');
    return isAny ? { ...node, 'x-kubernetes-preserve-unknown-fields': true } : node;
  });
  return mapSchemas(marked, (node) => (isZero(node.default) ? { ...node, default: undefined } : node));
}
