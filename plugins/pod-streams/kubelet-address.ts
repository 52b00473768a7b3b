import type { Node } from '../../generated/core/v1/types.js';
import type { ProxyTarget } from '../../runtime/streams/hooks.js';
import { failure } from './kubelet-refusals.js';

export const ADDRESS_TYPES = ['Hostname', 'InternalDNS', 'InternalIP', 'ExternalDNS', 'ExternalIP'];

const DEFAULT_PORT = 10250;

/** Where a node's kubelet listens: at its first address of the first of `types` that it has. */
export function kubeletAddress(
  { status }: Node,
  types: readonly string[],
): Pick<ProxyTarget, 'host' | 'port'> {
  const addresses = status?.addresses ?? [];
  const [preferred] = types.flatMap((wanted) =>
    addresses.filter(({ type, address }) => type === wanted && address),
  );
  if (!preferred) {
    const known = addresses.map(({ type, address }) => `{${type} ${address}}`).join(' ');
    throw failure(`no preferred addresses found; known addresses: [${known}]`);
  }
  const port = status?.daemonEndpoints?.kubeletEndpoint?.Port ?? 0;
  return { host: preferred.address, port: port > 0 ? port : DEFAULT_PORT };
}
