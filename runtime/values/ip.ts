import { isIPv4, isIPv6 } from 'node:net';

export interface Ip {
  readonly width: 32 | 128;
  readonly bits: bigint;
}

export interface Cidr {
  readonly ip: Ip;
  /** Of the prefix. */
  readonly length: number;
}

const hexOfIpv4 = (text: string) => Buffer.from(text.split('.').map(Number)).toString('hex');

function hexOfIpv6(text: string): string {
  const digits = (group: string) =>
    group.includes('.') ? hexOfIpv4(group) : group && group.padStart(4, '0');
  const [head = '', tail = ''] = text.split('::').map((half) => half.split(':').map(digits).join(''));
  return head + tail.padStart(32 - head.length, '0');
}

/** Gives nothing for text that is no address, has a zone, or has an octet with a leading zero. */
export function parseIp(text: string): Ip | undefined {
  if (isIPv4(text)) return { width: 32, bits: BigInt(`0x${hexOfIpv4(text)}`) };
  if (isIPv6(text) && !text.includes('%')) return { width: 128, bits: BigInt(`0x${hexOfIpv6(text)}`) };
  return undefined;
}

/** Bits beyond the prefix are kept. */
export function parseCidr(text: string): Cidr | undefined {
  const [, address = '', length] = /^([^/]+)\/(0|[1-9]\d*)$/.exec(text) ?? [];
  const ip = parseIp(address);
  return ip && Number(length) <= ip.width ? { ip, length: Number(length) } : undefined;
}

/** The canonical spelling, as RFC 5952 has it. */
export function formatIp({ width, bits }: Ip): string {
  const hex = bits.toString(16).padStart(width / 4, '0');
  if (width === 32) return Buffer.from(hex, 'hex').join('.');
  return new URL(`http://[${hex.replace(/.{4}(?!$)/g, '$&:')}]`).hostname.slice(1, -1);
}

export const formatCidr = ({ ip, length }: Cidr): string => `${formatIp(ip)}/${length}`;

/** Whether it is an IPv4 address in IPv6's form, such as `::ffff:10.0.0.1`. */
export const isMapped = ({ bits }: Ip): boolean => bits >> 32n === 0xffffn;

/** The address at an offset from the start of a block. */
export function addressAt({ ip: { width, bits }, length }: Cidr, offset: bigint): Ip {
  const spare = BigInt(width - length);
  return { width, bits: ((bits >> spare) << spare) + offset };
}

export const masked = (cidr: Cidr): Cidr => ({ ip: addressAt(cidr, 0n), length: cidr.length });

export function contains({ ip, length }: Cidr, { width, bits }: Ip): boolean {
  return width === ip.width && (bits ^ ip.bits) >> BigInt(width - length) === 0n;
}

function within(...ranges: string[]): (ip: Ip) => boolean {
  const blocks = ranges.flatMap((range) => parseCidr(range) ?? []);
  return (ip) => blocks.some((block) => contains(block, ip));
}

export const isLoopback = within('127.0.0.0/8', '::1/128');
export const isLinkLocalUnicast = within('169.254.0.0/16', 'fe80::/10');
const isToMany = within('224.0.0.0/4', 'ff00::/8', '255.255.255.255/32');

export function isLinkLocalMulticast({ width, bits }: Ip): boolean {
  return width === 32 ? bits >> 8n === 0xe00000n : ((bits >> 112n) & 0xff0fn) === 0xff02n;
}

export function isGlobalUnicast(ip: Ip): boolean {
  return ip.bits !== 0n && !isLoopback(ip) && !isLinkLocalUnicast(ip) && !isToMany(ip);
}
