import type { User } from '../access.js';
import type { Client } from '../client/client.js';
import { hookClient } from '../client/hook-client.js';
import type { FieldError } from '../errors/field.js';
import type { ApiObject, DeleteOptions, Resource } from '../meta/types.js';
import type { Awaitable } from '../values/json.js';
import type { Address, Backend, ReadRequest, Settings } from './rest.js';

/** What a hook knows of its request. */
export interface RequestContext {
  readonly user: User;
  /** Nothing will be stored, so a hook must change nothing outside the object. */
  readonly dryRun: boolean;
  /** From the URL, and empty where it has none. */
  readonly namespace: string;
  readonly name: string;
  /** Reaches this server with every privilege, in the request's namespace. In a dry run it stores nothing. */
  readonly client: Client;
  /** The object of this kind that holds a claim now, which may be this one. */
  holderOf(claim: string): Promise<Address | undefined>;
  /** Sends the client a warning, even if the request fails. */
  warn(text: string): void;
  /** What the server was started with, for the kinds that it concerns. @internal */
  readonly settings: Settings;
  /** The server's time, in milliseconds since 1970. */
  now(): number;
}

export interface Context<T = Resource> extends RequestContext {
  /** The object as it is stored now, which must not be changed. Absent from a create. */
  readonly old?: T;
}

export interface UpdateContext<T = Resource> extends Context<T> {
  readonly old: T;
}

export interface DeleteContext extends RequestContext {
  readonly options: DeleteOptions;
}

export type Step<T, C, Result = void> = (object: T, context: C) => Awaitable<Result>;

/** A step of validation, which also learns what has been found wrong with the metadata. */
export type Check<T, C> = Step<
  T,
  C & { readonly metadataErrors: readonly FieldError[] },
  readonly FieldError[]
>;

const nobody = async () => undefined;

/** @internal */
export function contextOf(
  { now, client, settings, holderOf = nobody }: Backend & Partial<Pick<RequestContext, 'holderOf'>>,
  request: ReadRequest & { dryRun?: boolean },
): RequestContext {
  const { user, dryRun = false, namespace, name, warn } = request;
  return {
    user,
    dryRun,
    namespace,
    name,
    warn,
    now,
    settings,
    holderOf,
    client: hookClient(client, user, namespace, dryRun),
  };
}

/** What sets one kind's writes apart. Each list runs in order, and the `prepare` lists change the object. */
export interface Strategy<T = ApiObject> {
  readonly prepareForCreate: readonly Step<T, Context<T>>[];
  readonly prepareForUpdate: readonly Step<T, UpdateContext<T>>[];
  readonly validate: readonly Check<T, Context<T>>[];
  readonly validateUpdate: readonly Check<T, UpdateContext<T>>[];
  readonly warnings: readonly Step<T, Context<T>, readonly string[]>[];
  /** Puts a valid object into the form in which it is stored. */
  readonly canonicalize: readonly Step<T, Context<T>>[];
  /** Runs when an object is first marked for deletion. */
  readonly prepareForDelete: readonly Step<T, DeleteContext>[];
  /** At most one. It gives the seconds for which a deleted object stays, unless it is deleted again. */
  readonly gracePeriod: readonly Step<T, DeleteContext, number>[];
  /** While any says true, a deleted object stays, as it does for a finalizer. */
  readonly holdsDeletion: readonly Step<T, Context<T>, boolean>[];
}

const NO_STEPS: Strategy = {
  prepareForCreate: [],
  prepareForUpdate: [],
  validate: [],
  validateUpdate: [],
  warnings: [],
  canonicalize: [],
  prepareForDelete: [],
  gracePeriod: [],
  holdsDeletion: [],
};

export function defineStrategy<T extends Resource>(steps: Partial<Strategy<T>>): Strategy {
  // The store hands a strategy only objects that were decoded with the schema that `T` was made from.
  return { ...NO_STEPS, ...(steps as Partial<Strategy>) };
}

export async function runSteps<C>(steps: readonly Step<ApiObject, C>[], object: ApiObject, context: C) {
  for (const step of steps) await step(object, context);
}

/** The results of all the steps, in one list. */
export async function gather<C, R>(
  steps: readonly Step<ApiObject, C, readonly R[]>[],
  object: ApiObject,
  context: C,
): Promise<R[]> {
  let all: R[] = [];
  for (const step of steps) all = all.concat((await step(object, context)) ?? []);
  return all;
}
