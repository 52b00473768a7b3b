// The APIServices of the group versions that this server serves itself.
import type { APIService } from '../../generated/apiregistration.k8s.io/v1/types.js';
import type { Listing } from '../../runtime/discovery/listing.js';
import type { GroupVersion } from '../../runtime/meta/types.js';
import type { Scheme } from '../../runtime/scheme.js';
import { deepEqual, getOwn } from '../../runtime/values/json.js';

export const API_SERVICES = {
  group: 'apiregistration.k8s.io',
  version: 'v1',
  plural: 'apiservices',
} as const;

/** `true` on an APIService that is kept as the server wants it, and `onstart` on one that each start resets. */
const MANAGED = 'kube-aggregator.kubernetes.io/automanaged';

/** kubectl takes an ambiguous name to mean the first group that has it, so these are Kubernetes' own numbers. */
const BUILT_IN: Readonly<Record<string, readonly [group: number, version: number]>> = {
  'v1.': [18000, 1],
  'v1.apiregistration.k8s.io': [18000, 15],
  'v1.apps': [17800, 15],
  'v1.events.k8s.io': [17750, 15],
  'v1.authentication.k8s.io': [17700, 15],
  'v1.authorization.k8s.io': [17600, 15],
  'v2.autoscaling': [17500, 30],
  'v1.autoscaling': [17500, 15],
  'v1.batch': [17400, 15],
  'v1.certificates.k8s.io': [17300, 15],
  'v1.networking.k8s.io': [17200, 15],
  'v1.policy': [17100, 15],
  'v1.rbac.authorization.k8s.io': [17000, 15],
  'v1.storage.k8s.io': [16800, 15],
  'v1.admissionregistration.k8s.io': [16700, 15],
  'v1.apiextensions.k8s.io': [16700, 15],
  'v1.scheduling.k8s.io': [16600, 15],
  'v1.coordination.k8s.io': [16500, 15],
  'v1.node.k8s.io': [16300, 15],
  'v1.discovery.k8s.io': [16200, 15],
  'v1.resource.k8s.io': [16200, 21],
  'v1.flowcontrol.apiserver.k8s.io': [16100, 21],
};
const CUSTOM = [1000, 100] as const;

export const nameOf = ({ group, version }: GroupVersion): string => `${version}.${group}`;

export function localListings(scheme: Scheme): Listing[] {
  return scheme.groups
    .flatMap(({ versions }) => versions)
    .filter(({ resources }) => resources.length > 0)
    .map(({ group, version }) => {
      const [groupPriority, versionPriority] = getOwn(BUILT_IN, nameOf({ group, version })) ?? CUSTOM;
      return { group, version, groupPriority, versionPriority };
    });
}

function apiServiceOf(listing: Listing): APIService {
  const { group, version, groupPriority, versionPriority } = listing;
  const name = nameOf(listing);
  return {
    apiVersion: 'apiregistration.k8s.io/v1',
    kind: 'APIService',
    metadata: { name, labels: { [MANAGED]: getOwn(BUILT_IN, name) ? 'onstart' : 'true' } },
    spec: { ...(group && { group }), version, groupPriorityMinimum: groupPriority, versionPriority },
  };
}

export const isManaged = ({ metadata }: APIService, atStart = false): boolean =>
  metadata.labels?.[MANAGED] === 'true' || (atStart && metadata.labels?.[MANAGED] === 'onstart');

export interface Repair {
  readonly verb: 'create' | 'update' | 'delete';
  readonly object: APIService;
}

/** The writes that bring the stored APIServices in step with the scheme. Those without the label are left alone. */
export function repairsOf(
  scheme: Scheme,
  stored: ReadonlyMap<string, APIService>,
  atStart: boolean,
): Repair[] {
  const served = localListings(scheme).filter(({ group }) => group !== API_SERVICES.group);
  const wanted = new Map(served.map((listing) => [nameOf(listing), apiServiceOf(listing)]));
  const repairs: Repair[] = [];
  for (const [name, object] of wanted) if (!stored.has(name)) repairs.push({ verb: 'create', object });
  for (const [name, object] of stored) {
    if (!isManaged(object, atStart) || object.metadata.deletionTimestamp) continue;
    const spec = wanted.get(name)?.spec;
    if (!spec) repairs.push({ verb: 'delete', object });
    else if (!deepEqual(spec, object.spec)) repairs.push({ verb: 'update', object: { ...object, spec } });
  }
  return repairs;
}
