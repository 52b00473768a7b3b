import { randomInt } from 'node:crypto';
import type { Service } from '../../generated/core/v1/types.js';
import type { EndpointSlice } from '../../generated/discovery.k8s.io/v1/types.js';
import { prefixOf } from '../../runtime/registry/collection.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';
import { quote } from '../../runtime/values/quote.js';
import { storedObject, storedRecords } from '../stored/objects.js';

export const SERVICES_PREFIX = prefixOf({ resource: { group: '', plural: 'services' }, namespaced: true });
export const SLICES_PREFIX = prefixOf({
  resource: { group: 'discovery.k8s.io', plural: 'endpointslices' },
  namespaced: true,
});

export interface ServiceReference {
  readonly namespace: string;
  readonly name: string;
  readonly port: number;
}

/** Fits the options of `https.request`. */
interface ServiceAddress {
  readonly host: string;
  readonly port: number;
  /** What the certificate must be for: `NAME.NAMESPACE.svc`. */
  readonly servername: string;
}

/** Rejects, in Kubernetes' words, if the reference leads nowhere. */
export type ResolveService = (reference: ServiceReference) => Promise<ServiceAddress>;

export async function findService(
  storage: Storage,
  { namespace, name }: ServiceReference,
): Promise<Service | undefined> {
  const record = await storage.get(`${SERVICES_PREFIX}${namespace}/${name}`);
  return record && storedObject<Service>(record);
}

/** The name of the Service that a stored EndpointSlice belongs to. */
export const serviceOfSlice = (record: StoredRecord): string | undefined =>
  storedObject<EndpointSlice>(record).metadata.labels?.['kubernetes.io/service-name'];

export async function findSlices(
  storage: Storage,
  { namespace, name }: ServiceReference,
): Promise<EndpointSlice[]> {
  const records = await storedRecords(storage, `${SLICES_PREFIX}${namespace}/`, await storage.revision());
  return records
    .filter((record) => record.value.includes(name) && serviceOfSlice(record) === name)
    .map((record) => storedObject<EndpointSlice>(record));
}

/** An endpoint that does not say whether it is ready counts as ready. */
export function readyEndpoints(
  slices: readonly EndpointSlice[],
  portName = '',
): { host: string; port: number }[] {
  return slices.flatMap(({ ports, endpoints }) => {
    const port = ports?.find(({ name = '' }) => name === portName)?.port;
    return (endpoints ?? []).flatMap(({ addresses, conditions }) =>
      port && addresses?.[0] && conditions?.ready !== false ? { host: addresses[0], port } : [],
    );
  });
}

/** With `toEndpoints`, as under `--enable-aggregator-routing`, a ready endpoint stands in for the cluster IP. */
export function serviceResolver(storage: Storage, toEndpoints: boolean): ResolveService {
  return async (reference) => {
    const { namespace, name, port } = reference;
    const servername = `${name}.${namespace}.svc`;
    const service = await findService(storage, reference);
    if (!service) throw new Error(`service ${quote(name)} not found`);
    const { type, externalName = '', clusterIP, ports } = service.spec ?? {};
    if (type === 'ExternalName') return { host: externalName, port, servername };
    const servicePort = ports?.find((each) => each.port === port);
    if (!servicePort) throw new Error(`no service port ${port} found for service ${quote(name)}`);
    if (!toEndpoints) {
      if (!clusterIP || clusterIP === 'None')
        throw new Error('cannot route to service with ClusterIP "None"');
      return { host: clusterIP, port, servername };
    }
    const ready = readyEndpoints(await findSlices(storage, reference), servicePort.name);
    const endpoint = ready[randomInt(ready.length || 1)];
    if (!endpoint) throw new Error(`no endpoints available for service ${quote(name)}`);
    return { ...endpoint, servername };
  };
}
