// The addresses and ports that Services draw from. Every server loads this file, so it imports little.
import { addressAt, isMapped, masked, parseCidr, type Cidr } from '../../runtime/values/ip.js';

/** The numbers from `first` to `last`. */
export interface Range {
  readonly first: bigint;
  readonly last: bigint;
}

/** One block, or one of each family, each of at least eight addresses. The first is the primary one. */
export function parseClusterIpRanges(text: string): Cidr[] | undefined {
  const items = text.split(',');
  const blocks = items
    .flatMap((item) => parseCidr(item.trim()) ?? [])
    .filter(({ ip, length }) => !isMapped(ip) && ip.width - length >= 3);
  return new Set(blocks.map(({ ip }) => ip.width)).size === items.length ? blocks.map(masked) : undefined;
}

/** `30000-32767`, `30000+2767`, or one port. */
export function parseNodePortRange(text: string): Range | undefined {
  const [, start, sign, end = start] = /^(\d+)(?:([-+])(\d+))?$/.exec(text.trim()) ?? [];
  if (!start || !end) return undefined;
  const first = BigInt(start);
  const last = BigInt(end) + (sign === '+' ? first : 0n);
  return first >= 1n && first <= last && last <= 65535n ? { first, last } : undefined;
}

/** All of a block but its own address and, in IPv4, the one for broadcasts. */
export function usableAddresses(block: Cidr): Range {
  const { width } = block.ip;
  const size = 1n << BigInt(width - block.length);
  return { first: addressAt(block, 1n).bits, last: addressAt(block, size - (width === 32 ? 2n : 1n)).bits };
}
