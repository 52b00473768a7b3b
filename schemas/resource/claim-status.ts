// How the status of a ResourceClaim may change.
import { field, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type {
  AllocatedDeviceStatus,
  AllocationResult,
  NetworkDeviceData,
} from '../../generated/definitions/io.k8s.api.resource.v1/types.js';
import type { ResourceClaim } from '../../generated/resource.k8s.io/v1/types.js';
import { dnsLabel } from '../../runtime/meta/names.js';
import { formatCidr } from '../../runtime/values/ip.js';
import { deepCopy } from '../../runtime/values/json.js';
import { quote } from '../../runtime/values/quote.js';
import { readCidr } from '../common/addresses.js';
import { checkList, checkOneOf, checkText, checkUnchanged } from '../common/checks.js';
import { validateConditions } from '../common/conditions.js';
import { validateNodeSelector } from '../core/node-selector.js';
import { checkAdminAccess } from './admin-access.js';
import { requestChecks } from './claim-spec.js';
import { checkDriverData, validateConfiguration } from './devices.js';
import { checkBytes, checkSet } from './lists.js';
import { checkDriver, checkPool, validateBindingConditions } from './names.js';

type DeviceId = Pick<AllocatedDeviceStatus, 'driver' | 'pool' | 'device' | 'shareID'>;

const MAX = {
  results: 32,
  configurations: 64,
  consumers: 256,
  conditions: 8,
  ips: 16,
  interfaceName: 256,
  hardwareAddress: 128,
};
const RESULTS = 'status.allocation.devices.results';

/** As errors show it. */
const idOf = ({ driver, pool, device, shareID = '' }: DeviceId) => ({
  Driver: driver,
  Pool: pool,
  Device: device,
  ShareID: shareID,
});
const keyOf = (device: DeviceId) => JSON.stringify(idOf(device));
const allocatedIn = ({ status }: ResourceClaim) => new Set(status?.allocation?.devices?.results?.map(keyOf));

/** Metadata stays as it is, and what drivers said of a device goes when the device is given back. */
export function prepareForStatusUpdate(claim: ResourceClaim, { old }: UpdateContext<ResourceClaim>): void {
  const { labels, annotations, finalizers, ownerReferences } = deepCopy(old.metadata);
  Object.assign(claim.metadata, { labels, annotations, finalizers, ownerReferences });
  const [before, after] = [allocatedIn(old), allocatedIn(claim)];
  const { status = {} } = claim;
  status.devices &&= status.devices.filter(
    (device) => after.has(keyOf(device)) || !before.has(keyOf(device)),
  );
}

function uuidComplaints(text: string): string[] {
  if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text)) return [];
  if (/^(urn:uuid:|\{)?[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}\}?$/i.test(text))
    return [
      'uid must be in RFC 4122 normalized form, `xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx` with lowercase hexadecimal characters',
    ];
  return [`error validating uid: invalid UUID ${text.length === 36 ? 'format' : `length: ${text.length}`}`];
}

function validateDeviceId({ driver, pool, device, shareID }: DeviceId, path: string): FieldError[] {
  return [
    ...checkDriver(`${path}.driver`, driver),
    ...checkPool(`${path}.pool`, pool),
    ...checkText(`${path}.device`, device, dnsLabel),
    ...checkText(`${path}.shareID`, shareID, uuidComplaints),
  ];
}

function validateAllocation(
  { devices, nodeSelector }: AllocationResult,
  { spec }: ResourceClaim,
): FieldError[] {
  const references = requestChecks(spec.devices);
  return [
    ...checkList(RESULTS, devices?.results, MAX.results, (result, at) => [
      ...references.one(`${at}.request`, result.request),
      ...validateDeviceId(result, at),
      ...validateBindingConditions(result, at),
    ]),
    ...checkList('status.allocation.devices.config', devices?.config, MAX.configurations, (config, at) => [
      ...(config.source
        ? checkOneOf(`${at}.source`, config.source, ['FromClaim', 'FromClass'])
        : [field.required(`${at}.source`)]),
      ...references.all(`${at}.requests`, config.requests),
      ...validateConfiguration(config, at),
    ]),
    ...validateNodeSelector(nodeSelector, 'status.allocation.nodeSelector'),
  ];
}

function addressComplaints(text: string): string[] {
  const cidr = readCidr(text);
  if (!cidr) return ['must be a valid address in CIDR form, (e.g. 10.9.8.7/24 or 2001:db8::1/64)'];
  return formatCidr(cidr) === text ? [] : [`must be in canonical form (${quote(formatCidr(cidr))})`];
}

function validateNetworkData(data: NetworkDeviceData, path: string): FieldError[] {
  return [
    ...checkBytes(`${path}.interfaceName`, data.interfaceName, MAX.interfaceName),
    ...checkBytes(`${path}.hardwareAddress`, data.hardwareAddress, MAX.hardwareAddress),
    ...checkSet(`${path}.ips`, data.ips, MAX.ips, String, (ip, at) => checkText(at, ip, addressComplaints)),
  ];
}

function validateDevices(claim: ResourceClaim): FieldError[] {
  const allocated = allocatedIn(claim);
  return checkSet('status.devices', claim.status?.devices, Infinity, idOf, (device, at) => {
    const conditions = device.conditions ?? [];
    return [
      ...validateDeviceId(device, at),
      ...(allocated.has(keyOf(device))
        ? []
        : [field.invalid(at, idOf(device), 'must be an allocated device in the claim')]),
      ...checkList(`${at}.conditions`, conditions, MAX.conditions, () => []),
      ...validateConditions(conditions, `${at}.conditions`),
      ...(device.data == null ? [] : checkDriverData(`${at}.data`, device.data)),
      ...validateNetworkData(device.networkData ?? {}, `${at}.networkData`),
    ];
  });
}

function validateConsumers({ metadata, status = {} }: ResourceClaim, old: ResourceClaim): FieldError[] {
  const path = 'status.reservedFor';
  const { reservedFor, allocation } = status;
  const errors = checkSet(
    path,
    reservedFor,
    MAX.consumers,
    ({ uid }) => uid,
    (consumer, at) =>
      (['resource', 'name', 'uid'] as const).flatMap((name) =>
        consumer[name] ? [] : [field.required(`${at}.${name}`)],
      ),
  );
  if (reservedFor && !allocation)
    errors.push(field.forbidden(path, 'may not be specified when `allocated` is not set'));
  const known = new Set(old.status?.reservedFor?.map(({ uid }) => uid));
  if (metadata.deletionTimestamp && allocation && reservedFor?.some(({ uid }) => !known.has(uid)))
    errors.push(
      field.forbidden(
        path,
        'new entries may not be added while `deallocationRequested` or `deletionTimestamp` are set',
      ),
    );
  return errors;
}

export async function validateStatusUpdate(
  claim: ResourceClaim,
  context: UpdateContext<ResourceClaim>,
): Promise<FieldError[]> {
  const [allocation, before] = [claim, context.old].map(({ status }) => status?.allocation);
  const errors = [...validateDevices(claim), ...validateConsumers(claim, context.old)];
  if (!allocation) return errors;
  if (before) return [...errors, ...checkUnchanged('status.allocation', allocation, before)];
  const wishes = allocation.devices?.results?.map(({ adminAccess }) => adminAccess) ?? [];
  return [
    ...(await checkAdminAccess(RESULTS, wishes, context)),
    ...errors,
    ...validateAllocation(allocation, claim),
  ];
}
