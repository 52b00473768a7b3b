// `status.loadBalancer.ingress`, which Services and Ingresses share: the places where traffic enters.
import { field, type FieldError } from 'kindsmith/hooks';
import { dnsSubdomain } from '../../runtime/meta/names.js';
import { checkIp, ipWarnings, readIp } from './addresses.js';
import { checkEach, checkText } from './checks.js';

type Entrance = { ip?: string; hostname?: string };

const PATH = 'status.loadBalancer.ingress';

export function checkNotIp(path: string, host = ''): FieldError[] {
  return readIp(host) ? [field.invalid(path, host, 'must be a DNS name, not an IP address')] : [];
}

export function validateEntrances(
  entrances: readonly Entrance[] | undefined,
  warn: (text: string) => void,
): FieldError[] {
  const errors = checkEach(PATH, entrances, ({ ip, hostname }, at) => [
    ...checkIp(`${at}.ip`, ip),
    ...checkText(`${at}.hostname`, hostname, dnsSubdomain),
    ...checkNotIp(`${at}.hostname`, hostname),
  ]);
  if (errors.length === 0)
    entrances?.flatMap(({ ip }, index) => ipWarnings(`${PATH}[${index}]`, ip)).forEach(warn);
  return errors;
}

/** For a table: each address or host once, in order. */
export function entrancesOf(entrances: readonly Entrance[] = []): string[] {
  return [...new Set(entrances.flatMap(({ ip, hostname }) => ip ?? hostname ?? []))].sort();
}
