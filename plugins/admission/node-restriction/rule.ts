import type { AdmissionRequest } from '../../../runtime/admission.js';
import { notFound, type GroupResource } from '../../../runtime/errors/status-error.js';
import { loopback } from '../../../runtime/loopback.js';
import type { Resource } from '../../../runtime/meta/types.js';
import type { Awaitable } from '../../../runtime/values/json.js';
import type { AdmissionContext } from '../plugin.js';

/** Says why the node of that name may not make a write, or nothing if it may. */
export type Rule = (
  node: string,
  request: AdmissionRequest,
  context: AdmissionContext,
) => Awaitable<string | undefined>;

/** `T` is the generated type of what the rule's resource is sent. */
export function objectsOf<T extends Resource>({ object, oldObject }: AdmissionRequest) {
  return { object: object as T | undefined, old: oldObject as T | undefined };
}

/** Nothing if there is no such object, or its resource is not served. */
export async function find<T extends Resource>(
  { scheme }: AdmissionContext,
  resource: GroupResource,
  namespace: string,
  name: string,
): Promise<T | undefined> {
  if (!scheme.isFixed(resource)) return undefined;
  return loopback<T>(scheme, { ...resource, version: 'v1' }).find({ namespace, name });
}

export async function get<T extends Resource>(
  context: AdmissionContext,
  kind: string,
  namespace: string,
  name: string,
): Promise<T> {
  const found = await find<T>(context, { group: '', plural: `${kind}s` }, namespace, name);
  // Kubernetes names the kind here, and not the resource.
  if (!found) throw notFound({ group: '', plural: kind }, name);
  return found;
}
