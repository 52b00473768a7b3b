// From OpenAPI v3 to the text of schema files. It reads and writes nothing itself.
import { posix } from 'node:path';
import { UserError } from '../../runtime/errors/user-error.js';
import { metaDefinitions } from '../../runtime/meta/definitions.js';
import type { JsonObject } from '../../runtime/values/json.js';
import { cached } from '../../runtime/values/lazy.js';
import { quote } from '../../runtime/values/quote.js';
import { describedCrd, installedCrd, mapRoots, rootsOf } from './crd.js';
import { schemasIn, type FoundKind } from './kinds.js';
import { fileOfKind, placeDefinitions, splitName } from './layout.js';
import { printDocument } from './print.js';
import { fromGoType, mapSchemas, referencesOf, tidySchema, withoutObjectMeta } from './tidy.js';

export interface Source {
  readonly documents: readonly JsonObject[];
  /** Discovery's entries, by `PLURAL.GROUP`. */
  readonly resources?: ReadonlyMap<string, JsonObject>;
  /** A server's CRDs, by name. They say more than OpenAPI does, and so take its place. */
  readonly crds?: ReadonlyMap<string, JsonObject>;
}

export interface Imported {
  /** Text, by its path from the project's root. */
  readonly files: ReadonlyMap<string, string>;
  /** What could not be carried over. */
  readonly notes: readonly string[];
}

const isMeta = (name: string) => Object.hasOwn(metaDefinitions, name);

/** Tidies each schema once, in the dialect of the first kind that reaches it. */
function schemaReader(schemas: ReadonlyMap<string, JsonObject>) {
  const tidied = new Map<string, JsonObject>();
  return (name: string, builtin = false): JsonObject =>
    cached(tidied, name, () => {
      const schema = schemas.get(name) ?? (isMeta(name) ? {} : undefined);
      if (!schema)
        throw new UserError(`cannot follow the $ref to ${quote(name)}: components.schemas lacks it`);
      return mapSchemas(builtin ? fromGoType(tidySchema(schema)) : tidySchema(schema), (node) =>
        node['x-kubernetes-embedded-resource'] ? withoutObjectMeta(node) : node,
      );
    });
}

function refTo(name: string, home: string | undefined, from: string): string {
  const file =
    home === undefined ? 'kindsmith' : home === from ? '' : posix.relative(posix.dirname(from), home);
  return `${file}#/definitions/${splitName(name)[1]}`;
}

/** What each file holds. Refuses two things that would have one name. */
function gather(crds: readonly { file: string; crd: JsonObject }[], homes: ReadonlyMap<string, string>) {
  const files = new Map<string, { crd?: JsonObject; names: string[] }>();
  for (const { file, crd } of crds) {
    if (files.has(file)) throw new UserError(`two kinds would both go in ${file}; choose one with --kind`);
    files.set(file, { crd, names: [] });
  }
  const taken = new Map<string, string>();
  for (const [name, file] of homes) {
    const rival = cached(taken, splitName(name).join('.'), () => name);
    if (rival !== name)
      throw new UserError(`the schemas ${quote(rival)} and ${quote(name)} would have one name`);
    cached(files, file, () => ({ names: [] })).names.push(name);
  }
  return files;
}

/** `existing` has the file of each definition that the project has already. Those are used as they are. */
export function importKinds(
  source: Source,
  kinds: readonly FoundKind[],
  existing: ReadonlyMap<string, string> = new Map(),
): Imported {
  const schemas = schemasIn(source.documents);
  const schemaOf = schemaReader(schemas);
  const notes = new Set<string>();
  const isNew = (name: string) => !isMeta(name) && !existing.has(splitName(name).join('.'));
  const usesOf = (schema: JsonObject) => referencesOf(schema).filter(isNew);

  const holders = kinds.map((kind) => {
    const [file, name] = [fileOfKind(kind), `${kind.plural}.${kind.group}`];
    const note = (text: string) => void notes.add(`${file}: ${text}`);
    const read = (schema: string) => schemaOf(schema, kind.builtin);
    const installed = source.crds?.get(name);
    const crd = installed
      ? installedCrd(installed, note)
      : describedCrd(kind, { schemas, schemaOf: read, resource: source.resources?.get(name), note });
    const uses = rootsOf(crd).flatMap(usesOf);
    // Reading all that the kind reaches settles the dialect of each definition.
    const reached = new Set(uses);
    for (const each of reached) for (const used of usesOf(read(each))) reached.add(used);
    return { file, crd, uses, packageName: splitName(uses[0] ?? '')[0] };
  });
  const homes = placeDefinitions(holders, (name) => usesOf(schemaOf(name)));
  const homeOf = (name: string) => homes.get(name) ?? existing.get(splitName(name).join('.'));

  const files = [...gather(holders, homes)].map(([file, { crd, names }]) => {
    const link = (schema: JsonObject) =>
      mapSchemas(schema, (node) =>
        typeof node.$ref === 'string' ? { ...node, $ref: refTo(node.$ref, homeOf(node.$ref), file) } : node,
      );
    const definitions = Object.fromEntries(names.map((name) => [splitName(name)[1], link(schemaOf(name))]));
    const shared = names[0] !== undefined && { 'x-kindsmith-package': splitName(names[0])[0], definitions };
    return [file, printDocument({ ...(crd && mapRoots(crd, link)), ...shared })] as const;
  });
  return { files: new Map(files), notes: [...notes] };
}
