import { field, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { Endpoint, EndpointPort } from '../../generated/definitions/io.k8s.api.discovery.v1/types.js';
import type { EndpointSlice } from '../../generated/discovery.k8s.io/v1/types.js';
import { dnsLabel, dnsSubdomain, labelValue, qualifiedName } from '../../runtime/meta/names.js';
import { checkCanonicalIp, checkProtocol, checkReachableIp, familyOf, readIp } from '../common/addresses.js';
import { checkList, checkOneOf, checkText, checkUnchanged } from '../common/checks.js';
import { shortList } from '../common/short-list.js';

const ADDRESS_TYPES = ['FQDN', 'IPv4', 'IPv6'];
const MOST = { endpoints: 1000, addresses: 100, ports: 20_000, hints: 8 };

/** Gives a check for the names of one list. */
function uniqueNames(complaints: (name: string) => string[]) {
  const seen = new Set<string>();
  return ({ name = '' }: { name?: string }, at: string): FieldError[] => {
    const repeated = seen.has(name) ? [field.duplicate(`${at}.name`, name)] : [];
    seen.add(name);
    return [...checkText(`${at}.name`, name, complaints), ...repeated];
  };
}

function checkDomain(path: string, text: string): FieldError[] {
  if (!text) return [field.required(path)];
  const name = text.replace(/\.$/, '');
  const errors = checkText(path, name, dnsSubdomain);
  if (errors.length > 0) return errors;
  if (!name.includes('.'))
    return [field.invalid(path, name, 'should be a domain with at least two segments separated by dots')];
  return name.split('.').flatMap((label) => checkText(path, label, dnsLabel));
}

function checkAddress(type: string, text: string, at: string, list: string): FieldError[] {
  if (type === 'FQDN') return checkDomain(at, text);
  if (!ADDRESS_TYPES.includes(type)) return [];
  const errors = checkCanonicalIp(at, text);
  const ip = readIp(text);
  if (errors.length > 0 || !ip) return errors;
  return [
    ...(familyOf(ip) === type ? [] : [field.invalid(list, text, `must be an ${type} address`)]),
    ...checkReachableIp(at, text),
  ];
}

function validateEndpoint(
  type: string,
  { addresses, nodeName, hostname, hints }: Endpoint,
  path: string,
): FieldError[] {
  const list = `${path}.addresses`;
  return [
    ...(addresses?.length ? [] : [field.required(list, 'must contain at least 1 address')]),
    ...checkList(list, addresses, MOST.addresses, (text, at) => checkAddress(type, text, at, list)),
    ...checkText(`${path}.nodeName`, nodeName, dnsSubdomain),
    ...checkText(`${path}.hostname`, hostname, dnsLabel),
    ...checkList(`${path}.hints.forZones`, hints?.forZones, MOST.hints, uniqueNames(labelValue)),
    ...checkList(`${path}.hints.forNodes`, hints?.forNodes, MOST.hints, uniqueNames(dnsSubdomain)),
  ];
}

function validatePorts(ports: EndpointPort[] | undefined): FieldError[] {
  const checkName = uniqueNames((name) => (name ? dnsLabel(name) : []));
  return checkList('ports', ports, MOST.ports, (port, at) => [
    ...checkName(port, at),
    ...checkProtocol(`${at}.protocol`, port.protocol),
    ...checkText(`${at}.appProtocol`, port.appProtocol, qualifiedName),
  ]);
}

function dropTopology({ endpoints }: EndpointSlice): void {
  for (const endpoint of endpoints ?? []) delete endpoint.deprecatedTopology;
}

export const prepareForCreate = dropTopology;
export const prepareForUpdate = dropTopology;

export function validate({ addressType, endpoints, ports }: EndpointSlice): FieldError[] {
  return [
    ...(addressType
      ? checkOneOf('addressType', addressType, ADDRESS_TYPES)
      : [field.required('addressType')]),
    ...checkList('endpoints', endpoints, MOST.endpoints, (endpoint, at) =>
      validateEndpoint(addressType, endpoint, at),
    ),
    ...validatePorts(ports),
  ];
}

export function validateUpdate(
  { addressType }: EndpointSlice,
  { old }: UpdateContext<EndpointSlice>,
): FieldError[] {
  return checkUnchanged('addressType', addressType, old.addressType);
}

export function warnings({ addressType }: EndpointSlice): string[] {
  return addressType === 'FQDN' ? ['spec.addressType: FQDN endpoints are deprecated'] : [];
}

export function cells({ ports, endpoints }: EndpointSlice): Cells {
  return {
    Ports: shortList(ports?.map(({ port, name }) => port ?? name ?? '*') ?? []) || '<unset>',
    Endpoints: shortList(endpoints?.flatMap(({ addresses }) => addresses) ?? []) || '<unset>',
  };
}
