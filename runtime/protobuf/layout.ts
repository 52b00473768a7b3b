import { metaDefinitions, metaRef } from '../meta/definitions.js';
import { link } from '../schema/link.js';
import type { Schema } from '../schema/schema.js';
import { cached } from '../values/lazy.js';
import { NUMBER, numbersOf } from './forms.js';

export interface Property {
  readonly name: string;
  readonly node: Schema;
}

/** A message's fields by rising number. A nested layout is an inline message, whose fields JSON shows flat. */
export type Layout = ReadonlyMap<number, Property | Layout>;

const METADATA: Schema = {
  ...link(metaRef('ObjectMeta'), metaDefinitions),
  [NUMBER]: 1,
  'x-kindsmith-zero': 'fill',
};

function nest(properties: readonly Property[], level: number): Layout {
  const groups = new Map<number, Property[]>();
  for (const property of properties) {
    const number = numbersOf(property.node)[level];
    if (number !== undefined) cached(groups, number, (): Property[] => []).push(property);
  }
  const fieldOf = (group: Property[]) =>
    group.find(({ node }) => numbersOf(node).length === level + 1) ?? nest(group, level + 1);
  return new Map([...groups].sort(([a], [b]) => a - b).map(([number, group]) => [number, fieldOf(group)]));
}

/** The layout of an object. A resource has its metadata in field 1, unless that is taken. */
export function layoutOf(node: Schema): Layout {
  const properties = Object.entries(node.properties ?? {}).map(([name, child]) => ({ name, node: child }));
  const layout = nest(properties, 0);
  if (!node['x-kubernetes-embedded-resource'] || layout.has(1)) return layout;
  return new Map([[1, { name: 'metadata', node: METADATA }], ...layout]);
}

/** A message that is only a means of carrying something else, with these fields from 1 on. */
export function carrier(fields: Readonly<Record<string, Schema>>): Schema {
  const numbered = Object.entries(fields).map(([name, node], index) => [
    name,
    { ...node, [NUMBER]: index + 1 },
  ]);
  return { type: 'object', properties: Object.fromEntries(numbered) };
}

/** A union as the message that carries it: each alternative is an optional field, named for its JSON type. */
export function unionCarrier({ anyOf = [] }: Schema): Schema {
  const fields = anyOf.map((node) => [node.type, { ...node, 'x-kindsmith-zero': 'keep' }]);
  return { type: 'object', properties: Object.fromEntries(fields) };
}

/** The schema of a map's values. */
export const valuesOf = ({ additionalProperties }: Schema): Schema =>
  typeof additionalProperties === 'object' ? additionalProperties : {};
