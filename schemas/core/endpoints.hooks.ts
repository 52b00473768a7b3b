import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { Endpoints } from '../../generated/core/v1/types.js';
import type {
  EndpointAddress,
  EndpointSubset,
} from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, dnsSubdomain, qualifiedName } from '../../runtime/meta/names.js';
import { checkPortNumber, checkProtocol, checkReachableIp, ipWarnings, readIp } from '../common/addresses.js';
import { checkEach, checkText } from '../common/checks.js';
import { shortList } from '../common/short-list.js';

const ADDRESS_LISTS = ['addresses', 'notReadyAddresses'] as const;

function validateAddress({ ip, hostname, nodeName }: EndpointAddress, at: string): FieldError[] {
  return [
    ...checkReachableIp(`${at}.ip`, ip),
    ...checkText(`${at}.hostname`, hostname, dnsLabel),
    ...checkText(`${at}.nodeName`, nodeName, dnsSubdomain),
    ...(readIp(ip) ? [] : [field.invalid(`${at}.ip`, ip, 'must be a valid IP address')]),
  ];
}

function validateSubset(subset: EndpointSubset, path: string): FieldError[] {
  const { ports = [] } = subset;
  const empty = ADDRESS_LISTS.every((list) => !subset[list]);
  return [
    ...(empty ? [field.required(path, 'must specify `addresses` or `notReadyAddresses`')] : []),
    ...ADDRESS_LISTS.flatMap((list) => checkEach(`${path}.${list}`, subset[list], validateAddress)),
    ...checkEach(`${path}.ports`, ports, ({ name, port, protocol, appProtocol }, at) => [
      ...(!name && ports.length > 1
        ? [field.required(`${at}.name`)]
        : checkText(`${at}.name`, name, dnsLabel)),
      ...checkPortNumber(`${at}.port`, port),
      ...checkProtocol(`${at}.protocol`, protocol),
      ...checkText(`${at}.appProtocol`, appProtocol, qualifiedName),
    ]),
  ];
}

export function validate({ subsets }: Endpoints): FieldError[] {
  return checkEach('subsets', subsets, validateSubset);
}

export function warnings({ subsets = [] }: Endpoints): string[] {
  return subsets.flatMap((subset, i) =>
    ADDRESS_LISTS.flatMap((list) =>
      (subset[list] ?? []).flatMap(({ ip }, j) => ipWarnings(`subsets[${i}].${list}[${j}].ip`, ip)),
    ),
  );
}

/** There is one for each address and port, which can be millions, so only the first few are spelt out. */
function someTargets({ addresses = [], ports }: EndpointSubset): string[] {
  const ips = addresses.slice(0, 4).map(({ ip }) => ip);
  return (
    ports
      ?.slice(0, 4)
      .flatMap(({ port }) => ips.map((ip) => `${ip.includes(':') ? `[${ip}]` : ip}:${port}`)) ?? ips
  );
}

export function cells({ subsets }: Endpoints): Cells {
  if (!subsets) return { Endpoints: '<none>' };
  const total = subsets.reduce(
    (sum, { addresses = [], ports }) => sum + addresses.length * (ports?.length ?? 1),
    0,
  );
  return { Endpoints: shortList(subsets.flatMap(someTargets), total) };
}
