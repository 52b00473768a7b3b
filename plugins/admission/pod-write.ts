import type { Namespace, Pod } from '../../generated/core/v1/types.js';
import type { PodSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { AdmissionRequest } from '../../runtime/admission.js';
import { notFound } from '../../runtime/errors/status-error.js';
import { loopback } from '../../runtime/loopback.js';
import type { Scheme } from '../../runtime/scheme.js';
import { NAMESPACES } from '../bootstrap/system-namespaces.js';

/** For a plugin that sees only pods: the spec being written, to the pod itself or through one of `subresources`. */
export function writtenSpec(
  request: AdmissionRequest,
  subresources: readonly string[] = [],
): PodSpec | undefined {
  if (request.subresource && !subresources.includes(request.subresource)) return undefined;
  // The resource decides the type.
  return (request.object as Pod | undefined)?.spec;
}

/** The annotations through which a namespace sets rules for its pods. */
export async function namespaceAnnotations(scheme: Scheme, name: string): Promise<Record<string, string>> {
  const namespace = await loopback<Namespace>(scheme, NAMESPACES).find({ name });
  if (!namespace) throw notFound(NAMESPACES, name);
  return namespace.metadata.annotations ?? {};
}
