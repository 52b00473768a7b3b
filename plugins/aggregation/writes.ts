// Each write is conditional on what was read. One that loses a race is dropped, as the winner's change brings another look.
import type { APIService } from '../../generated/apiregistration.k8s.io/v1/types.js';
import type { Client } from '../../runtime/client/client.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { timestamp } from '../../runtime/meta/types.js';
import { availabilityOf, type Availability } from './availability.js';
import type { Repair } from './local-services.js';

const OPTIONS = { fieldManager: 'kube-apiserver' };

async function open(client: Client) {
  return (await import('../../generated/apiregistration.k8s.io/v1/client.js')).apiServices(client);
}

function ignoreRace(error: unknown): void {
  if (!(error instanceof StatusError && ['AlreadyExists', 'Conflict', 'NotFound'].includes(error.reason)))
    throw error;
}

export async function writeRepair(client: Client, { verb, object }: Repair): Promise<void> {
  const services = await open(client);
  const { name = '', resourceVersion } = object.metadata;
  const written =
    verb === 'delete'
      ? services.delete(name, { preconditions: { resourceVersion } })
      : services[verb](object, OPTIONS);
  await written.catch(ignoreRace);
}

export async function writeAvailability(
  client: Client,
  object: APIService,
  found: Availability,
  now: number,
): Promise<void> {
  const last = availabilityOf(object);
  const holds = last?.status === found.status;
  if (holds && last.reason === found.reason && last.message === found.message) return;
  const lastTransitionTime = holds ? last.lastTransitionTime : timestamp(now);
  const others = object.status?.conditions?.filter((condition) => condition !== last) ?? [];
  const status = { conditions: [{ type: 'Available', lastTransitionTime, ...found }, ...others] };
  await (await open(client)).status.update({ ...object, status }, OPTIONS).catch(ignoreRace);
}
