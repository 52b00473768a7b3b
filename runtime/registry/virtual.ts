// A kind with no storage: hooks answer for it.
import { notFound } from '../errors/status-error.js';
import { FieldManager } from '../fields/field-manager.js';
import type { ApiObject, DeleteOptions, Resource, Status } from '../meta/types.js';
import { matchesLabels } from '../selectors/labels.js';
import type { Printer } from '../tables/printer.js';
import type { Awaitable, JsonObject } from '../values/json.js';
import { answerOf } from './action.js';
import { checkPreconditions } from './delete.js';
import type * as rest from './rest.js';
import { review } from './review.js';
import { compileFieldTest } from './selection.js';
import { ServedObject } from './served-object.js';
import { printerOf, type StoreDefinition } from './store.js';
import {
  contextOf,
  runSteps,
  type Check,
  type Context,
  type RequestContext,
  type Step,
  type UpdateContext,
} from './strategy.js';
import { checkUid } from './update.js';
import { vet } from './vet.js';

/** A kind has the hooks of its verbs. Those of writes may change the object in place, or return another. */
export interface VirtualHooks<T> {
  get?(context: RequestContext): Awaitable<T | undefined>;
  /** Selectors are applied to what it returns. An empty namespace asks for all. */
  list?(context: RequestContext): Awaitable<readonly T[]>;
  create?(object: T, context: Context<T>): Awaitable<T | Status | void>;
  update?(object: T, context: UpdateContext<T>): Awaitable<T | void>;
  remove?(object: T, context: Context<T>): Awaitable<void>;
}

export type VirtualDefinition<T extends Resource = Resource> = StoreDefinition<T> & VirtualHooks<T>;

const isStatus = (answer: Resource | Status): answer is Status =>
  answer.kind === 'Status' && answer.apiVersion === 'v1';

export class VirtualStore implements rest.Getter, rest.Lister, rest.Creater, rest.Updater, rest.Deleter {
  readonly resource;
  readonly subresource = '';
  readonly kind;
  readonly printer: Printer;
  readonly fields: FieldManager;
  readonly returnsDeleted: boolean;
  readonly #backend: rest.Backend;
  readonly #definition: VirtualDefinition;

  constructor(backend: rest.Backend, definition: VirtualDefinition) {
    this.resource = { group: definition.kind.group, plural: definition.plural };
    this.kind = definition.kind;
    this.printer = printerOf(backend, definition);
    this.fields = new FieldManager({ ...definition, subresource: '', now: backend.now });
    this.returnsDeleted = definition.policies?.returnDeleted ?? false;
    this.#backend = backend;
    this.#definition = definition;
  }

  decode(value: JsonObject, unknownFields?: string[]): Promise<ApiObject> {
    return this.#definition.versions.decode(this.kind, value, unknownFields);
  }

  async get(request: rest.ReadRequest): Promise<ServedObject> {
    const found = await this.#definition.get?.(contextOf(this.#backend, request));
    if (!found) throw notFound(this.resource, request.name);
    return this.#serve('get', found);
  }

  /** The list comes whole, whatever the limit. */
  async list(request: rest.ReadRequest, { labels, fields }: rest.ListOptions): Promise<rest.ObjectList> {
    const matchesFields = compileFieldTest(this.#definition, fields);
    const found = (await this.#definition.list?.(contextOf(this.#backend, request))) ?? [];
    const served = await Promise.all(found.map((object) => this.#serve('list', object)));
    const selected: ServedObject[] = [];
    for (const each of served) {
      const { namespace, labels: own } = each.object.metadata;
      if (request.namespace && namespace !== request.namespace) continue;
      if (matchesLabels(labels, own) && (await matchesFields(each.object))) selected.push(each);
    }
    return { slices: [selected], metadata: {} };
  }

  async create(request: rest.WriteRequest, object: ApiObject): Promise<ServedObject> {
    const { strategy, versions, create } = this.#definition;
    const context = contextOf(this.#backend, request);
    await this.#check(request, object, context, strategy.prepareForCreate, strategy.validate);
    const stored = await versions.toStored(object);
    const returned = (await create?.(stored, context)) ?? stored;
    return isStatus(returned)
      ? ServedObject.of({ ...returned, metadata: {} })
      : this.#serve('create', returned);
  }

  async update(request: rest.WriteRequest, change: rest.Update): Promise<rest.Updated> {
    const { strategy, versions, update } = this.#definition;
    const { object: old } = await this.get(request);
    // An object that a hook gives no UID takes any.
    if (old.metadata.uid) checkUid(this, request, request.name, old.metadata, change.uid);
    const context = { ...contextOf(this.#backend, request), old };
    const object = await change.produce(old);
    await this.#check(request, object, context, strategy.prepareForUpdate, strategy.validateUpdate);
    const stored = await versions.toStored(object);
    const returned = await update?.(stored, { ...context, old: await versions.toStored(old) });
    return { object: await this.#serve('update', returned ?? stored), created: false };
  }

  async delete(request: rest.WriteRequest, options: DeleteOptions): Promise<rest.Deleted> {
    const { versions, remove } = this.#definition;
    const served = await this.get(request);
    checkPreconditions(this, served.object, options);
    await this.#review(request).approveDelete(served.object);
    request.checkDeadline?.();
    await remove?.(await versions.toStored(served.object), contextOf(this.#backend, request));
    return { object: served, gone: true };
  }

  /** Nothing is kept, so nobody comes to own a field. */
  #review(request: rest.WriteRequest) {
    const { resource, subresource, kind } = this;
    const { admission } = this.#backend;
    const endpoint = { resource, subresource, kind, decode: (value: JsonObject) => this.decode(value) };
    return review(endpoint, { admission, versions: this.#definition.versions, kind }, request);
  }

  async #check<C extends Context<ApiObject>>(
    request: rest.WriteRequest,
    object: ApiObject,
    context: C,
    prepare: readonly Step<ApiObject, C>[],
    checks: readonly Check<ApiObject, C>[],
  ): Promise<void> {
    const { strategy } = this.#definition;
    const { accept, approve } = this.#review(request);
    await accept(object, context.old);
    await runSteps(prepare, object, context);
    const { name = '' } = object.metadata;
    await vet(object, context, { strategy, checks, metadataErrors: [], kind: this.kind, name, approve });
    request.checkDeadline?.();
  }

  async #serve(hook: string, returned: Resource): Promise<ServedObject> {
    const { versions } = this.#definition;
    return ServedObject.of(await versions.convert(answerOf(versions.stored, hook, returned), this.kind));
  }
}

export function newVirtualStore<T extends Resource>(
  backend: rest.Backend,
  definition: VirtualDefinition<T>,
): VirtualStore {
  return new VirtualStore(backend, definition);
}
