// A subresource that a hook answers, such as `POST …/widgets/a/restart`.
import { summarize } from '../errors/field.js';
import { badRequest, invalid, notFound } from '../errors/status-error.js';
import { FieldManager } from '../fields/field-manager.js';
import type { Kind } from '../kind.js';
import type { ApiObject, DeleteOptions, Resource } from '../meta/types.js';
import { deepCopy, deepEqual, isObject, type Awaitable, type JsonObject } from '../values/json.js';
import { stampConditions } from './declared-steps.js';
import { deleteObject } from './delete.js';
import type { Invoker, WriteRequest } from './rest.js';
import { review } from './review.js';
import { conformsTo } from './steps.js';
import type { Store } from './store.js';
import { contextOf, defineStrategy, type RequestContext, type UpdateContext } from './strategy.js';
import { updateObject } from './update.js';

export interface ActionContext<T, Request = object> extends RequestContext {
  /** The request's body, defaulted and valid. */
  readonly request: Request;
  /**
   * Changes the stored object, status and immutable fields included, and resolves with the result. Only its
   * schema is checked. `change` runs again if another write came first.
   */
  update(change: (object: T) => Awaitable<void>): Promise<T>;
  /** Deletes the object as a `DELETE` with these options would, but without asking admission again. */
  remove(options?: DeleteOptions): Promise<void>;
}

export interface ActionDefinition<T, Request, Response> {
  readonly name: string;
  readonly request: Kind;
  /** Without one, the answer is a Status. */
  readonly response?: Kind;
  run(object: T, context: ActionContext<T, Request>): Awaitable<Response>;
}

function countChange(object: Resource, { old }: UpdateContext): void {
  const desired = (whole: Resource) => ({ ...whole, metadata: undefined, status: undefined });
  const { generation } = old.metadata;
  if (generation && !deepEqual(desired(object), desired(old))) object.metadata.generation = generation + 1;
}

/** What a hook returned, as an object of `kind`. A misfit is the hook's fault, and not the client's. */
export function answerOf(kind: Kind, hook: string, returned: unknown): ApiObject {
  const misfit = (why: string) => new Error(`the ${hook} hook's answer is no valid ${kind.kind}: ${why}`);
  if (!isObject(returned)) throw misfit('it is not an object');
  const answer = { metadata: {}, ...deepCopy(returned), apiVersion: kind.apiVersion, kind: kind.kind };
  try {
    kind.normalize(answer);
  } catch (error) {
    throw misfit(error instanceof Error ? error.message : String(error));
  }
  const errors = kind.validate(answer);
  if (errors.length > 0) throw misfit(summarize(errors));
  return answer;
}

class Action implements Invoker {
  readonly resource;
  readonly subresource;
  readonly kind;
  readonly response;
  readonly fillsTypeMeta = true;
  readonly #store: Store;
  readonly #definition: ActionDefinition<Resource, Resource, unknown>;
  /** Absent for Kubernetes' own kinds, whose actions come to own no fields and count as no generation. */
  readonly #fields: FieldManager | undefined;
  readonly #strategy;

  constructor(store: Store, definition: ActionDefinition<Resource, Resource, unknown>) {
    const { kind, versions, collection } = store;
    this.resource = store.resource;
    this.subresource = definition.name;
    this.kind = definition.request;
    this.response = definition.response;
    this.#store = store;
    this.#definition = definition;
    const custom = kind.dialect === 'custom';
    this.#fields = custom
      ? new FieldManager({ kind, versions, subresource: definition.name, now: collection.now })
      : undefined;
    this.#strategy = defineStrategy({
      prepareForUpdate: custom ? [stampConditions(kind), countChange] : [],
      validateUpdate: [conformsTo(kind)],
    });
  }

  decode(value: JsonObject, unknownFields?: string[]): ApiObject {
    return this.kind.decode(value, unknownFields);
  }

  async invoke(request: WriteRequest, sent: ApiObject | undefined): Promise<ApiObject | undefined> {
    const { collection, versions } = this.#store;
    const { name, response, run } = this.#definition;
    const body = sent ? await this.#admit(request, sent) : this.decode({});
    const object = await versions.convert((await this.#store.get(request)).object, versions.main);
    const returned = await run(object, {
      ...contextOf(collection, request),
      request: body,
      update: (change) => this.#update(request, object.metadata.uid, change),
      remove: (options = {}) => this.#remove(request, object.metadata.uid, options),
    });
    return response && answerOf(response, name, returned);
  }

  async #admit(request: WriteRequest, body: ApiObject): Promise<ApiObject> {
    const { collection } = this.#store;
    const { accept, approve } = review(this, collection, request);
    body.metadata.name ??= request.name;
    if (this.kind.dialect === 'builtin' && body.metadata.name !== request.name)
      throw badRequest(`name in URL does not match name in ${this.kind.kind} object`);
    await accept(body, undefined);
    const errors = await conformsTo(this.kind)(body, {
      ...contextOf(collection, request),
      metadataErrors: [],
    });
    if (errors.length > 0) throw invalid(this.kind, request.name, errors);
    await approve(body, undefined);
    return body;
  }

  async #remove(request: WriteRequest, uid: string | undefined, options: DeleteOptions): Promise<void> {
    const dryRun = request.dryRun || Boolean(options.dryRun?.length);
    const preconditions = { ...options.preconditions, uid: options.preconditions?.uid ?? uid };
    await deleteObject(
      this.#store.collection,
      { ...request, dryRun },
      { ...options, preconditions },
      async () => {},
    );
  }

  async #update(
    request: WriteRequest,
    uid: string | undefined,
    change: (object: Resource) => Awaitable<void>,
  ) {
    const { collection, versions } = this.#store;
    const { object } = await updateObject(collection, request, {
      uid,
      ifMissing: 'fail',
      strategy: this.#strategy,
      produce: async (old) => {
        if (!old) throw notFound(this.resource, request.name);
        const changed = deepCopy(old);
        await versions.asMain(changed, change);
        collection.kind.normalize(changed);
        await this.#fields?.track(changed, old, request.manager);
        return changed;
      },
      // Admission has seen the request.
      approve: async () => {},
    });
    return versions.convert(object.object, versions.main);
  }
}

export function newAction<T extends Resource, Request, Response = void>(
  store: Store,
  definition: ActionDefinition<T, Request, Response>,
): Invoker {
  // The hook is given only values that were decoded with the schemas that its types were made from.
  return new Action(store, definition as ActionDefinition<Resource, Resource, unknown>);
}
