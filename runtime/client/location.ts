import { apiVersionOf, rootPathOf, type GroupVersionKind } from '../meta/types.js';
import { quote } from '../values/quote.js';
import type { Client } from './client.js';

export interface ResourceFacts extends GroupVersionKind {
  readonly plural: string;
}

/** Where a client's calls go. */
export interface Location {
  readonly client: Client;
  readonly resource: ResourceFacts;
  /** The namespace for a call, given that of the object it sends. Undefined is the cluster's scope. */
  namespaceFor(own?: string): string | undefined;
  readonly subresource?: string;
}

/** Servers decode a path before they split it, so escaping alone would not keep a name in its place. */
function segment(what: string, text: unknown): string {
  if (typeof text !== 'string' || text === '')
    throw new TypeError(`the ${what} must be a string that is not empty`);
  if (text === '.' || text === '..' || text.includes('/'))
    throw new TypeError(`the ${what} ${quote(text)} may not be "." or "..", or contain "/"`);
  return encodeURIComponent(text);
}

export function collectionPath({ resource, namespaceFor }: Location, own?: string): string {
  const namespace = namespaceFor(own);
  const scope = namespace === undefined ? '' : `/namespaces/${segment('namespace', namespace)}`;
  return `/${rootPathOf(resource)}${scope}/${resource.plural}`;
}

export function objectPath(location: Location, name: string | undefined, own?: string): string {
  const path = `${collectionPath(location, own)}/${segment('name', name)}`;
  return location.subresource ? `${path}/${location.subresource}` : path;
}

/** A copy that has its `apiVersion` and `kind`. */
export function identified<T extends object>(kind: GroupVersionKind, object: T): T {
  const { apiVersion, kind: own }: { apiVersion?: string; kind?: string } = object;
  return { ...object, apiVersion: apiVersion ?? apiVersionOf(kind), kind: own ?? kind.kind };
}
