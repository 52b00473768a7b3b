// What the plugins for built-in kinds ask of a request. `T` is the generated type of the resource that one sees.
import type { AdmissionRequest } from '../../runtime/admission.js';
import { forbidden, type StatusError } from '../../runtime/errors/status-error.js';
import type { Resource } from '../../runtime/meta/types.js';

/** The object, if the request creates one of the resource itself. */
export function created<T extends Resource>(request: AdmissionRequest): T | undefined {
  const object: Resource | undefined = request.object;
  return request.operation === 'CREATE' && !request.subresource ? (object as T) : undefined;
}

/** The object and what it replaces, if the request is an update through that subresource. */
export function updated<T extends Resource>(request: AdmissionRequest, subresource = ''): [T, T] | [] {
  const pair: (Resource | undefined)[] = [request.object, request.oldObject];
  return request.operation === 'UPDATE' && request.subresource === subresource ? (pair as [T, T]) : [];
}

/** The object of a create or an update of the resource itself. */
export const written = <T extends Resource>(request: AdmissionRequest): T | undefined =>
  created<T>(request) ?? updated<T>(request)[0];

/** An object that has no name yet goes by its prefix. */
export function refusal({ resource, name, object }: AdmissionRequest, why: string): StatusError {
  return forbidden(resource, name || (object?.metadata.generateName ?? 'Unknown'), why);
}
