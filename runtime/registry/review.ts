import type { AdmissionRequest } from '../admission.js';
import { badRequest } from '../errors/status-error.js';
import type { ApiObject } from '../meta/types.js';
import type { Address, Backend, Endpoint, ObjectEndpoint, WriteRequest } from './rest.js';

/** What stands between a client's object and a strategy, and between the strategy and storage. */
export interface Review {
  /** Takes in the client's object, records who owns its fields, and returns it as admission has changed it. */
  accept(object: ApiObject, old: ApiObject | undefined): Promise<ApiObject>;
  /** Has the last word on the object as it will be stored. */
  approve(object: ApiObject, old: ApiObject | undefined): Promise<void>;
  approveDelete(old: ApiObject): Promise<void>;
}

/** Without `fields`, no owners are recorded. */
type Reviewed = Pick<Endpoint, 'resource' | 'subresource' | 'kind'> & Partial<Pick<ObjectEndpoint, 'fields'>>;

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

export function review(
  { resource, subresource, kind, fields }: Reviewed,
  { admission }: Backend,
  request: WriteRequest,
): Review {
  function attributes(object: ApiObject | undefined, oldObject: ApiObject | undefined): AdmissionRequest {
    const operation = !object ? 'DELETE' : oldObject ? 'UPDATE' : 'CREATE';
    const name = request.name || (object?.metadata.name ?? '');
    const { namespace, user, dryRun, manager, applies, warn } = request;
    return {
      operation,
      resource,
      subresource,
      kind,
      namespace,
      name,
      object,
      oldObject,
      user,
      dryRun,
      manager,
      applies,
      warn,
    };
  }

  return {
    async accept(object, old) {
      placeAt(request, object);
      if (!request.applies) await fields?.track(object, old, request.manager);
      await admission.mutate(attributes(object, old));
      kind.canonicalize(object);
      return object;
    },
    approve: async (object, old) => admission.validate(attributes(object, old)),
    async approveDelete(old) {
      await admission.mutate(attributes(undefined, old));
      await admission.validate(attributes(undefined, old));
    },
  };
}
