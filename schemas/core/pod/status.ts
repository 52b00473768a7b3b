// Writes to the `status` of a pod.
import { field, type FieldError } from 'kindsmith/hooks';
import type { PodSpec, PodStatus } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, dnsSubdomain, qualifiedName } from '../../../runtime/meta/names.js';
import { checkIp, ipWarnings } from '../../common/addresses.js';
import { checkEach, checkText, checkUnchanged } from '../../common/checks.js';
import { checkOnePerFamily, reconcileFirst } from '../../common/dual-stack.js';
import { roundResources } from '../resource-names.js';
import { STATUS_LISTS, validateContainerStatuses } from './container-status.js';
import { lastingContainersOf } from './resources.js';

const ADDRESS_LISTS = ['podIPs', 'hostIPs'] as const;

const addressesIn = (list: PodStatus['podIPs']) => list?.map(({ ip }) => ip);
const containerStatusesOf = (status: PodStatus) => STATUS_LISTS.flatMap((list) => status[list] ?? []);

export function defaultStatus(status: PodStatus): void {
  const addresses = reconcileFirst(status.podIP, addressesIn(status.podIPs));
  if (addresses) Object.assign(status, { podIP: addresses[0], podIPs: addresses.map((ip) => ({ ip })) });
  for (const { allocatedResources, resources } of [status, ...containerStatusesOf(status)])
    [allocatedResources, resources?.requests, resources?.limits].forEach(roundResources);
}

/** Keeps what an older client would clear without knowing, and drops the fields of features that are off. */
export function prepareStatus(status: PodStatus, old: PodStatus): void {
  status.qosClass ??= old.qosClass;
  status.observedGeneration ??= old.observedGeneration;
  const observed = new Map(old.conditions?.map(({ type, observedGeneration }) => [type, observedGeneration]));
  for (const condition of status.conditions ?? [])
    condition.observedGeneration ??= observed.get(condition.type);
  delete status.nodeAllocatableResourceClaimStatuses;
  for (const { volumeMounts = [] } of containerStatusesOf(status))
    for (const mount of volumeMounts) delete mount.volumeStatus;
}

function checkGeneration(
  path: string,
  { observedGeneration: value = 0 }: Pick<PodStatus, 'observedGeneration'>,
) {
  return value < 0
    ? [field.invalid(`${path}.observedGeneration`, value, 'must be a non-negative integer')]
    : [];
}

function validateAddresses(status: PodStatus): FieldError[] {
  const errors = ADDRESS_LISTS.flatMap((list) => {
    const addresses = addressesIn(status[list]) ?? [];
    return [
      ...checkEach(`status.${list}`, addresses, (ip, at) => checkIp(at, ip)),
      ...checkOnePerFamily(`status.${list}`, addresses, 'IP'),
    ];
  });
  const [first] = status.hostIPs ?? [];
  if (first && first.ip !== (status.hostIP ?? ''))
    errors.push(field.invalid('status.hostIPs[0].ip', first.ip, 'must be equal to `hostIP`'));
  return errors;
}

function validateNomination({ nominatedNodeName: name }: PodStatus, old: PodStatus, { nodeName }: PodSpec) {
  const path = 'status.nominatedNodeName';
  if (!name || name === old.nominatedNodeName) return [];
  const errors = checkText(path, name, dnsSubdomain);
  return nodeName
    ? [...errors, field.forbidden(path, 'may not be set on pods that are already bound to a node')]
    : errors;
}

function validateClaims({ resourceClaimStatuses }: PodStatus, { resourceClaims }: PodSpec): FieldError[] {
  const [declared, seen] = [new Set(resourceClaims?.map(({ name }) => name)), new Set<string>()];
  return checkEach(
    'status.resourceClaimStatuses',
    resourceClaimStatuses,
    ({ name, resourceClaimName }, at) => {
      const errors = checkText(`${at}.resourceClaimName`, resourceClaimName, dnsSubdomain);
      if (!declared.has(name))
        errors.push(
          field.invalid(`${at}.name`, name, 'must match the name of an entry in `spec.resourceClaims`'),
        );
      if (seen.has(name)) errors.push(field.duplicate(`${at}.name`, name));
      seen.add(name);
      return errors;
    },
  );
}

function validateExtendedClaim(
  { extendedResourceClaimStatus: claim }: PodStatus,
  spec: PodSpec,
): FieldError[] {
  if (!claim) return [];
  const path = 'status.extendedResourceClaimStatus';
  const containers = new Set(lastingContainersOf(spec).map(({ name }) => name));
  const [resources, requests] = [new Set<string>(), new Set<string>()];
  const errors = checkEach(`${path}.requestMappings`, claim.requestMappings, (mapping, at) => {
    const { containerName, resourceName, requestName } = mapping;
    const found = checkText(`${path}.requestName`, requestName, dnsLabel);
    if (!containers.has(containerName)) {
      const why = 'must match the name of an entry in spec.initContainers.name or spec.containers.name';
      found.push(field.invalid(`${at}.containerName`, containerName, why));
    }
    const [resource, request] = [`${containerName} ${resourceName}`, `${containerName} ${requestName}`];
    const repeated = (...keys: (keyof typeof mapping)[]) =>
      keys.map((key) => field.duplicate(`${at}.${key}`, mapping[key]));
    if (resources.has(resource)) found.push(...repeated('containerName', 'resourceName'));
    if (requests.has(request)) found.push(...repeated('containerName', 'requestName'));
    resources.add(resource);
    requests.add(request);
    return found;
  });
  if (!claim.requestMappings?.length)
    errors.push(field.required(`${path}.requestMappings`, 'at least one request mapping is required'));
  const at = `${path}.resourceClaimName`;
  return errors.concat(
    claim.resourceClaimName ? checkText(at, claim.resourceClaimName, dnsSubdomain) : field.required(at),
  );
}

export function validateStatus(status: PodStatus, old: PodStatus, spec: PodSpec): FieldError[] {
  return [
    ...checkEach('status.conditions', status.conditions, (condition, at) => [
      ...checkText(`${at}.Type`, condition.type, qualifiedName),
      ...checkGeneration(at, condition),
    ]),
    ...validateNomination(status, old, spec),
    ...checkGeneration('status', status),
    ...checkUnchanged('status.qosClass', status.qosClass, old.qosClass),
    ...validateContainerStatuses(status, old, spec),
    ...validateClaims(status, spec),
    ...validateExtendedClaim(status, spec),
    ...validateAddresses(status),
  ];
}

export function statusWarnings(status: PodStatus): string[] {
  return ADDRESS_LISTS.flatMap((list) =>
    (status[list] ?? []).flatMap(({ ip }, index) => ipWarnings(`status.${list}[${index}].ip`, ip)),
  );
}
