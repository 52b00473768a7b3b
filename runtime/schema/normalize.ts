import type { JsonObject } from '../values/json.js';
import type { Canonicalizer } from './canonical.js';
import { compileDecoder } from './decode.js';
import { withoutDefaults } from './defaults.js';
import { compilePruner } from './prune.js';
import type { Dialect, Schema } from './schema.js';

export { compileDecoder };

/** Changes a resource in place, and adds the path of each field that it dropped as unknown. */
export type Normalizer = (resource: JsonObject, unknownFields?: string[]) => void;

/**
 * Prunes and defaults resources, given a linked schema. A second run changes nothing. `apiVersion` and `kind`
 * always stay, and `metadata` is always an ObjectMeta afterwards. What cannot be decoded is a BadRequest.
 */
export function compileNormalizer(schema: Schema, dialect: Dialect, { defaults = true } = {}): Normalizer {
  const root = defaults ? schema : withoutDefaults(schema);
  if (dialect === 'custom') return compilePruner(root);
  const decode = compileDecoder({ ...root, type: 'object', 'x-kubernetes-embedded-resource': true });
  return (resource, unknownFields) => {
    resource.metadata ??= {};
    decode(resource, unknownFields);
  };
}

/** A normalizer that also canonicalizes, so that field management and validation see what will be stored. */
export function inCanonicalForm(
  normalize: Normalizer,
  canonicalize: Canonicalizer | undefined,
  dialect: Dialect,
): Normalizer {
  if (!canonicalize) return normalize;
  return (resource, unknownFields) => {
    normalize(resource, unknownFields);
    canonicalize(resource);
    if (dialect === 'custom') return;
    // Trimming may leave a zero value, and dropping that may make two items equal.
    normalize(resource);
    canonicalize(resource);
  };
}
