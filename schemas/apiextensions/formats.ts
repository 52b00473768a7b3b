import type { CustomResourceDefinition as Crd } from '../../generated/apiextensions.k8s.io/v1/types.js';
import { isKnownFormat } from '../../runtime/schema/formats.js';
import { mapChildren, type Schema } from '../../runtime/schema/schema.js';

/** The formats in a valid CRD that have no effect. */
export function unknownFormatsOf({ spec }: Crd): Set<string> {
  const unknown = new Set<string>();
  function visit(node: Schema): Schema {
    if (node.format && !isKnownFormat(node.format, node.type)) unknown.add(node.format);
    return mapChildren(node, visit);
  }
  // Validation has left only what a `Schema` may hold.
  for (const { schema } of spec.versions ?? []) visit((schema?.openAPIV3Schema ?? {}) as Schema);
  return unknown;
}
