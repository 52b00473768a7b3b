import { isIPv6 } from 'node:net';
import * as net from '../../values/ip.js';
import { quote } from '../../values/quote.js';
import type { Library } from '../environment.js';
import { attempt, fail, Failure, NO_OVERLOAD, succeeds } from '../errors.js';
import type { Meter } from '../meter.js';
import { Atom } from '../values.js';
import { scanning } from './conversions.js';

class Ip extends Atom {
  constructor(
    readonly width: 32 | 128,
    readonly bits: bigint,
  ) {
    super();
  }
  get typeName() {
    return 'net.IP';
  }

  /** The canonical spelling. */
  get identity(): string {
    return net.formatIp(this);
  }
}

class Cidr extends Atom {
  constructor(
    readonly ip: Ip,
    readonly length: number,
  ) {
    super();
  }
  get typeName() {
    return 'net.CIDR';
  }
  get identity() {
    return net.formatCidr(this);
  }

  get masked(): Cidr {
    return new Cidr(new Ip(this.ip.width, net.masked(this).ip.bits), this.length);
  }

  covers(other: Cidr): boolean {
    return other.length >= this.length && net.contains(this, other.ip);
  }
}

function faultOf(text: string): string {
  if (!/^[^:]*\./.test(text)) return 'unable to parse IP';
  const fields = text.split('.');
  for (const [index, field] of fields.slice(0, 4).entries()) {
    const digits = /^\d*/.exec(field)?.[0] ?? '';
    const rest = fields.slice(index).join('.');
    if (/^0\d/.test(digits)) return 'IPv4 field has octet with leading zero';
    if (Number(digits) > 255) return 'IPv4 field has value >255';
    if (digits !== field) return `unexpected character (at ${quote(rest.slice(digits.length))})`;
    if (!field) return `IPv4 field must have at least one digit (at ${quote(rest || '.')})`;
  }
  return `IPv4 address too ${fields.length < 4 ? 'short' : 'long'}`;
}

function readIp(text: string, refuse: (why: string) => never): Ip {
  const ip = net.parseIp(text);
  if (!ip && isIPv6(text)) fail(`IP address ${quote(text)} with zone value is not allowed`);
  if (!ip) return refuse(`ParseAddr(${quote(text)}): ${faultOf(text)}`);
  return net.isMapped(ip)
    ? fail(`IPv4-mapped IPv6 address ${quote(text)} is not allowed`)
    : new Ip(ip.width, ip.bits);
}

function parseIp(text: string): Ip {
  return readIp(text, (why) =>
    fail(`IP Address ${quote(text)} parse error during conversion from string: ${why}`),
  );
}

function parseCidr(text: string): Cidr {
  const start = 'network address parse error during conversion from string: '.repeat(2);
  const refuse = (why: string) => fail(`${start}netip.ParsePrefix(${quote(text)}): ${why}`);
  const slash = text.lastIndexOf('/');
  if (slash < 0) refuse("no '/'");
  const [ip, length] = [readIp(text.slice(0, slash), refuse), text.slice(slash + 1)];
  if (!/^(?:0|[1-9]\d*)$/.test(length)) refuse(`bad bits after slash: ${quote(length)}`);
  return Number(length) > ip.width ? refuse('prefix length out of range') : new Cidr(ip, Number(length));
}

export const network: Library = {
  'ip(string): net.IP': scanning(parseIp),
  'isIP(string): bool': scanning((text: string) => succeeds(() => parseIp(text))),
  'ip.isCanonical(string): bool': scanning((text: string) => parseIp(text).identity === text),
  'string(net.IP): string': (ip: Ip) => ip.identity,
  '(net.IP).family(): int': (ip: Ip) => (ip.width === 32 ? 4n : 6n),
  '(net.IP).isUnspecified(): bool': (ip: Ip) => ip.bits === 0n,
  '(net.IP).isLoopback(): bool': net.isLoopback,
  '(net.IP).isLinkLocalUnicast(): bool': net.isLinkLocalUnicast,
  '(net.IP).isLinkLocalMulticast(): bool': net.isLinkLocalMulticast,
  '(net.IP).isGlobalUnicast(): bool': net.isGlobalUnicast,

  'cidr(string): net.CIDR': scanning(parseCidr),
  'isCIDR(string): bool': scanning((text: string) => succeeds(() => parseCidr(text))),
  'string(net.CIDR): string': (cidr: Cidr) => cidr.identity,
  '(net.CIDR).ip(): net.IP': (cidr: Cidr) => cidr.ip,
  '(net.CIDR).prefixLength(): int': (cidr: Cidr) => BigInt(cidr.length),
  '(net.CIDR).masked(): net.CIDR': (cidr: Cidr) => cidr.masked,
  '(net.CIDR).containsIP(net.IP): bool': (cidr: Cidr, ip: Ip) => net.contains(cidr, ip),
  '(net.CIDR).containsIP(string): bool': (cidr: Cidr, text: string, meter: Meter) => {
    meter.scan(text.length);
    const ip = attempt(() => parseIp(text));
    return ip instanceof Failure ? fail(NO_OVERLOAD) : net.contains(cidr, ip);
  },
  '(net.CIDR).containsCIDR(net.CIDR): bool': (cidr: Cidr, other: Cidr) => cidr.covers(other),
  '(net.CIDR).containsCIDR(string): bool': (cidr: Cidr, text: string, meter: Meter) => {
    meter.scan(text.length);
    return cidr.covers(parseCidr(text));
  },
};
