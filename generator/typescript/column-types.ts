import { didYouMean } from '../../runtime/errors/suggest.js';
import { metaDefinitions, metaRef } from '../../runtime/meta/definitions.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { getOwn, type JsonObject } from '../../runtime/values/json.js';
import { TagError } from './tag-values.js';

/** A subscript, or a name after a dot, in which a backslash escapes. */
const STEP = /\[[^\]]*\]|\.((?:[^.[\\]|\\.)+)/g;

/** The shared type that a node refers to, or the node itself. */
function resolve(node: Schema): Schema {
  const name = `.${node.$ref?.split(/[./]/).at(-1)}`;
  return Object.entries(metaDefinitions).find(([key]) => key.endsWith(name))?.[1] ?? node;
}

function member(node: Schema, name: string | undefined): Schema {
  const { properties, additionalProperties, items } = node;
  const value = typeof additionalProperties === 'object' ? additionalProperties : undefined;
  if (name === undefined) return items ?? value ?? {};
  const found = getOwn(properties ?? {}, name) ?? value;
  if (found || !node.type || node['x-kubernetes-preserve-unknown-fields'] || name === '*') return found ?? {};
  const advice = didYouMean(name, Object.keys(properties ?? {}));
  throw new TagError(`names the field "${name}", which does not exist`, advice ?? 'Mend the path.');
}

/** The type of a column that shows what a JSON path finds. */
export function columnType(draft: JsonObject, path: string): string {
  // A schema is JSON, in a type of its own.
  const root = draft as Schema;
  const implied = { apiVersion: {}, kind: {}, metadata: metaRef('ObjectMeta') };
  let node: Schema = { ...root, properties: { ...root.properties, ...implied } };
  if (!path.startsWith('.') || path.includes('..')) return 'string';
  for (const [, name] of path.matchAll(STEP)) node = resolve(member(node, name?.replaceAll('\\', '')));
  if (node.format === 'date-time') return 'date';
  return node.type === 'integer' || node.type === 'number' || node.type === 'boolean' ? node.type : 'string';
}
