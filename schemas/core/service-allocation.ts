// Chooses a Service's addresses and node ports. They become its own only in storage, as claims.
import { field, StatusError, type Context, type FieldError } from 'kindsmith/hooks';
import type { Service } from '../../generated/core/v1/types.js';
import type { ServiceSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { formatCidr, formatIp, type Cidr } from '../../runtime/values/ip.js';
import { familyOf, readIp } from '../common/addresses.js';
import { freeNumber } from './free-number.js';
import { usableAddresses, type Range } from './service-ranges.js';
import {
  getsNodePortsUnasked,
  hasClusterIp,
  hasHealthCheck,
  hasNodePorts,
  isHeadless,
  nodePortsOf,
} from './service-type.js';

const ADDRESS_BAND = { share: 16n, most: 256n };
const PORT_BAND = { share: 32n, most: 128n };

const includes = ({ first, last }: Range, value: bigint | number) => value >= first && value <= last;
const failure = (why: string) =>
  new StatusError('InternalError', `Internal error occurred: ${why}`, { causes: [{ message: why }] });

/** A canonical address, or the digits of a port. */
export function claimsOf(spec: ServiceSpec): string[] {
  const addresses = spec.clusterIPs?.flatMap((text) => readIp(text) ?? []) ?? [];
  const ports = hasNodePorts(spec) ? [...nodePortsOf(spec), spec.healthCheckNodePort ?? []].flat() : [];
  return [...addresses.map(formatIp), ...ports.map(String)];
}

/** What a Service holds already counts as free for it. */
async function isUnclaimed(
  { holderOf, old, namespace, name }: Context<Service>,
  claim: string,
): Promise<boolean> {
  const holder = await holderOf(claim);
  return !holder || (old !== undefined && holder.namespace === namespace && holder.name === name);
}

/** The addresses of one block, as one Service sees them. */
function addressPool(block: Cidr, { metadata }: Service, context: Context<Service>) {
  const range = usableAddresses(block);
  const textOf = (bits: bigint) => formatIp({ width: block.ip.width, bits });
  const isOwnService = metadata.namespace === 'default' && metadata.name === 'kubernetes';
  const isReserved = (bits: bigint) =>
    bits === range.first && block === context.settings.serviceClusterIpRange[0] && !isOwnService;
  const isFree = async (bits: bigint) => !isReserved(bits) && isUnclaimed(context, textOf(bits));
  return {
    async pick(): Promise<string> {
      const bits = await freeNumber(range, ADDRESS_BAND, isFree);
      if (bits === undefined) throw failure('failed to allocate a serviceIP: range is full');
      return textOf(bits);
    },
    async objection(text: string): Promise<string | undefined> {
      const bits = readIp(text)?.bits ?? 0n;
      if (includes(range, bits)) return (await isFree(bits)) ? undefined : 'provided IP is already allocated';
      return context.dryRun
        ? `the provided IP (${text}) is not in the valid range. The range of valid IPs is ${formatCidr(block)}`
        : 'the provided network does not match the current range';
    },
  };
}

/** The families must be settled. An address that the Service had stays, even outside today's ranges. */
export async function allocateAddresses(service: Service, context: Context<Service>): Promise<FieldError[]> {
  const { spec = {} } = service;
  const old = context.old?.spec ?? {};
  if (!hasClusterIp(spec) || isHeadless(spec) || isHeadless(old)) return [];
  const addresses = (spec.clusterIPs ??= []);
  for (const [index, family] of (spec.ipFamilies ?? []).entries()) {
    const block = context.settings.serviceClusterIpRange.find(({ ip }) => familyOf(ip) === family);
    if (!block || old.clusterIPs?.[index]) continue;
    const pool = addressPool(block, service, context);
    const asked = addresses[index];
    const why = asked && (await pool.objection(asked));
    if (why) return [field.invalid('spec.clusterIPs', addresses, `failed to allocate IP ${asked}: ${why}`)];
    addresses[index] ??= await pool.pick();
  }
  spec.clusterIP = addresses[0];
  return [];
}

/** The node ports, as one Service sees them. It remembers those that it has granted. */
function portPool(spec: ServiceSpec, context: Context<Service>) {
  const range = context.settings.serviceNodePortRange;
  const old = context.old?.spec ?? {};
  const asked = new Set([...nodePortsOf(spec), spec.healthCheckNodePort]);
  const granted = new Set([old.healthCheckNodePort]);
  const isFree = async (port: number) => !granted.has(port) && isUnclaimed(context, String(port));
  return {
    async pick(purpose: string): Promise<number> {
      const port = await freeNumber(
        range,
        PORT_BAND,
        async (each) => !asked.has(Number(each)) && isFree(Number(each)),
      );
      if (port === undefined) throw failure(`failed to allocate a ${purpose}: range is full`);
      granted.add(Number(port));
      return Number(port);
    },
    /** Resolves with the reason if it cannot. As in Kubernetes, a dry run does not look at the range. */
    async grant(port: number): Promise<string | undefined> {
      if (!includes(range, port) && !context.dryRun)
        return `provided port is not in the valid range. The range of valid ports is ${range.first}-${range.last}`;
      if (!(await isFree(port))) return 'provided port is already allocated';
      granted.add(port);
      return undefined;
    },
  };
}

/** In a new Service, ports of one number share a node port, and no others may. */
export async function allocateNodePorts(
  { spec = {} }: Service,
  context: Context<Service>,
): Promise<FieldError[]> {
  if (!hasNodePorts(spec)) return [];
  const { ports = [] } = spec;
  const old = context.old?.spec;
  const pool = portPool(spec, context);
  const shared = new Map(
    ports
      .filter(({ nodePort }) => nodePort)
      .reverse()
      .map(({ port, nodePort }) => [port, nodePort]),
  );
  const settled = new Set(old && hasNodePorts(old) ? nodePortsOf(old).map(String) : []);
  for (const [index, port] of ports.entries()) {
    if (!port.nodePort && !getsNodePortsUnasked(spec)) continue;
    if (!old) port.nodePort ??= shared.get(port.port);
    const { nodePort } = port;
    const use = () => (old ? `${port.nodePort}` : `${port.port}:${port.nodePort}`);
    if (!nodePort) shared.set(port.port, (port.nodePort = await pool.pick('nodePort')));
    const why = nodePort && !settled.has(use()) && (await pool.grant(nodePort));
    if (why) return [field.invalid(`spec.ports[${index}].nodePort`, nodePort, why)];
    settled.add(use());
  }
  if (hasHealthCheck(spec) && !old?.healthCheckNodePort) {
    const asked = spec.healthCheckNodePort;
    const why = asked && (await pool.grant(asked));
    if (why) throw failure(`failed to allocate requested HealthCheck NodePort ${asked}: ${why}`);
    spec.healthCheckNodePort ??= await pool.pick('HealthCheck NodePort 0');
  }
  return [];
}
