// Finds the kinds that OpenAPI documents describe, by their paths.
import { UserError } from '../../runtime/errors/user-error.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { cached } from '../../runtime/values/lazy.js';
import { getPath } from '../../runtime/values/path.js';
import { quote } from '../../runtime/values/quote.js';

const GVK = 'x-kubernetes-group-version-kind';

/** A collection, one of its objects, or a subresource. */
const RESOURCE_PATH =
  /^\/(?:api|apis\/([^/]+))\/([^/]+)(\/namespaces\/\{namespace\})?\/([^/{]+)(?:\/\{name\}(?:\/([^/]+))?)?$/;

const VERBS = new Map([
  ['post', 'create'],
  ['put', 'update'],
  ...['delete', 'deletecollection', 'get', 'list', 'patch'].map((verb) => [verb, verb] as const),
]);

export interface FoundVersion {
  readonly name: string;
  readonly schemaName: string;
  readonly subresources: ReadonlySet<string>;
}

export interface FoundKind {
  readonly group: string;
  readonly kind: string;
  readonly plural: string;
  readonly namespaced: boolean;
  readonly verbs: ReadonlySet<string>;
  /** Whether it is one of Kubernetes' own, or comes from a server that is built like them. */
  readonly builtin: boolean;
  readonly versions: readonly FoundVersion[];
}

interface Served {
  group: string;
  version: string;
  plural: string;
  kind?: string;
  namespaced: boolean;
  verbs: Set<string>;
  subresources: Set<string>;
}

export const listOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);

const entriesAt = (document: JsonObject, ...path: string[]) => {
  const value = getPath(document, path);
  return Object.entries(isObject(value) ? value : {}).flatMap(([key, member]) =>
    isObject(member) ? [[key, member] as const] : [],
  );
};

/** The schemas of all documents, by name. Another group's copy of a kind's schema may not say that it is one. */
export function schemasIn(documents: readonly JsonObject[]): Map<string, JsonObject> {
  const all = documents.flatMap((document) => entriesAt(document, 'components', 'schemas'));
  return new Map([...all, ...all.filter(([, schema]) => GVK in schema)]);
}

function addOperations(served: Served, item: JsonObject): void {
  for (const [, operation] of entriesAt(item)) {
    const kind = getPath(operation, [GVK, 'kind']);
    const verb = VERBS.get(String(operation['x-kubernetes-action']));
    if (typeof kind !== 'string' || !verb) continue;
    served.kind = kind;
    served.verbs.add(verb);
    const parameters = [...listOf(item.parameters), ...listOf(operation.parameters)];
    if (verb === 'list' && parameters.some((each) => getPath(each, ['name']) === 'watch'))
      served.verbs.add('watch');
  }
}

function servedIn(documents: readonly JsonObject[]): Served[] {
  const all = new Map<string, Served>();
  for (const [path, item] of documents.flatMap((document) => entriesAt(document, 'paths'))) {
    const [, group = '', version, namespace, plural, subresource] = RESOURCE_PATH.exec(path) ?? [];
    if (!version || !plural) continue;
    const served = cached(all, `${group}/${version}/${plural}`, (): Served => ({
      group,
      version,
      plural,
      namespaced: false,
      verbs: new Set(),
      subresources: new Set(),
    }));
    served.namespaced ||= Boolean(namespace);
    if (subresource) served.subresources.add(subresource);
    else addOperations(served, item);
  }
  return [...all.values()];
}

function namesByKind(schemas: ReadonlyMap<string, JsonObject>): Map<string, string> {
  const keyOf = (gvk: Json) => ['group', 'version', 'kind'].map((key) => getPath(gvk, [key]) ?? '').join('/');
  return new Map(
    [...schemas].flatMap(([name, schema]) => listOf(schema[GVK]).map((gvk) => [keyOf(gvk), name])),
  );
}

/** A CRD's schema is named for its group, backwards. A Go type's is named for its package. */
function isBuiltin(group: string, schemaName: string): boolean {
  const isCustom =
    schemaName.startsWith(`${group.split('.').reverse().join('.')}.`) || !schemaName.includes('.');
  return !group.includes('.') || !isCustom;
}

export function findKinds(documents: readonly JsonObject[]): FoundKind[] {
  const names = namesByKind(schemasIn(documents));
  const kinds = new Map<string, FoundKind>();
  for (const { version, subresources, kind, ...served } of servedIn(documents)) {
    if (kind === undefined) continue;
    const { group, plural } = served;
    const schemaName = names.get(`${group}/${version}/${kind}`);
    if (schemaName === undefined)
      throw new UserError(
        `no schema has the ${GVK} of ${quote(kind)} in ${quote(`${group || 'core'}/${version}`)}`,
      );
    const key = `${group}/${plural}`;
    const versions = [...(kinds.get(key)?.versions ?? []), { name: version, schemaName, subresources }];
    kinds.set(key, { ...served, kind, builtin: isBuiltin(group, schemaName), versions });
  }
  return [...kinds.values()];
}
