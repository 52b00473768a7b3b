// What each type of Service has, and what an update carries over or drops because of it.
import type { ServiceSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { deepEqual } from '../../runtime/values/json.js';

type Test = (spec: ServiceSpec) => boolean;

export const hasClusterIp: Test = ({ type }) => type !== 'ExternalName';
export const isHeadless: Test = ({ clusterIP }) => clusterIP === 'None';
export const isLoadBalancer: Test = ({ type }) => type === 'LoadBalancer';
export const hasNodePorts: Test = (spec) => spec.type === 'NodePort' || isLoadBalancer(spec);
export const getsNodePortsUnasked: Test = (spec) =>
  spec.type === 'NodePort' || (isLoadBalancer(spec) && spec.allocateLoadBalancerNodePorts !== false);
export const hasHealthCheck: Test = (spec) => isLoadBalancer(spec) && spec.externalTrafficPolicy === 'Local';
export const isExposed: Test = (spec) =>
  hasNodePorts(spec) || (spec.type === 'ClusterIP' && spec.externalIPs !== undefined);

export const nodePortsOf = ({ ports = [] }: ServiceSpec): number[] =>
  ports.flatMap(({ nodePort }) => nodePort ?? []);

/** An update need not repeat what the server chose. A node port follows the name of its port. */
export function keepAllocated(spec: ServiceSpec, old: ServiceSpec): void {
  if (hasClusterIp(spec) && hasClusterIp(old)) {
    spec.clusterIP ??= old.clusterIP;
    spec.clusterIPs ??= old.clusterIPs?.slice();
  }
  if (hasHealthCheck(spec) && hasHealthCheck(old)) spec.healthCheckNodePort ??= old.healthCheckNodePort;
  if (!getsNodePortsUnasked(spec) || !getsNodePortsUnasked(old)) return;
  const asked = new Set(nodePortsOf(spec));
  const spare = old.ports?.filter(({ nodePort = 0 }) => !asked.has(nodePort));
  const byName = new Map(spare?.map(({ name, nodePort }) => [name, nodePort]));
  for (const port of spec.ports ?? []) port.nodePort ??= byName.get(port.name);
}

/** Lets a client that knows only `clusterIP` leave `clusterIPs` alone. */
export function followClusterIp(spec: ServiceSpec, old: ServiceSpec = {}): void {
  const stale = spec.clusterIP !== old.clusterIP && deepEqual(spec.clusterIPs, old.clusterIPs);
  if (stale || !spec.clusterIPs) spec.clusterIPs = spec.clusterIP ? [spec.clusterIP] : undefined;
}

const FIELDS_BY_TYPE: [Test, (keyof ServiceSpec)[]][] = [
  [hasClusterIp, ['clusterIP', 'clusterIPs']],
  [hasClusterIp, ['ipFamilies']],
  [hasClusterIp, ['ipFamilyPolicy']],
  [hasHealthCheck, ['healthCheckNodePort']],
  [isLoadBalancer, ['allocateLoadBalancerNodePorts']],
  [isLoadBalancer, ['loadBalancerClass']],
  [isExposed, ['externalTrafficPolicy']],
];

/** Drops what only the old type had. What the client has changed stays, to be refused. */
export function dropOldTypeFields(spec: ServiceSpec, old: ServiceSpec): void {
  for (const [has, names] of FIELDS_BY_TYPE) {
    const untouched = names.every((name) => deepEqual(spec[name], old[name]));
    if (has(old) && !has(spec) && untouched) for (const name of names) delete spec[name];
  }
  const held = new Set(nodePortsOf(old));
  if (hasNodePorts(old) && !hasNodePorts(spec) && nodePortsOf(spec).every((port) => held.has(port)))
    for (const port of spec.ports ?? []) delete port.nodePort;
}
