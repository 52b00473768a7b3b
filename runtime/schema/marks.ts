// Finding the nodes of a linked schema that declare some behaviour.
import type { Schema } from './schema.js';

export type IsMarked = (node: Schema) => boolean;

/** The schema of a list's items or of a map's values. */
export function elementOf({ items, additionalProperties }: Schema): Schema | undefined {
  return items ?? (typeof additionalProperties === 'object' ? additionalProperties : undefined);
}

/** The marked nodes and all that lead to one, so that a walk can pass the others by. */
export function leadingTo(root: Schema, isMarked: IsMarked): ReadonlySet<Schema> {
  const parents = new Map<Schema, Schema[]>([[root, []]]);
  for (const node of parents.keys()) {
    for (const member of [...Object.values(node.properties ?? {}), elementOf(node)]) {
      if (member && !parents.get(member)?.push(node)) parents.set(member, [node]);
    }
  }
  const leading = new Set([...parents.keys()].filter(isMarked));
  for (const node of leading) parents.get(node)?.forEach((parent) => leading.add(parent));
  return leading;
}

/** The properties, and the element, that are among `nodes`. */
export function membersAmong(node: Schema, nodes: ReadonlySet<Schema>) {
  const element = elementOf(node);
  return {
    properties: Object.entries(node.properties ?? {}).filter(([, child]) => nodes.has(child)),
    element: element && nodes.has(element) ? element : undefined,
  };
}
