import { notFound, StatusError, type GroupResource } from '../errors/status-error.js';
import { FieldManager } from '../fields/field-manager.js';
import type { Kind } from '../kind.js';
import type { ApiObject, DeleteOptions, Resource } from '../meta/types.js';
import type { Column, NameFormat, Policies } from '../model/model.js';
import { compilePrinter, type Cells, type CellsContext, type Printer } from '../tables/printer.js';
import type { Awaitable, JsonObject } from '../values/json.js';
import { claimKey, claimKeys } from './claims.js';
import { addressOf, keyOf, type Collection } from './collection.js';
import { createObject } from './create.js';
import { deleteObject } from './delete.js';
import { LabelIndex } from './label-index.js';
import { listObjects } from './list.js';
import type * as rest from './rest.js';
import { review, underReview } from './review.js';
import { reach } from './revisions.js';
import type { Fields } from './selection.js';
import type { ServedObject } from './served-object.js';
import { StorageCodec } from './storage-codec.js';
import type { Strategy } from './strategy.js';
import { updateObject } from './update.js';
import type { Versions } from './versions.js';
import { Broadcaster } from './watch.js';

export interface StoreDefinition<Stored extends Resource = Resource> {
  readonly kind: Kind;
  readonly versions: Versions;
  readonly plural: string;
  /** For a view, the resource whose objects it shows. */
  readonly storedIn?: GroupResource;
  readonly namespaced: boolean;
  readonly nameFormat: NameFormat;
  readonly strategy: Strategy;
  readonly policies?: Policies;
  /** How many seconds after its last write an object is removed. */
  readonly ttl?: number;
  readonly selectableFields?: readonly string[];
  /** Dotted paths that only a subresource writes, so that no writer of the object comes to own them. */
  readonly resetFields?: readonly string[];
  readonly columns: readonly Column[];
  /** The values of the columns that have no path. */
  cells?(object: Stored, context: CellsContext): Awaitable<Cells>;
  /** The selectable fields that `fields` gives, and that the object need not have. */
  readonly computedFields?: readonly string[];
  fields?(object: Stored): Awaitable<Fields>;
  /** Values that no other object of the resource may hold. */
  claims?(object: Stored): Awaitable<readonly string[]>;
}

export function printerOf(
  { now }: rest.Backend,
  { kind, versions, columns, cells }: StoreDefinition,
): Printer {
  const compute =
    cells &&
    (async (object: ApiObject, context: CellsContext) =>
      cells(await versions.convert(object, versions.main), context));
  return compilePrinter(columns, kind.dialect, now, compute);
}

/** Enough to share a commit. Each may call webhooks. */
const DELETES_AT_ONCE = 128;

