import { metaRef } from '../meta/definitions.js';
import { getOwn } from '../values/json.js';
import { childrenOf, mapChildren, type Definitions, type Schema } from './schema.js';

function definitionOf(name: string, definitions: Definitions): Schema {
  const definition = getOwn(definitions, name);
  if (!definition) throw new Error(`the schema refers to ${name}, which is not defined`);
  return definition;
}

/** The types that only their names tell from others, so that no alias may hide them. */
const KNOWN_BY_NAME = [metaRef('Quantity').$ref, metaRef('MicroTime').$ref];

/** A node with the keys of the definition that it refers to. Its children stay as they are. */
export function resolve(node: Schema, definitions: Definitions): Schema {
  if (node.$ref === undefined) return node;
  const target = resolve(definitionOf(node.$ref, definitions), definitions);
  return { ...target, ...node, ...(KNOWN_BY_NAME.includes(target.$ref) && { $ref: target.$ref }) };
}

/**
 * Resolves every `$ref`, so that a reader of the result needs no definitions. Nodes are shared, and a
 * recursive definition gives a cycle: whoever walks the result without a value must remember where it was.
 */
export function link(root: Schema, definitions: Definitions): Schema {
  const linked = new Map<Schema, Schema>();
  const unfilled: [source: Schema, node: Schema][] = [];

  function visit(source: Schema): Schema {
    let node = linked.get(source);
    if (!node) {
      linked.set(source, (node = {}));
      unfilled.push([source, node]);
    }
    return node;
  }

  const result = visit(root);
  for (const [source, node] of unfilled)
    Object.assign(node, mapChildren(resolve(source, definitions), visit));
  return result;
}

/** The definitions that some schemas use, directly or not, in order of name. */
export function usedDefinitions(roots: readonly Schema[], definitions: Definitions): Definitions {
  const used = new Map<string, Schema>();
  const visit = (node: Schema): void => {
    if (node.$ref !== undefined && !used.has(node.$ref)) {
      const definition = definitionOf(node.$ref, definitions);
      used.set(node.$ref, definition);
      visit(definition);
    }
    childrenOf(node).forEach(visit);
  };
  roots.forEach(visit);
  return Object.fromEntries([...used].sort(([a], [b]) => (a < b ? -1 : 1)));
}
