import { parseJson } from '../../runtime/codecs/json.js';
import type { DiscoveredResource } from '../../runtime/discovery/listing.js';
import type { GroupVersion } from '../../runtime/meta/types.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';

const textOf = (value: Json | undefined) => (typeof value === 'string' ? value : '');
const textsOf = (value: Json | undefined) => (Array.isArray(value) ? value.map(textOf) : undefined);

function kindOf(entry: JsonObject, home: GroupVersion) {
  const { group, version } = entry.version ? entry : home;
  return { group: textOf(group), version: textOf(version), kind: textOf(entry.kind) };
}

function entriesIn(text: string): Json | undefined {
  try {
    const list = parseJson(text);
    return isObject(list) ? (list.resources ?? []) : undefined;
  } catch {
    return undefined;
  }
}

/** Another server's APIResourceList in the aggregated form, or nothing if it is no such list. */
export function discoveredResources(text: string, home: GroupVersion): DiscoveredResource[] | undefined {
  const entries = entriesIn(text);
  if (!Array.isArray(entries)) return undefined;
  const found = new Map<string, DiscoveredResource>();
  for (const entry of entries.filter(isObject)) {
    const [resource, ...rest] = textOf(entry.name).split('/');
    if (!resource) continue;
    const own = { responseKind: kindOf(entry, home), verbs: textsOf(entry.verbs) ?? [] };
    // A subresource may come before its parent, or without one.
    const known = found.get(resource) ?? {
      resource,
      scope: entry.namespaced ? 'Namespaced' : 'Cluster',
      singularResource: '',
      verbs: [],
    };
    const added =
      rest.length > 0
        ? { subresources: [...(known.subresources ?? []), { subresource: rest.join('/'), ...own }] }
        : {
            ...own,
            singularResource: textOf(entry.singularName),
            shortNames: textsOf(entry.shortNames),
            categories: textsOf(entry.categories),
          };
    found.set(resource, { ...known, ...added });
  }
  return [...found.values()];
}