/** The one store behind every kind. Strategies make the difference. */
export class Store
  implements
    rest.Getter,
    rest.Lister,
    rest.Watcher,
    rest.Creater,
    rest.Updater,
    rest.Deleter,
    rest.CollectionDeleter
{
  readonly resource: GroupResource;
  readonly subresource = '';
  readonly kind: Kind;
  readonly printer: Printer;
  readonly fields: FieldManager;
  readonly ttl: number | undefined;
  readonly versions: Versions;
  readonly returnsDeleted: boolean;
  readonly collection: Collection;
  readonly #index: LabelIndex;
  readonly #broadcaster: Broadcaster;

  constructor(backend: rest.Backend, definition: StoreDefinition) {
    const { kind, versions, plural, claims, policies = {} } = definition;
    const { storedIn = { group: kind.group, plural } } = definition;
    const ttl =
      backend.ttls?.get([storedIn.plural, storedIn.group].filter(Boolean).join('.')) ?? definition.ttl;
    this.ttl = ttl || undefined;
    this.resource = { group: kind.group, plural };
    const claimsOf = claims && ((stored: ApiObject) => claimKeys(this.resource, claims, stored));
    const codec = new StorageCodec(kind, versions, this.ttl, claimsOf);
    this.kind = kind;
    this.printer = printerOf(backend, definition);
    this.fields = new FieldManager({ ...definition, subresource: '', now: backend.now });
    this.returnsDeleted = policies.returnDeleted ?? false;
    this.collection = {
      ...backend,
      ...definition,
      resource: this.resource,
      storedIn,
      policies,
      codec,
      holderOf: async (claim) => {
        const key = await backend.storage.holderOf(claimKey(this.resource, claim));
        return key === undefined ? undefined : addressOf(this.collection, key);
      },
    };
    this.versions = versions;
    this.#index = new LabelIndex(this.collection);
    this.#broadcaster = new Broadcaster(this.collection);
  }

  decode(value: JsonObject, unknownFields?: string[]): Promise<ApiObject> {
    return this.versions.decode(this.kind, value, unknownFields);
  }

  async get(address: rest.Address, revision = 0): Promise<ServedObject> {
    const { storage, codec } = this.collection;
    if (revision > 0) await reach(storage, revision);
    const record = await storage.get(keyOf(this.collection, address));
    if (!record) throw notFound(this.resource, address.name);
    return codec.serve(record, record.revision);
  }

  list({ namespace }: rest.Address, options: rest.ListOptions): Promise<rest.ObjectList> {
    return listObjects(this.collection, this.#index, namespace, options);
  }

  watch(namespace: string, options: rest.WatchOptions): AsyncIterable<readonly rest.WatchEvent[]> {
    return this.#broadcaster.watch(namespace, options);
  }

  create(request: rest.WriteRequest, object: ApiObject): Promise<ServedObject> {
    return underReview(this, this.collection, request, async ({ accept, approve }) =>
      createObject(this.collection, request, await accept(object, undefined), approve),
    );
  }

  update(request: rest.WriteRequest, update: rest.Update): Promise<rest.Updated> {
    return updateThrough(this, this.collection, this.collection.strategy, request, update);
  }

  delete(request: rest.WriteRequest, options: DeleteOptions): Promise<rest.Deleted> {
    return deleteObject(
      this.collection,
      request,
      options,
      review(this, this.collection, request).approveDelete,
    );
  }

  /** Answers with the objects as they were before. */
  async deleteCollection(request: rest.WriteRequest, options: DeleteOptions, selection: rest.ListOptions) {
    const { slices, metadata } = await this.list(request, selection);
    const listed: (readonly ServedObject[])[] = [];
    for await (const slice of slices) {
      listed.push(slice);
      for (let start = 0; start < slice.length; start += DELETES_AT_ONCE) {
        const group = slice.slice(start, start + DELETES_AT_ONCE);
        const deletes = group.map((object) => this.#deleteListed(request, options, object));
        // A failure is answered only once no delete is under way.
        await Promise.allSettled(deletes);
        await Promise.all(deletes);
      }
    }
    return { slices: listed, metadata };
  }

  async #deleteListed(request: rest.WriteRequest, options: DeleteOptions, { object }: ServedObject) {
    const { name = '', namespace = '' } = object.metadata;
    await this.delete({ ...request, name, namespace }, options).catch((error: unknown) => {
      if (!(error instanceof StatusError && error.reason === 'NotFound')) throw error;
    });
  }
}

/** An update through an endpoint that speaks the collection's own kind. */
export function updateThrough(
  endpoint: rest.ObjectEndpoint,
  collection: Collection,
  strategy: Strategy,
  request: rest.WriteRequest,
  update: rest.Update,
): Promise<rest.Updated> {
  return underReview(endpoint, collection, request, ({ accept, approve }) => {
    const produce = async (old: ApiObject | undefined) => accept(await update.produce(old), old);
    return updateObject(collection, request, { strategy, approve, ...update, produce });
  });
}

export function newStore<Stored extends Resource>(
  backend: rest.Backend,
  definition: StoreDefinition<Stored>,
): Store {
  return new Store(backend, definition);
}
