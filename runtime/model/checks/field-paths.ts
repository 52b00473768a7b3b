import { didYouMean } from '../../errors/suggest.js';
import type { Path } from '../../values/path.js';
import type { SchemaNode } from '../schema-node.js';

interface Lookup {
  /** The field's schema, if it has one. */
  readonly node?: SchemaNode;
  /** Whether an object can hold the field: it has a schema, or lies where nothing is pruned. */
  readonly kept: boolean;
  /** For a field without a schema. */
  readonly advice: string;
}

/** Follows field names, and keys of maps, from a schema. */
export function lookUp(root: SchemaNode, path: Path): Lookup {
  let node = root;
  for (const name of path) {
    const next = node.property(name) ?? node.child('additionalProperties');
    if (!next) {
      const { properties = {}, additionalProperties } = node.schema;
      return {
        kept: node.schema['x-kubernetes-preserve-unknown-fields'] === true || additionalProperties === true,
        advice: didYouMean(name, Object.keys(properties)) ?? `Add "${name}" to the schema, or mend the path.`,
      };
    }
    node = next;
  }
  return { node, kept: true, advice: '' };
}
