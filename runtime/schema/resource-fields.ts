import { metaDefinitions, metaRef, typeMetaProperties } from '../meta/definitions.js';
import { getOwn } from '../values/json.js';
import { zeroPolicyOf } from './go-types.js';
import { link } from './link.js';
import type { Schema } from './schema.js';

const objectMeta = link(metaRef('ObjectMeta'), metaDefinitions);

export function isObjectMeta(node: Schema): boolean {
  return node.$ref === objectMeta.$ref;
}

/** `base`, with the defaults that `declared` gives at any depth. */
function withDefaults(base: Schema, declared: Schema | boolean | undefined): Schema {
  if (typeof declared !== 'object') return base;
  const values = typeof base.additionalProperties === 'object' ? base.additionalProperties : undefined;
  const properties = Object.entries(declared.properties ?? {}).flatMap(([name, child]) => {
    const known = values
      ? { ...values, 'x-kindsmith-zero': 'keep' as const }
      : getOwn(base.properties ?? {}, name);
    return known ? [[name, withDefaults(known, child)] as const] : [];
  });
  return {
    ...base,
    default: declared.default,
    'x-kindsmith-zero': zeroPolicyOf(base),
    ...(properties.length > 0 && { properties: { ...base.properties, ...Object.fromEntries(properties) } }),
    ...(base.items && { items: withDefaults(base.items, declared.items) }),
  };
}

/** The fields that a resource has whatever its schema says. Of that, only the defaults count. */
export function resourceFields({
  properties = {},
}: Schema): Record<'apiVersion' | 'kind' | 'metadata', Schema> {
  return {
    apiVersion: withDefaults(typeMetaProperties.apiVersion, properties.apiVersion),
    kind: withDefaults(typeMetaProperties.kind, properties.kind),
    metadata: withDefaults(objectMeta, properties.metadata),
  };
}
