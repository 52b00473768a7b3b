import { badRequest, type GroupResource } from '../errors/status-error.js';
import { pathSegment } from '../meta/names.js';
import type { NameFormat, Policies } from '../model/model.js';
import { quote } from '../values/quote.js';
import type { ClaimsHook } from './claims.js';
import type { Address, Backend } from './rest.js';
import type { Selectable } from './selection.js';
import type { StorageCodec } from './storage-codec.js';
import type { RequestContext, Strategy } from './strategy.js';
import type { Versions } from './versions.js';

/** The objects of one resource, as one version sees them: what every operation of the store works on. */
export interface Collection extends Backend, Selectable {
  readonly resource: GroupResource;
  /** Whose keys the objects have. It is `resource`, except for a view. */
  readonly storedIn: GroupResource;
  readonly nameFormat: NameFormat;
  readonly policies: Policies;
  readonly strategy: Strategy;
  readonly codec: StorageCodec;
  readonly versions: Versions;
  readonly claims?: ClaimsHook;
  readonly holderOf: RequestContext['holderOf'];
}

type Place = Pick<Collection, 'resource' | 'namespaced'> & Partial<Pick<Collection, 'storedIn'>>;

/** What a 422 calls an object. A built-in view names the group of its host, as Kubernetes does. */
export function invalidKindOf({ kind, storedIn }: Collection, object: { kind: string }) {
  return { group: kind.dialect === 'builtin' ? storedIn.group : kind.group, kind: object.kind };
}

function segment(what: string, text: string): string {
  const complaints = pathSegment(text);
  if (complaints.length === 0) return text;
  throw badRequest(`${what} parameter invalid: ${quote(text)}: ${complaints.join(';')}`);
}

/** Where the objects of one namespace are kept, or without one, all of them. */
export function prefixOf({ resource, storedIn = resource, namespaced }: Place, namespace = ''): string {
  const root = `/registry/${storedIn.group || 'core'}/${storedIn.plural}/`;
  return namespaced && namespace ? `${root}${segment('Namespace', namespace)}/` : root;
}

export function keyOf(collection: Place, { namespace, name }: Address): string {
  return prefixOf(collection, namespace) + segment('Name', name);
}

export function addressOf({ namespaced }: Collection, key: string): Address {
  const [name = '', namespace = ''] = key.split('/').reverse();
  return { namespace: namespaced ? namespace : '', name };
}
