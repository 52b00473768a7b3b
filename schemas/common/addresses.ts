// IP addresses, CIDR blocks and ports, in the words of Kubernetes' own kinds. Each check passes a value that is absent.
import { field, type FieldError } from 'kindsmith/hooks';
import {
  formatCidr,
  formatIp,
  isLinkLocalMulticast,
  isLinkLocalUnicast,
  isLoopback,
  isMapped,
  masked,
  parseCidr,
  parseIp,
  type Cidr,
  type Ip,
} from '../../runtime/values/ip.js';
import { quote } from '../../runtime/values/quote.js';
import { checkBetween, checkOneOf, checkText } from './checks.js';

export type IpFamily = 'IPv4' | 'IPv6';

const NOT_IP = 'must be a valid IP address, (e.g. 10.9.8.7 or 2001:db8::ffff)';
const NOT_CIDR = 'must be a valid CIDR value, (e.g. 10.9.8.0/24 or 2001:db8::/64)';

const withoutLeadingZeros = (text: string) => text.replace(/(^|[.:/])0+(?=[\da-f])/gi, '$1');
const unmapped = (ip: Ip): Ip => (isMapped(ip) ? { width: 32, bits: ip.bits & 0xffffffffn } : ip);

/** Also reads what Kubernetes once allowed: leading zeros, and IPv4 in IPv6's form. */
export function readIp(text: string): Ip | undefined {
  const ip = parseIp(withoutLeadingZeros(text));
  return ip && unmapped(ip);
}

/** As lenient as `readIp`. Bits beyond the prefix are kept. */
export function readCidr(text: string): Cidr | undefined {
  const cidr = parseCidr(withoutLeadingZeros(text));
  return cidr && isMapped(cidr.ip) && cidr.length >= 96
    ? { ip: unmapped(cidr.ip), length: cidr.length - 96 }
    : cidr;
}

export const familyOf = ({ width }: Ip): IpFamily => (width === 32 ? 'IPv4' : 'IPv6');

function ipComplaints(text: string): string[] {
  if (!readIp(text)) return [NOT_IP];
  const ip = parseIp(text);
  if (!ip) return ['must not have leading 0s'];
  return isMapped(ip) ? ['must not be an IPv4-mapped IPv6 address'] : [];
}

function cidrComplaints(text: string): string[] {
  if (!readCidr(text)) return [NOT_CIDR];
  const cidr = parseCidr(text);
  if (!cidr) return ['must not have leading 0s in IP or prefix length'];
  if (isMapped(cidr.ip)) return ['must not have an IPv4-mapped IPv6 address'];
  return masked(cidr).ip.bits === cidr.ip.bits ? [] : ['must not have bits set beyond the prefix length'];
}

/** For most fields: any spelling that is not ambiguous. */
export const checkIp = (path: string, text: string | undefined): FieldError[] =>
  checkText(path, text, ipComplaints);
export const checkCidr = (path: string, text: string | undefined): FieldError[] =>
  checkText(path, text, cidrComplaints);

function checkSpelling(path: string, text: string, errors: FieldError[], canonical: string | undefined) {
  if (errors.length > 0 || canonical === undefined || canonical === text) return errors;
  return [field.invalid(path, text, `must be in canonical form (${quote(canonical)})`)];
}

/** For newer fields, which allow one spelling. */
export function checkCanonicalIp(path: string, text: string): FieldError[] {
  const ip = parseIp(text);
  return checkSpelling(path, text, checkIp(path, text), ip && formatIp(ip));
}

export function checkCanonicalCidr(path: string, text: string): FieldError[] {
  const cidr = parseCidr(text);
  return checkSpelling(path, text, checkCidr(path, text), cidr && formatCidr(cidr));
}

const SPECIAL: [(ip: Ip) => boolean, string][] = [
  [isLoopback, 'loopback range (127.0.0.0/8, ::1/128)'],
  [isLinkLocalUnicast, 'link-local range (169.254.0.0/16, fe80::/10)'],
  [isLinkLocalMulticast, 'link-local multicast range (224.0.0.0/24, ff02::/10)'],
];

/** An address that another machine can send traffic to. */
export function checkReachableIp(path: string, text: string): FieldError[] {
  const errors = checkIp(path, text);
  const ip = parseIp(text);
  if (errors.length > 0 || !ip) return errors;
  if (ip.bits === 0n) return [field.invalid(path, text, `may not be unspecified (${text})`)];
  return SPECIAL.filter(([holds]) => holds(ip)).map(([, range]) =>
    field.invalid(path, text, `may not be in the ${range}`),
  );
}

/** Of an address that can be read, but should be spelt otherwise. */
export function ipWarnings(path: string, text = ''): string[] {
  const ip = readIp(text);
  if (!ip || formatIp(ip) === text) return [];
  const [given, better] = [quote(text), quote(formatIp(ip))];
  return ipComplaints(text).length > 0
    ? [`${path}: non-standard IP address ${given} is invalid: use ${better}`]
    : [`${path}: IPv6 address ${given} should be in RFC 5952 canonical format (${better})`];
}

/** Of a valid block that should be spelt otherwise. */
export function cidrWarnings(path: string, text = ''): string[] {
  const cidr = parseCidr(text);
  if (!cidr || formatCidr(cidr) === text) return [];
  return [
    `${path}: IPv6 CIDR value ${quote(text)} should be in RFC 5952 canonical format (${quote(formatCidr(cidr))})`,
  ];
}

const PORT_NAME_FAULTS: [RegExp, string][] = [
  [/^.{16}/s, 'must be no more than 15 characters'],
  [/^$|[^-a-z0-9]/, 'must contain only alpha-numeric characters (a-z, 0-9), and hyphens (-)'],
  [/^[^a-z]*$/, 'must contain at least one letter (a-z)'],
  [/--/, 'must not contain consecutive hyphens'],
  [/^-|-$/, 'must not begin or end with a hyphen'],
];

export function checkPortName(path: string, name: string | undefined): FieldError[] {
  return checkText(path, name, (text) =>
    PORT_NAME_FAULTS.filter(([fault]) => fault.test(text)).map(([, why]) => why),
  );
}

export function checkPortNumber(path: string, port: number | bigint | undefined): FieldError[] {
  return checkBetween(path, port, 1, 65535);
}

export function checkPortNumberOrName(
  path: string,
  port: number | bigint | string | undefined,
): FieldError[] {
  return typeof port === 'string' ? checkPortName(path, port) : checkPortNumber(path, port);
}

export function checkProtocol(path: string, protocol: string | undefined): FieldError[] {
  return checkOneOf(path, protocol, ['SCTP', 'TCP', 'UDP']);
}
