import { metaDefinitions } from '../meta/definitions.js';
import type { Definitions, Schema } from '../schema/schema.js';
import { deepFreeze, getOwn, type Json } from '../values/json.js';
import { Place, Problems, type Problem } from './problems.js';
import { readSchema } from './schema-keys.js';
import { reachable, SchemaNode, type Written } from './schema-node.js';

/** Shared schemas by their full names, not yet checked. */
export type UncheckedDefinitions = Readonly<Record<string, Schema | Json>>;

const NONE: ReadonlyMap<string, Written> = new Map();

/** The nodes with a `$ref` that `next` leads to, without following any. */
function referencesIn(written: Written, next: (node: SchemaNode) => SchemaNode[]) {
  return reachable([new SchemaNode(written, NONE)], next).flatMap(({ written: { schema, place } }) =>
    schema.$ref === undefined || getOwn(metaDefinitions, schema.$ref) ? [] : [{ name: schema.$ref, place }],
  );
}

function refuseReference(place: Place): void {
  place.at('$ref').forbidden('$ref is not supported', 'Write the schema in place.');
  place.giveUp();
}

/** Reports and removes each definition that leads back to itself without passing a property or an item. */
function breakLoops(definitions: Map<string, Written>): void {
  const targets = new Map(
    [...definitions].map(([name, written]) => [
      name,
      referencesIn(written, (node) => [...node.branches(), ...node.alternatives()]),
    ]),
  );
  // In order of name, so that every kind that uses a loop blames the same definition.
  for (const name of [...targets.keys()].sort()) {
    const closing = targets.get(name)?.find((first) => {
      const seen = new Set([first.name]);
      for (const each of seen) targets.get(each)?.forEach((target) => seen.add(target.name));
      return seen.has(name);
    });
    if (!closing) continue;
    const advice = 'A definition may use itself only inside "properties", "additionalProperties" or "items".';
    closing.place.at('$ref').invalid(closing.name, `is part of a loop of references back to ${name}`, advice);
    targets.delete(name);
  }
  for (const [name, { place }] of definitions) {
    if (targets.has(name)) continue;
    place.giveUp();
    definitions.set(name, { schema: {}, place });
  }
}

/**
 * Reads the definitions that some schemas use, directly or not, other than the runtime's own. The result
 * has no loop, and has an empty schema for a name that is not defined.
 */
export function readDefinitions(
  roots: readonly Written[],
  unchecked: UncheckedDefinitions,
  problems: Problems,
): ReadonlyMap<string, Written> {
  const definitions = new Map<string, Written>();
  const pending = [...roots];
  for (const written of pending) {
    for (const { name, place } of referencesIn(written, (node) => [...node.members(), ...node.branches()])) {
      const source = getOwn(unchecked, name);
      if (source === undefined) refuseReference(place);
      if (definitions.has(name)) continue;
      const root = Place.root(problems, name);
      // A `Schema` is JSON, which TypeScript cannot see of an interface.
      const definition = {
        schema: readSchema(source === undefined ? {} : (source as Json), root),
        place: root,
      };
      if (source === undefined) root.giveUp();
      definitions.set(name, definition);
      pending.push(definition);
    }
  }
  breakLoops(definitions);
  return definitions;
}

/** Where nothing may be referred to, not even the runtime's own definitions. */
export function forbidReferences(roots: readonly Written[]): void {
  const nodes = roots.map((written) => new SchemaNode(written, NONE));
  for (const { written } of reachable(nodes, (node) => [...node.members(), ...node.branches()])) {
    if (written.schema.$ref !== undefined) refuseReference(written.place);
  }
}

/** Checks the keywords and references of definitions, used or not. What else they must satisfy depends on their use. */
export function checkDefinitions(unchecked: UncheckedDefinitions): {
  definitions: Definitions;
  problems: Problem[];
} {
  const problems = new Problems();
  const roots = Object.keys(unchecked).map(($ref) => ({ schema: { $ref }, place: Place.root(problems) }));
  const entries = [...readDefinitions(roots, unchecked, problems)].map(
    ([name, { schema }]) => [name, schema] as const,
  );
  return { definitions: deepFreeze(Object.fromEntries(entries)), problems: problems.all };
}
