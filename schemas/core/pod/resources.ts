// What a pod asks for as a whole: the requests that its limits imply, and its QoS class.
import type {
  Container,
  PodSpec,
  PodStatus,
  ResourceRequirements,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { getOwn } from '../../../runtime/values/json.js';
import {
  compareQuantities,
  parseQuantity,
  printQuantity,
  type Quantity,
} from '../../../runtime/values/quantity.js';
import { aggregateResources } from '../pod-spec/totals.js';
import { isHugePages } from '../resource-names.js';

type Side = 'requests' | 'limits';

export const COMPUTE_RESOURCES = ['cpu', 'memory'];

const isPodLevel = (name: string) => COMPUTE_RESOURCES.includes(name) || isHugePages(name);

export const isSidecar = (container: Container | undefined): boolean => container?.restartPolicy === 'Always';

/** All but the ephemeral ones. */
export const lastingContainersOf = ({ initContainers = [], containers }: PodSpec): Container[] => [
  ...initContainers,
  ...(containers ?? []),
];

function amountOf(resources: ResourceRequirements | undefined, side: Side, name: string): Quantity {
  return parseQuantity(String(getOwn(resources?.[side] ?? {}, name) ?? 0));
}

function peaksOf(spec: PodSpec, side: Side, wanted: (name: string) => boolean): Record<string, string> {
  const peaks = [...aggregateResources(spec, side)].filter(([name]) => wanted(name));
  return Object.fromEntries(peaks.map(([name, peak]) => [name, printQuantity(peak)]));
}

export function defaultRequests(spec: PodSpec): void {
  for (const { resources } of lastingContainersOf(spec))
    if (resources?.limits) resources.requests = { ...resources.limits, ...resources.requests };

  const { resources } = spec;
  if (!resources?.limits && !resources?.requests) return;
  const unrequested = (name: string) => isHugePages(name) && !resources.requests?.[name];
  const limits = { ...peaksOf(spec, 'limits', unrequested), ...resources.limits };
  if (Object.keys(limits).length === 0) return;
  resources.limits = limits;
  resources.requests = {
    ...Object.fromEntries(Object.entries(limits).filter(([name]) => isPodLevel(name))),
    ...peaksOf(spec, 'requests', (name) => COMPUTE_RESOURCES.includes(name)),
    ...resources.requests,
  };
}

/** The pod's own resources, if it has the field at all, take the place of its containers'. */
export function qosClassOf(spec: PodSpec): NonNullable<PodStatus['qosClass']> {
  const holders = spec.resources
    ? [spec.resources]
    : lastingContainersOf(spec).map(({ resources }) => resources);
  const pairs = holders.flatMap((resources) =>
    COMPUTE_RESOURCES.map(
      (name) => [amountOf(resources, 'requests', name), amountOf(resources, 'limits', name)] as const,
    ),
  );
  if (pairs.flat().every(({ digits }) => digits <= 0n)) return 'BestEffort';
  const pinned = pairs.every(
    ([request, limit]) => limit.digits > 0n && compareQuantities(request, limit) === 0,
  );
  return pinned ? 'Guaranteed' : 'Burstable';
}
