import { StatusError } from '../errors/status-error.js';
import type { GroupVersionKind, ObjectMeta, Resource, Status } from '../meta/types.js';
import type { Awaitable } from '../values/json.js';
import { backOff, pause, perform, type Call } from './call.js';
import { collectionPath, identified, objectPath, type Location } from './location.js';
import type * as o from './options.js';

/** What can be done with one object, or with one of its subresources. */
export interface ObjectMethods<T> {
  get(name: string, options?: o.GetOptions): Promise<T>;
  /** Resolves with nothing if there is no such object. */
  find(name: string, options?: o.GetOptions): Promise<T | undefined>;
  create(object: o.Input<T>, options?: o.WriteOptions): Promise<T>;
  update(object: o.Input<T>, options?: o.WriteOptions): Promise<T>;
  /** Reads the object, lets `change` edit it in place, and writes it. After a conflict it starts again. */
  modify(name: string, change: (object: T) => Awaitable<unknown>, options?: o.WriteOptions): Promise<T>;
  /** A JSON merge patch, in which a list replaces the whole list. */
  patch(name: string, patch: o.Patch<T>, options?: o.WriteOptions): Promise<T>;
  jsonPatch(name: string, patch: o.JsonPatch, options?: o.WriteOptions): Promise<T>;
  strategicPatch(name: string, patch: o.StrategicPatch<T>, options?: o.WriteOptions): Promise<T>;
  /** Server-side apply. */
  apply(object: o.Applied<T>, options: o.ApplyOptions): Promise<T>;
  /** Resolves with the object if it stays for its finalizers, and for most kinds otherwise with a Status. */
  delete(name: string, options?: o.DeleteOptions): Promise<T | Status>;
}

const MAX_CONFLICTS = 20;

export function writing(
  body: unknown,
  options: o.WriteOptions = {},
): Pick<Call, 'body' | 'query' | 'signal'> {
  const { dryRun, fieldManager, fieldValidation, signal } = options;
  return { body, signal, query: { dryRun: dryRun ? 'All' : undefined, fieldManager, fieldValidation } };
}

export function deleting(options: o.DeleteOptions = {}): Omit<Call, 'path'> {
  const { dryRun, gracePeriodSeconds, preconditions, propagationPolicy, signal } = options;
  const body = { dryRun: dryRun ? ['All'] : undefined, gracePeriodSeconds, preconditions, propagationPolicy };
  return { method: 'DELETE', body, signal };
}

/** A 404 for a resource that is not served names no object, and must not pass for an absent one. */
function nothingIfAbsent(error: unknown): undefined {
  if (error instanceof StatusError && error.code === 404 && error.details?.name) return undefined;
  throw error;
}

/** `kind` is what the bodies are, which for a subresource may not be the resource's own. */
export function objectMethods<T extends Resource>(at: Location, kind: GroupVersionKind): ObjectMethods<T> {
  const call = (details: Call) => perform<T>(at.client, details);
  const metadataOf = ({ metadata }: { metadata?: ObjectMeta }) => metadata ?? {};
  const pathOf = (object: object) => objectPath(at, metadataOf(object).name, metadataOf(object).namespace);

  const get = async (name: string, { resourceVersion, signal }: o.GetOptions = {}) =>
    call({ method: 'GET', path: objectPath(at, name), query: { resourceVersion }, signal });
  const update = async (object: object, options?: o.WriteOptions) =>
    call({ method: 'PUT', path: pathOf(object), ...writing(identified(kind, object), options) });
  const patchAs = (type: string) => async (name: string, patch: unknown, options?: o.WriteOptions) => {
    const contentType = `application/${type}-patch+json`;
    return call({ method: 'PATCH', path: objectPath(at, name), contentType, ...writing(patch, options) });
  };

  return {
    get,
    find: (name, options) => get(name, options).catch(nothingIfAbsent),
    async create(object, options) {
      const path = collectionPath(at, metadataOf(object).namespace);
      return call({ method: 'POST', path, ...writing(identified(kind, object), options) });
    },
    update,
    async modify(name, change, options) {
      for (let conflicts = 0; ; conflicts++) {
        const object = await get(name, { signal: options?.signal });
        await change(object);
        try {
          return await call({ method: 'PUT', path: objectPath(at, name), ...writing(object, options) });
        } catch (error) {
          const lost = error instanceof StatusError && error.reason === 'Conflict';
          if (!lost || conflicts === MAX_CONFLICTS) throw error;
        }
        await pause(backOff(conflicts, 5, 250), options?.signal);
      }
    },
    patch: patchAs('merge'),
    jsonPatch: patchAs('json'),
    strategicPatch: patchAs('strategic-merge'),
    async apply(object, options) {
      const write = writing(identified(kind, object), options);
      const query = { ...write.query, force: options?.force };
      const contentType = 'application/apply-patch+yaml';
      return call({ method: 'PATCH', path: pathOf(object), contentType, ...write, query });
    },
    delete: async (name, options) => call({ path: objectPath(at, name), ...deleting(options) }),
  };
}
