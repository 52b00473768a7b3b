// The addresses and names by which others reach this server.
import { networkInterfaces } from 'node:os';
import { addressAt, formatIp, isGlobalUnicast, parseIp } from '../../runtime/values/ip.js';
import type { ServerConfig } from '../options.js';

const SERVICE_NAMES = ['kubernetes', 'kubernetes.default', 'kubernetes.default.svc'];

function isReachable(address: string): boolean {
  const ip = parseIp(address);
  return ip !== undefined && isGlobalUnicast(ip);
}

/** By default the address that it is bound to, or if that is every address, the host's first of the Services' family. */
export function advertisedAddress(config: ServerConfig): string {
  const given = config.advertiseAddress ?? config.bindAddress;
  const ip = parseIp(given);
  if (ip?.bits !== 0n) return ip ? formatIp(ip) : given;
  const width = config.serviceClusterIpRange[0]?.ip.width;
  const own = Object.values(networkInterfaces()).flatMap((list) => list?.map(({ address }) => address) ?? []);
  return own.find((address) => isReachable(address) && parseIp(address)?.width === width) ?? '127.0.0.1';
}

/** What the server's own certificate must be valid for, beside loopback. */
export function advertisedHosts(config: ServerConfig): string[] {
  const address = advertisedAddress(config);
  const hosts = [address, ...(config.externalHostname ? [config.externalHostname] : [])];
  const [services] = config.serviceClusterIpRange;
  if (!services || !config.kubernetes || !isReachable(address)) return hosts;
  return [...hosts, formatIp(addressAt(services, 1n)), ...SERVICE_NAMES];
}
