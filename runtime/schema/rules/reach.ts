// Where a schema has rules. Nothing here loads CEL.
import { cached } from '../../values/lazy.js';
import type { Schema } from '../schema.js';

/** The nodes of a linked schema that have rules, or hold a value that may. */
export function nodesLeadingToRules(root: Schema): Set<Schema> {
  const parents = new Map<Schema, Schema[]>([[root, []]]);
  for (const node of parents.keys()) {
    for (const child of [...Object.values(node.properties ?? {}), node.additionalProperties, node.items]) {
      if (typeof child === 'object') cached(parents, child, (): Schema[] => []).push(node);
    }
  }
  const found = new Set([...parents.keys()].filter((node) => node['x-kubernetes-validations']?.length));
  for (const node of found) for (const parent of parents.get(node) ?? []) found.add(parent);
  return found;
}
