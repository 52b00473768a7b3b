// Where the `proxy` subresources of pods, services and nodes lead.
import { randomInt } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import type { Endpoints, Node, Pod, Service } from '../../generated/core/v1/types.js';
import { badRequest, notFound, StatusError } from '../../runtime/errors/status-error.js';
import type { ProxyContext, ProxyTarget } from '../../runtime/streams/hooks.js';
import { formatIp, isGlobalUnicast } from '../../runtime/values/ip.js';
import { quote } from '../../runtime/values/quote.js';
import { readIp } from '../common/addresses.js';

const NUMBER = /^[+-]?\d+$/;

const loadClients = () => import('../../generated/core/v1/client.js');
const unavailable = (why: string) => new StatusError('ServiceUnavailable', why);

/** Gives the address as it was understood, so that the dialer cannot read it otherwise. */
function allowed(address = ''): string {
  const ip = readIp(address);
  if (!ip || !isGlobalUnicast(ip)) throw badRequest('address not allowed');
  return formatIp(ip);
}

function portOf(text: string): number | undefined {
  if (!text) return undefined;
  const port = NUMBER.test(text) ? Number(text) : 0;
  if (port < 1 || port > 65535)
    throw badRequest(`invalid port ${quote(text)}: give a number from 1 to 65535`);
  return port;
}

/** No authority vouches for a workload's certificate, and it is shown none of this server's. */
function workload({ scheme }: ProxyContext, host: string, port: number | undefined): ProxyTarget {
  return scheme === 'https'
    ? { scheme, host, port: port ?? 443, tls: { insecure: true } }
    : { scheme: 'http', host, port: port ?? 80 };
}

export function proxyToPod({ spec, status }: Pod, context: ProxyContext): ProxyTarget {
  const host = allowed(status?.podIPs?.[0]?.ip);
  const first = spec?.containers?.flatMap(({ ports = [] }) => ports)[0]?.containerPort;
  return workload(context, host, portOf(context.port) ?? first);
}

function portNameOf({ spec }: Service, { name, port }: ProxyContext): string {
  if (!NUMBER.test(port)) return port;
  const found = spec?.ports?.find((each) => each.port === Number(port));
  if (!found) throw unavailable(`no service port ${BigInt(port)} found for service ${quote(name)}`);
  return found.name ?? '';
}

/** From a random one on, so that requests are spread. */
function readyAddresses({ subsets = [] }: Endpoints, portName: string) {
  const all = subsets.flatMap(({ addresses = [], ports }) => {
    const port = ports?.find(({ name = '' }) => name === portName)?.port;
    return port ? addresses.map((address) => ({ ...address, port })) : [];
  });
  const start = randomInt(all.length || 1);
  return [...all.slice(start), ...all.slice(0, start)];
}

/** Whoever may write Endpoints can name any address, so only one that a pod really has is used. */
export async function proxyToService(service: Service, context: ProxyContext): Promise<ProxyTarget> {
  const { client, name, scheme, port } = context;
  const portName = portNameOf(service, context);
  const { endpoints, pods } = await loadClients();
  const found = await endpoints(client).find(name);
  if (!found) throw notFound({ group: '', plural: 'services' }, name);
  if (!found.subsets?.length) throw unavailable(`no endpoints available for service ${quote(name)}`);
  for (const { ip, targetRef, port } of readyAddresses(found, portName)) {
    if (targetRef?.kind !== 'Pod' || !targetRef.namespace || !targetRef.name) continue;
    // A reference that cannot be followed, however it is spelt, spoils only its own address.
    const pod = await pods(client, targetRef.namespace)
      .find(targetRef.name)
      .catch(() => undefined);
    if (pod?.status?.podIPs?.some((each) => each.ip === ip)) return workload(context, allowed(ip), port);
  }
  const asked = scheme ? `${scheme}:${name}:${port}` : port ? `${name}:${port}` : name;
  throw unavailable(`no endpoints available for service ${quote(asked)}`);
}

/** Every address of a name must be allowed. One of them is dialled, as a second look-up might give another. */
async function resolve(host: string): Promise<string> {
  if (readIp(host) || !host) return allowed(host);
  const found = await lookup(host, { all: true }).catch(() => {
    throw badRequest(`lookup ${host}: no such host`);
  });
  const [first] = found.map(({ address }) => allowed(address));
  return allowed(first);
}

/** Only the kubelet's own port is shown this server's client certificate. */
export async function proxyToNode(node: Node, context: ProxyContext): Promise<ProxyTarget> {
  const kubelet = context.settings.kubeletOf(node);
  const host = await resolve(kubelet.host);
  const port = portOf(context.port) ?? kubelet.port;
  if (port !== kubelet.port) return workload(context, host, port);
  const servername = readIp(kubelet.host) ? undefined : kubelet.host;
  return { ...kubelet, host, tls: { ...kubelet.tls, servername } };
}
