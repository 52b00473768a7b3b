import type { APIService } from '../../generated/apiregistration.k8s.io/v1/types.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { quote } from '../../runtime/values/quote.js';
import { findService, findSlices, readyEndpoints, type ServiceReference } from '../dialing/services.js';

export interface Availability {
  readonly status: 'True' | 'False';
  readonly reason: string;
  readonly message: string;
}

export const LOCAL: Availability = {
  status: 'True',
  reason: 'Local',
  message: 'Local APIServices are always available',
};
export const PASSED: Availability = { status: 'True', reason: 'Passed', message: 'all checks passed' };
export const unavailable = (reason: string, message: string): Availability => ({
  status: 'False',
  reason,
  message,
});

export const availabilityOf = ({ status }: APIService) =>
  status?.conditions?.find(({ type }) => type === 'Available');

/** Why the Service leads nowhere, if stored objects can tell. */
export async function faultOfService(
  storage: Storage,
  reference: ServiceReference,
): Promise<Availability | undefined> {
  const title = `service/${reference.name} in ${quote(reference.namespace)}`;
  const service = await findService(storage, reference);
  if (!service) return unavailable('ServiceNotFound', `${title} is not present`);
  if (service.spec?.type !== 'ClusterIP') return undefined;
  const port = service.spec.ports?.find((each) => each.port === reference.port);
  if (!port) return unavailable('ServicePortError', `${title} is not listening on port ${reference.port}`);
  const slices = await findSlices(storage, reference);
  if (slices.length === 0) return unavailable('EndpointsNotFound', `cannot find endpointslices for ${title}`);
  if (readyEndpoints(slices, port.name).length > 0) return undefined;
  return unavailable(
    'MissingEndpoints',
    `endpointslices for ${title} have no addresses with port name ${quote(port.name ?? '')}`,
  );
}
