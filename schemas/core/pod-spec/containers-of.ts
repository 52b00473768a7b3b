import type { Container, PodSpec } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';

const LISTS = ['initContainers', 'containers', 'ephemeralContainers'] as const;

/** Every container of a Pod, in the order in which they start, each with its path. */
export function containersOf(spec: PodSpec, path = ''): [container: Container, path: string][] {
  const found: [Container, string][] = [];
  for (const list of LISTS)
    spec[list]?.forEach((container, index) => found.push([container, `${path}.${list}[${index}]`]));
  return found;
}
