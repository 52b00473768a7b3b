// What a resource can do. Each interface earns the resource its routes.
import type { Dial } from '../http/dial.js';
import type { User } from '../access.js';
import type { Admission } from '../admission.js';
import type { Client } from '../client/client.js';
import type { GroupResource } from '../errors/status-error.js';
import type { FieldManager } from '../fields/field-manager.js';
import type { Kind } from '../kind.js';
import type { ApiObject, DeleteOptions, ListMeta, Resource } from '../meta/types.js';
import type { FieldSelector } from '../selectors/fields.js';
import type { LabelSelector } from '../selectors/labels.js';
import type { Storage } from '../storage/storage.js';
import type { StreamContext } from '../streams/hooks.js';
import type { Printer } from '../tables/printer.js';
import type { Awaitable, JsonObject } from '../values/json.js';
import type { ServedObject } from './served-object.js';
import type { StreamDefinition } from './stream.js';

/** Empty here: the kinds that take a setting declare it, by adding to this interface. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Settings {}

/** How streaming subresources treat connections. */
export interface Transport {
  /** Milliseconds without data after which a stream is closed. 0 is never. */
  readonly idleTimeout: number;
  readonly dial?: Dial;
}

/** What a server lends to every resource. */
export interface Backend {
  /** @internal */
  readonly storage: Storage;
  /** @internal */
  readonly admission: Admission;
  /** @internal */
  readonly settings: Settings;
  /** Seconds to live in place of a schema's, by resource: `events`, `widgets.shop.example.com`. 0 is for ever. @internal */
  readonly ttls?: ReadonlyMap<string, number>;
  /** @internal */
  readonly transport?: Transport;
  /** The server's own, which may do anything. */
  readonly client: Client;
  /** The time, in milliseconds since 1970. */
  now(): number;
}

/** Either is empty where the request has none. */
export interface Address {
  readonly namespace: string;
  readonly name: string;
}

export interface ReadRequest extends Address {
  readonly user: User;
  /** Sends a Warning header with the answer, whether the request succeeds or not. */
  warn(text: string): void;
}

export interface WriteRequest extends ReadRequest {
  readonly dryRun: boolean;
  /** Who gets the fields that the write changes. @internal */
  readonly manager: string;
  /** Set for an apply, whose object comes with its owners already recorded. @internal */
  readonly applies?: boolean;
  /** What the client asked for, without `apiVersion` and `kind`. */
  readonly options?: JsonObject;
  /** Adds an annotation to the request's audit events. */
  annotate?(key: string, value: string): void;
  /** Throws once the client has been told that its time is up. Nothing is stored without asking it. @internal */
  checkDeadline?(): void;
}

export interface Endpoint {
  readonly resource: GroupResource;
  /** Empty for the resource itself. */
  readonly subresource: string;
  /** What the endpoint reads and answers with. */
  readonly kind: Kind;
  /** The kind that OpenAPI files the endpoint under, if it is another. */
  readonly documentedKind?: Kind;
  /** Whether a body may leave out `apiVersion` and `kind`, or be empty, whatever the dialect. */
  readonly fillsTypeMeta?: boolean;
  /** Makes a client's value an object of the kind, in place, and notes the fields that it drops. */
  decode(value: JsonObject, unknownFields?: string[]): Awaitable<ApiObject>;
}

/** An endpoint that answers with objects of its kind. */
export interface ObjectEndpoint extends Endpoint {
  readonly printer: Printer;
  readonly fields: FieldManager;
  /** How many seconds after its last write an object is removed. */
  readonly ttl?: number;
}

export interface Selection {
  readonly labels: LabelSelector;
  readonly fields: FieldSelector;
}

export interface ListOptions extends Selection {
  /** Zero accepts any revision. */
  readonly revision: number;
  /** Whether to list at `revision` itself, rather than at least as late. */
  readonly exact: boolean;
  /** Zero is no limit. */
  readonly limit: number;
  readonly continue: string;
}

export interface ObjectList {
  /** The objects in order, a slice at a time. It can be read once. */
  readonly slices: AsyncIterable<readonly ServedObject[]> | Iterable<readonly ServedObject[]>;
  /** Complete once `slices` has been read to its end. */
  readonly metadata: ListMeta;
}

export interface WatchOptions extends Selection {
  /** Zero starts from the present. */
  readonly revision: number;
  /** Whether to begin with the present state. With `bookmarks`, one marks its end. */
  readonly initialEvents: boolean;
  readonly bookmarks: boolean;
  readonly signal: AbortSignal;
  /** Whether the watch ends because its resource is no longer served. @internal */
  readonly retired?: AbortSignal;
}

export interface WatchEvent {
  readonly type: 'ADDED' | 'MODIFIED' | 'DELETED' | 'BOOKMARK';
  readonly object: ServedObject;
}

export interface Update {
  /** Makes the new object from the current one, which it must not change. It may be asked again. */
  produce(old: ApiObject | undefined): Awaitable<ApiObject>;
  /** What a missing object leads to: 404, or a create. `policy` leaves it to the kind. */
  readonly ifMissing: 'fail' | 'create' | 'policy';
  /** May refuse a create, once the new object is known to be valid. */
  approveCreate?(): Promise<void>;
  /** The object must have this UID. */
  readonly uid?: string;
}

export interface Updated {
  readonly object: ServedObject;
  readonly created: boolean;
}

export interface Deleted {
  readonly object: ServedObject;
  /** False if the object is only marked, and waits for its finalizers. */
  readonly gone: boolean;
}

export interface Getter extends ObjectEndpoint {
  /** Reads at least as late as `revision`. */
  get(request: ReadRequest, revision?: number): Promise<ServedObject>;
}

export interface Lister extends ObjectEndpoint {
  list(request: ReadRequest, options: ListOptions): Promise<ObjectList>;
}

export interface Watcher extends ObjectEndpoint {
  /** Refuses a bad selection at once. Later failures end the iteration with a `StatusError`. */
  watch(namespace: string, options: WatchOptions): AsyncIterable<readonly WatchEvent[]>;
}

export interface Creater extends ObjectEndpoint {
  create(request: WriteRequest, object: ApiObject): Promise<ServedObject>;
}

export interface Updater extends ObjectEndpoint {
  update(request: WriteRequest, update: Update): Promise<Updated>;
}

export interface Deleter extends ObjectEndpoint {
  /** Whether a finished delete answers with the object rather than a Status. */
  readonly returnsDeleted: boolean;
  delete(request: WriteRequest, options: DeleteOptions): Promise<Deleted>;
}

export interface CollectionDeleter extends ObjectEndpoint {
  deleteCollection(
    request: WriteRequest,
    options: DeleteOptions,
    selection: ListOptions,
  ): Promise<ObjectList>;
}

export interface Invoker extends Endpoint {
  /** What it answers with, unless that is a Status. */
  readonly response?: Kind;
  /** A `GET` has no body. Resolves with the answer, or with nothing for a plain success. */
  invoke(request: WriteRequest, body: ApiObject | undefined): Promise<ApiObject | undefined>;
}

/** Its kind is that of the query's options. */
export interface Connecter extends Endpoint {
  /** The kind of the object, where `kind` is that of the options. */
  readonly objectKind: Kind;
  readonly hook: StreamDefinition<Resource, ApiObject>;
  readonly transport: Transport | undefined;
  /** Admits and checks the options, which may change in place, and reads the object. */
  connect(
    request: WriteRequest,
    options: ApiObject,
  ): Promise<{ object: Resource; context: Omit<StreamContext<ApiObject>, 'signal'> }>;
}
