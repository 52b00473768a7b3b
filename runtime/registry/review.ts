import type { AdmissionRequest, Reinvocation } from '../admission.js';
import { badRequest } from '../errors/status-error.js';
import { setEntries, startingEntries } from '../fields/entries.js';
import type { ApiObject } from '../meta/types.js';
import { isObject, replaceContent, type JsonObject } from '../values/json.js';
import type { Collection } from './collection.js';
import type { Address, Endpoint, ObjectEndpoint, WriteRequest } from './rest.js';

/** What stands between a client's object and a strategy, and between the strategy and storage. */
export interface Review {
  /** Takes in the client's object, records who owns its fields, and returns it as admission has changed it. */
  accept(object: ApiObject, old: ApiObject | undefined): Promise<ApiObject>;
  /** Has the last word on the object as it will be stored. */
  approve(object: ApiObject, old: ApiObject | undefined): Promise<void>;
  approveDelete(old: ApiObject): Promise<void>;
  /** Comes before a connection to the object is opened, and may change its options. */
  approveConnect(options: ApiObject): Promise<void>;
}

/** Without `fields`, no owners are recorded. */
type Reviewed = Pick<Endpoint, 'resource' | 'subresource' | 'kind' | 'decode'> &
  Partial<Pick<ObjectEndpoint, 'fields'>>;

/** The resource that the endpoint belongs to, in the version of the URL. */
type Parent = Pick<Collection, 'admission' | 'versions' | 'kind'>;

type Operation = AdmissionRequest['operation'];

const OPTIONS_KINDS = { CREATE: 'CreateOptions', UPDATE: 'UpdateOptions', DELETE: 'DeleteOptions' };

/** Puts an object in the namespace of its URL, and refuses one that claims another place. */
export function placeAt({ namespace, name }: Address, { metadata }: ApiObject): void {
  if (!namespace) metadata.namespace = undefined;
  else if ((metadata.namespace ??= namespace) !== namespace) {
    throw badRequest('the namespace of the provided object does not match the namespace sent on the request');
  }
  if (!name || metadata.name === name) return;
  throw badRequest(
    metadata.name
      ? `the name of the object (${metadata.name}) does not match the name on the URL (${name})`
      : `the name of the object (${name} based on URL) was undeterminable: name must be provided`,
  );
}

class Passes implements Reinvocation {
  again = false;
  requested = false;
  readonly request = () => void (this.requested = true);
  #state: Map<unknown, unknown> | undefined;

  get state(): Map<unknown, unknown> {
    return (this.#state ??= new Map());
  }
}

/** A patch has the options of the create or the update that it comes to. Empty ones are left out. */
function optionsOf(operation: Operation, { options, dryRun }: WriteRequest): JsonObject | undefined {
  if (operation === 'CONNECT') return undefined;
  const result: JsonObject = { kind: OPTIONS_KINDS[operation], apiVersion: 'meta.k8s.io/v1' };
  for (const key in options) {
    const value = options[key];
    const isEmpty = isObject(value)
      ? Object.values(value).every((each) => each === undefined)
      : value === undefined;
    if (!isEmpty && key !== 'dryRun') result[key] ??= value;
  }
  if (dryRun) result.dryRun = ['All'];
  return result;
}

/** The version of the resource that has this `apiVersion`, if `object` is of the resource's own kind. */
function versionOf({ versions }: Parent, object: ApiObject, apiVersion: unknown) {
  const isOwn = versions.kindOf(object.apiVersion)?.kind === object.kind;
  return isOwn && typeof apiVersion === 'string' ? versions.kindOf(apiVersion) : undefined;
}

async function replace(endpoint: Reviewed, parent: Parent, object: ApiObject | undefined, value: JsonObject) {
  if (!object) throw new Error('a delete has no object to replace');
  const { apiVersion, kind } = object;
  const other = value.apiVersion === apiVersion ? undefined : versionOf(parent, object, value.apiVersion);
  const own = other ? await parent.versions.convert(other.decode(value), endpoint.kind) : value;
  const next = await endpoint.decode({ metadata: {}, ...own, apiVersion, kind });
  // Malformed owners are never stored: the former ones stay.
  if (next.metadata.managedFields?.length) setEntries(next, startingEntries(next, object));
  replaceContent(object, next);
}

function unaudited(): void {}

export function review(
  endpoint: Reviewed,
  parent: Parent,
  request: WriteRequest,
  ended?: Promise<void>,
): Review {
  const { resource, subresource, kind, fields } = endpoint;
  const { admission } = parent;

  async function convert(object: ApiObject, apiVersion: string): Promise<ApiObject> {
    const to = versionOf(parent, object, apiVersion);
    return to ? parent.versions.convert(object, to) : object;
  }

  function attributes(operation: Operation, object: ApiObject | undefined, oldObject: ApiObject | undefined) {
    const { namespace, user, dryRun, manager, applies, warn, annotate = unaudited } = request;
    return {
      operation,
      resource,
      version: parent.kind.version,
      subresource,
      kind,
      namespace,
      name: request.name || (object?.metadata.name ?? ''),
      object,
      oldObject,
      options: optionsOf(operation, request),
      user,
      dryRun,
      manager,
      applies,
      reinvocation: new Passes(),
      ended,
      warn,
      annotate,
      convert,
      replaceObject: (value: JsonObject) => replace(endpoint, parent, object, value),
    };
  }

  async function mutate(asked: ReturnType<typeof attributes>): Promise<void> {
    await admission.mutate(asked);
    if (!asked.reinvocation.requested) return;
    asked.reinvocation.again = true;
    await admission.mutate(asked);
  }

  async function mutateAndValidate(...what: Parameters<typeof attributes>): Promise<void> {
    await mutate(attributes(...what));
    await admission.validate(attributes(...what));
  }

  return {
    async accept(object, old) {
      placeAt(request, object);
      if (!request.applies) await fields?.track(object, old, request.manager);
      await mutate(attributes(old ? 'UPDATE' : 'CREATE', object, old));
      // Admission cannot move an object. In an update, validation is what refuses a new name.
      placeAt({ namespace: request.namespace, name: old ? '' : request.name }, object);
      kind.canonicalize(object);
      return object;
    },
    approve: async (object, old) => admission.validate(attributes(old ? 'UPDATE' : 'CREATE', object, old)),
    approveDelete: (old) => mutateAndValidate('DELETE', undefined, old),
    approveConnect: (options) => mutateAndValidate('CONNECT', options, undefined),
  };
}

/** Carries out a write under review, and lets admission know when it has ended. */
export async function underReview<T>(
  endpoint: Reviewed,
  parent: Parent,
  request: WriteRequest,
  write: (review: Review) => Promise<T>,
): Promise<T> {
  let end: (() => void) | undefined;
  const ended = new Promise<void>((resolve) => (end = resolve));
  try {
    return await write(review(endpoint, parent, request, ended));
  } finally {
    end?.();
  }
}
