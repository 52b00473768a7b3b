import { isIPv4, isIPv6 } from 'node:net';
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
    const hex = this.bits.toString(16).padStart(this.width / 4, '0');
    if (this.width === 32) return Buffer.from(hex, 'hex').join('.');
    return new URL(`http://[${hex.replace(/.{4}(?!$)/g, '$&:')}]`).hostname.slice(1, -1);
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
    return `${this.ip.identity}/${this.length}`;
  }

  get masked(): Cidr {
    const spare = BigInt(this.ip.width - this.length);
    return new Cidr(new Ip(this.ip.width, (this.ip.bits >> spare) << spare), this.length);
  }

  contains({ width, bits }: Ip): boolean {
    return width === this.ip.width && (bits ^ this.ip.bits) >> BigInt(width - this.length) === 0n;
  }

  covers(other: Cidr): boolean {
    return other.length >= this.length && this.contains(other.ip);
  }
}

const hexOfIpv4 = (text: string) => Buffer.from(text.split('.').map(Number)).toString('hex');

function hexOfIpv6(text: string): string {
  const digits = (group: string) =>
    group.includes('.') ? hexOfIpv4(group) : group && group.padStart(4, '0');
  const [head = '', tail = ''] = text.split('::').map((half) => half.split(':').map(digits).join(''));
  return head + tail.padStart(32 - head.length, '0');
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
  if (isIPv4(text)) return new Ip(32, BigInt(`0x${hexOfIpv4(text)}`));
  if (!isIPv6(text)) return refuse(`ParseAddr(${quote(text)}): ${faultOf(text)}`);
  if (text.includes('%')) fail(`IP address ${quote(text)} with zone value is not allowed`);
  const bits = BigInt(`0x${hexOfIpv6(text)}`);
  return bits >> 32n === 0xffffn
    ? fail(`IPv4-mapped IPv6 address ${quote(text)} is not allowed`)
    : new Ip(128, bits);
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

function within(...ranges: string[]): (ip: Ip) => boolean {
  const blocks = ranges.map(parseCidr);
  return (ip) => blocks.some((block) => block.contains(ip));
}

const LOOPBACK = ['127.0.0.0/8', '::1/128'];
const LINK_LOCAL = ['169.254.0.0/16', 'fe80::/10'];
const isLinkLocalMulticast4 = within('224.0.0.0/24');
const isSpecial = within(...LOOPBACK, ...LINK_LOCAL, '224.0.0.0/4', 'ff00::/8', '255.255.255.255/32');

export const network: Library = {
  'ip(string): net.IP': scanning(parseIp),
  'isIP(string): bool': scanning((text: string) => succeeds(() => parseIp(text))),
  'ip.isCanonical(string): bool': scanning((text: string) => parseIp(text).identity === text),
  'string(net.IP): string': (ip: Ip) => ip.identity,
  '(net.IP).family(): int': (ip: Ip) => (ip.width === 32 ? 4n : 6n),
  '(net.IP).isUnspecified(): bool': (ip: Ip) => ip.bits === 0n,
  '(net.IP).isLoopback(): bool': within(...LOOPBACK),
  '(net.IP).isLinkLocalUnicast(): bool': within(...LINK_LOCAL),
  '(net.IP).isLinkLocalMulticast(): bool': (ip: Ip) =>
    isLinkLocalMulticast4(ip) || ((ip.bits >> 112n) & 0xff0fn) === 0xff02n,
  '(net.IP).isGlobalUnicast(): bool': (ip: Ip) => ip.bits !== 0n && !isSpecial(ip),

  'cidr(string): net.CIDR': scanning(parseCidr),
  'isCIDR(string): bool': scanning((text: string) => succeeds(() => parseCidr(text))),
  'string(net.CIDR): string': (cidr: Cidr) => cidr.identity,
  '(net.CIDR).ip(): net.IP': (cidr: Cidr) => cidr.ip,
  '(net.CIDR).prefixLength(): int': (cidr: Cidr) => BigInt(cidr.length),
  '(net.CIDR).masked(): net.CIDR': (cidr: Cidr) => cidr.masked,
  '(net.CIDR).containsIP(net.IP): bool': (cidr: Cidr, ip: Ip) => cidr.contains(ip),
  '(net.CIDR).containsIP(string): bool': (cidr: Cidr, text: string, meter: Meter) => {
    meter.scan(text.length);
    const ip = attempt(() => parseIp(text));
    return ip instanceof Failure ? fail(NO_OVERLOAD) : cidr.contains(ip);
  },
  '(net.CIDR).containsCIDR(net.CIDR): bool': (cidr: Cidr, other: Cidr) => cidr.covers(other),
  '(net.CIDR).containsCIDR(string): bool': (cidr: Cidr, text: string, meter: Meter) => {
    meter.scan(text.length);
    return cidr.covers(parseCidr(text));
  },
};
