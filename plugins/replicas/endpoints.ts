// The Endpoints and the EndpointSlice of the `kubernetes` Service.
import type { Endpoints } from '../../generated/core/v1/types.js';
import type { EndpointSlice } from '../../generated/discovery.k8s.io/v1/types.js';
import type { GroupResource } from '../../runtime/errors/status-error.js';
import type { Resource } from '../../runtime/meta/types.js';
import { keyOf } from '../../runtime/registry/collection.js';
import type { Scheme } from '../../runtime/scheme.js';
import { deepEqual } from '../../runtime/values/json.js';
import { storedObject } from '../stored/objects.js';
import { contentOf } from './own-objects.js';

export interface Member {
  readonly address: string;
  readonly port: number;
}

const ADDRESS = { name: 'kubernetes', namespace: 'default' };

const portsOf = (port: number) => [{ name: 'https', port, protocol: 'TCP' as const }];

/** The addresses at each port, in an order that every replica arrives at: the port of the most comes first. */
function byPort(members: readonly Member[]) {
  return [...new Set(members.map(({ port }) => port))]
    .map((port) => {
      const addresses = members.filter((each) => each.port === port).map(({ address }) => address);
      return { port, addresses: [...new Set(addresses)].sort() };
    })
    .sort((a, b) => b.addresses.length - a.addresses.length || a.port - b.port);
}

function endpointsOf(members: readonly Member[]): Endpoints {
  const subsets = byPort(members).map(({ port, addresses }) => ({
    addresses: addresses.map((ip) => ({ ip })),
    ports: portsOf(port),
  }));
  return {
    apiVersion: 'v1',
    kind: 'Endpoints',
    metadata: { ...ADDRESS, labels: { 'endpointslice.kubernetes.io/skip-mirror': 'true' } },
    ...(subsets.length > 0 && { subsets }),
  };
}

/** A slice has one port for all of its addresses. */
function sliceOf(members: readonly Member[], addressType: EndpointSlice['addressType']): EndpointSlice {
  const [most] = byPort(members);
  return {
    apiVersion: 'discovery.k8s.io/v1',
    kind: 'EndpointSlice',
    metadata: { ...ADDRESS, labels: { 'kubernetes.io/service-name': ADDRESS.name } },
    addressType,
    endpoints: most?.addresses.map((ip) => ({ addresses: [ip], conditions: { ready: true } })) ?? [],
    ports: most ? portsOf(most.port) : [],
  };
}

/** Writes only what differs. `members` is asked again whenever another write came first. */
export async function publishEndpoints(
  scheme: Scheme,
  addressType: EndpointSlice['addressType'],
  members: () => Promise<readonly Member[]>,
): Promise<void> {
  async function keep(resource: GroupResource, make: (all: readonly Member[]) => Resource, counts = false) {
    if (!scheme.isFixed(resource)) return;
    const key = keyOf({ resource, namespaced: true }, ADDRESS);
    await scheme.backend.storage.guaranteedUpdate(key, async (record) => {
      const [old, all] = [record && storedObject(record), await members()];
      if (!old && all.length === 0) return 'keep';
      const wanted = make(all);
      const labels = { ...old?.metadata.labels, ...wanted.metadata.labels };
      if (old && deepEqual(old, { ...wanted, metadata: { ...old.metadata, labels } })) return 'keep';
      if (counts) wanted.metadata.generation = (old?.metadata.generation ?? 0) + 1;
      return contentOf(wanted, old);
    });
  }
  await Promise.all([
    keep({ group: '', plural: 'endpoints' }, endpointsOf),
    keep({ group: 'discovery.k8s.io', plural: 'endpointslices' }, (all) => sliceOf(all, addressType), true),
  ]);
}
