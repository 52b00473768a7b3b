// What a generated client is made of.
import type { GroupVersionKind, ObjectMeta, Resource, Status } from '../meta/types.js';
import { perform } from './call.js';
import type { Client } from './client.js';
import { RunningInformer, type Informer, type InformerOptions } from './informer.js';
import { completed, list, pages, type List } from './list.js';
import { collectionPath, identified, objectPath, type Location, type ResourceFacts } from './location.js';
import { deleting, objectMethods, writing, type ObjectMethods } from './object-methods.js';
import type * as o from './options.js';
import * as streams from './streams.js';
import { watch, type WatchEvent } from './watch.js';

/** Everything that a resource can offer. A generated client picks what its kind has. */
export interface ResourceMethods<T, L> extends ObjectMethods<T> {
  /** One request: all objects, or one page with `limit`. */
  list(options?: o.ListOptions): Promise<L>;
  /** Every object, fetched a page at a time. */
  iterate(options?: o.ListOptions): AsyncGenerator<T>;
  /** Resumes by itself, until the loop is left or `signal` aborts. Throws a 410 if it cannot without a gap. */
  watch(options?: o.WatchOptions): AsyncGenerator<WatchEvent<T>>;
  inform(options?: InformerOptions<T>): Informer<T>;
  deleteCollection(options?: o.DeleteOptions & o.SelectOptions): Promise<L | Status>;
}

export type Scale = {
  apiVersion: 'autoscaling/v1';
  kind: 'Scale';
  metadata: ObjectMeta;
  spec?: { replicas?: number };
  status?: { replicas: number; selector?: string };
};

/** The request may be left out if it has no required field. */
export type Action<Request, Response> = (
  name: string,
  ...rest: object extends o.Input<Request>
    ? [request?: o.Input<Request>, options?: o.WriteOptions]
    : [request: o.Input<Request>, options?: o.WriteOptions]
) => Promise<Response>;

export type ReadAction<Response> = (name: string, options?: o.CallOptions) => Promise<Response>;

const SCALE = { group: 'autoscaling', version: 'v1', kind: 'Scale' };
const SPANNING = ['list', 'iterate', 'watch', 'inform'] as const;

function pick<T extends object, K extends keyof T>(methods: T, names: readonly K[]): Pick<T, K> {
  // `fromEntries` forgets the keys.
  return Object.fromEntries(names.map((name) => [name, methods[name]])) as Pick<T, K>;
}

function resourceMethods<T extends Resource, L extends List<T>>(at: Location): ResourceMethods<T, L> {
  return {
    ...objectMethods<T>(at, at.resource),
    list: (options) => list<T, L>(at, options),
    async *iterate(options) {
      for await (const { items } of pages<T>(at, options)) yield* items;
    },
    watch: (options) => watch(at, options),
    inform: (options) => new RunningInformer(at, options),
    async deleteCollection(options = {}) {
      const query = { labelSelector: options.labelSelector, fieldSelector: options.fieldSelector };
      const answer = await perform<L | Status>(at.client, {
        path: collectionPath(at),
        query,
        ...deleting(options),
      });
      return 'items' in answer ? completed<T, L>(at, answer) : answer;
    },
  };
}

/** Makes the members of one resource's client. */
export class ClientParts<T extends Resource, L extends List<T>> {
  readonly #at: Location;

  constructor(at: Location) {
    this.#at = at;
  }

  methods<const K extends keyof ResourceMethods<T, L>>(names: readonly K[]): Pick<ResourceMethods<T, L>, K> {
    return pick(resourceMethods<T, L>(this.#at), names);
  }

  part<const K extends keyof ObjectMethods<T>>(
    subresource: string,
    names: readonly K[],
  ): Pick<ObjectMethods<T>, K> {
    return pick(objectMethods<T>({ ...this.#at, subresource }, this.#at.resource), names);
  }

  scale<const K extends keyof ObjectMethods<Scale>>(names: readonly K[]): Pick<ObjectMethods<Scale>, K> {
    return pick(objectMethods<Scale>({ ...this.#at, subresource: 'scale' }, SCALE), names);
  }

  action<Request, Response = Status>(subresource: string, kind: GroupVersionKind): Action<Request, Response> {
    const at = { ...this.#at, subresource };
    return async (name, ...[request, options]) => {
      const sent: { metadata?: ObjectMeta } = request ?? {};
      const body = identified(kind, { ...sent, metadata: { name, ...sent.metadata } });
      return perform(at.client, { method: 'POST', path: objectPath(at, name), ...writing(body, options) });
    };
  }

  readAction<Response>(subresource: string): ReadAction<Response> {
    const at = { ...this.#at, subresource };
    return async (name, { signal } = {}) =>
      perform(at.client, { method: 'GET', path: objectPath(at, name), signal });
  }

  bytes<Options extends object>(subresource: string): streams.BytesMethod<Options> {
    return streams.bytesMethod({ ...this.#at, subresource });
  }

  terminal<Options extends object>(subresource: string): streams.TerminalMethod<Options> {
    return streams.terminalMethod({ ...this.#at, subresource });
  }

  portForward<Options extends object>(subresource: string): streams.PortForwardMethod<Options> {
    return streams.portForwardMethod({ ...this.#at, subresource });
  }

  proxy<Options extends object>(subresource: string): streams.ProxyMethod<Options> {
    return streams.proxyMethod({ ...this.#at, subresource });
  }
}

export interface NamespacedClient<Members> {
  /** Without `namespace`, a write goes to its object's own, and any other call to the client's. */
  (client: Client, namespace?: string): Members;
  inAllNamespaces(client: Client): Pick<Members, keyof Members & (typeof SPANNING)[number]>;
}

export type ClusterClient<Members> = (client: Client) => Members;

export function namespacedClient<T extends Resource, L extends List<T>, Members extends object>(
  resource: ResourceFacts,
  make: (parts: ClientParts<T, L>) => Members,
): NamespacedClient<Members> {
  const within = (client: Client, namespace?: string) =>
    make(
      new ClientParts({ client, resource, namespaceFor: (own) => namespace ?? (own || client.namespace) }),
    );
  function inAllNamespaces(client: Client) {
    const members = clusterClient(resource, make)(client);
    const has = (name: string): name is keyof Members & (typeof SPANNING)[number] => name in members;
    return pick(members, SPANNING.filter(has));
  }
  return Object.assign(within, { inAllNamespaces });
}

export function clusterClient<T extends Resource, L extends List<T>, Members extends object>(
  resource: ResourceFacts,
  make: (parts: ClientParts<T, L>) => Members,
): ClusterClient<Members> {
  return (client) => make(new ClientParts({ client, resource, namespaceFor: () => undefined }));
}
