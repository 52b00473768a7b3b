import { accepts, each, inSpec, only, refuses, sample, tables, updates } from '../lib/builtin.mjs';

const BALANCER = { type: 'LoadBalancer' };
const ALIAS = { type: 'ExternalName', externalName: 'db.example.com' };
const backend = { service: { name: 'web', port: { number: 80 } } };
const paths = (...rows) => ({ rules: [{ http: { paths: rows.map(([pathType, path]) => ({ pathType, path, backend })) } }] });
const entrances = [{ ip: 'x' }, { hostname: '192.0.2.1' }];

export default {
  ...refuses('Service', {
    'malformed ports': { ports: [{ name: 'a', port: 0, protocol: 'x' }, { name: 'a', port: 70000, targetPort: '-a--b' }] },
    'an affinity of no time': { sessionAffinity: 'ClientIP', sessionAffinityConfig: { clientIP: { timeoutSeconds: 0 } } },
    'clusterIPs without clusterIP': { clusterIPs: ['10.0.0.9'] },
    'two addresses of one family': { clusterIP: '10.0.0.9', clusterIPs: ['10.0.0.9', '10.0.0.8'] },
    'a second address under SingleStack': { clusterIP: '10.0.0.9', clusterIPs: ['10.0.0.9', 'fd00::1'] },
    'an address of another family than it names': { clusterIP: '10.0.0.9', ipFamilies: ['IPv6'] },
    'the broadcast address': { clusterIP: '10.0.255.255' },
    'a family that is not served': { ipFamilies: ['IPv6'] },
    'a demand for two families': { ipFamilyPolicy: 'RequireDualStack' },
    'special external addresses': { externalIPs: ['010.0.0.1', '::ffff:1.2.3.4', '0.0.0.0', 'fe80::1', 'ff02::1'] },
    'an address for an alias': { ...ALIAS, clusterIP: 'None', ipFamilies: ['IPv4'] },
    'one node port for two numbers': { type: 'NodePort', ports: [80, 81].map((port) => ({ name: `p${port}`, port, nodePort: 30001 })) },
    "a load balancer's fields without one": { allocateLoadBalancerNodePorts: true, loadBalancerSourceRanges: ['1.0.0.0/8'], healthCheckNodePort: 30001 },
    'malformed source ranges': { ...BALANCER, loadBalancerSourceRanges: [' x ', '1.1.1.1/8'] },
    'unknown traffic policies': { ...BALANCER, externalTrafficPolicy: 'x', internalTrafficPolicy: 'x', trafficDistribution: 'x' },
  }, inSpec),
  ...accepts('Service', {
    'a preference for two families': { ipFamilyPolicy: 'PreferDualStack' },
    'any family without address or selector': { clusterIP: 'None', ipFamilies: ['IPv6'] },
    'fields that a headless one ignores': { clusterIP: 'None', externalIPs: ['2001:DB8::1'], sessionAffinity: 'ClientIP' },
    'a load balancer without node ports': { ...BALANCER, allocateLoadBalancerNodePorts: false, loadBalancerIP: '010.1.1.1' },
  }, inSpec),

  ...refuses('Endpoints', {
    'an empty subset and unnamed ports': { subsets: [{}, { notReadyAddresses: [{ ip: '0.0.0.0' }], ports: [{}, { port: 1 }] }] },
  }),
  ...refuses('EndpointSlice', {
    'having no address type': { addressType: null },
    'odd addresses': { addressType: 'IPv6', endpoints: [{}, { addresses: ['1.1.1.1', '2001:DB8::1', '::1'] }] },
    'a domain of one label': { addressType: 'FQDN', endpoints: [{ addresses: ['a', '', 'a.b.'] }] },
    'a repeated hint': { endpoints: [{ addresses: ['1.1.1.1'], hints: { forZones: [{ name: 'a' }, { name: 'a' }] } }] },
  }),
  ...accepts('EndpointSlice', {
    'a bare port, and drops topology': { ports: [{}], endpoints: [{ addresses: ['1.1.1.1'], deprecatedTopology: { a: 'b' } }] },
  }),

  ...refuses('Ingress', {
    'two back ends in one': { defaultBackend: { resource: { kind: 'a', name: 'b' } } },
    'an empty service back end': { defaultBackend: { service: { name: null, port: null } } },
    'odd paths': paths(['Prefix', '/a//%2f/..'], ['ImplementationSpecific', 'a'], ['x', '/']),
    'a wildcard that is not first': { tls: [{ hosts: ['*.a', 'a.*'] }] },
  }, inSpec),
  ...refuses('IngressClass', {
    'a controller without a domain': { controller: 'a' },
    'a namespace for cluster parameters': { parameters: { kind: 'a/', name: 'b', namespace: 'a' } },
  }, inSpec),
  ...refuses('NetworkPolicy', {
    'odd ports': { ingress: [{ ports: [{ protocol: 'x' }, { port: 'a', endPort: 2 }, { endPort: 2 }] }] },
    'odd peers': { egress: [{ to: [{}, { ipBlock: { cidr: '1.0.0.1/8', except: ['x', '1.0.0.0/8'] } }] }] },
    'three policy types': { policyTypes: ['Ingress', 'Ingress', 'Egress'] },
  }, inSpec),
  ...refuses('IPAddress', {
    'a name that is not canonical': { metadata: { name: '2001:DB8::1' } },
    'an empty parent': { spec: { parentRef: { resource: null, name: null } } },
  }),
  ...refuses('ServiceCIDR', {
    'two blocks of one family': { cidrs: ['1.0.0.0/8', '2.0.0.0/8'] },
    'odd spellings': { cidrs: ['01.0.0.0/8', 'FD00::/64'] },
  }, inSpec),

  ...updates({
    'a load balancer keeps its class and its health check': {
      kind: 'Service',
      from: inSpec({ ...BALANCER, loadBalancerClass: 'a', externalTrafficPolicy: 'Local' }),
      refused: [{ loadBalancerClass: null }, { healthCheckNodePort: 1 }, { type: 'ClusterIP', externalTrafficPolicy: 'Cluster' }].map(inSpec),
      allowed: [{ healthCheckNodePort: null }].map(inSpec),
    },
    'only SingleStack gives up a family': {
      kind: 'Service',
      from: inSpec({ clusterIP: 'None' }),
      refused: [inSpec({ ipFamilies: ['IPv4'] })],
      allowed: [inSpec({ ipFamilyPolicy: 'SingleStack', ipFamilies: ['IPv4', 'IPv6'] })],
    },
    'an alias gets an address with another type': {
      kind: 'Service',
      from: inSpec(ALIAS),
      allowed: [inSpec({ type: 'ClusterIP', clusterIP: null })],
    },
  }),

  ...each({ Service: inSpec(BALANCER), Ingress: {} }, (kind) => `the ${kind} status takes addresses and hosts`, async (t, changes, kind) => {
    const { item, create } = await sample(t, kind);
    await create(changes);
    for (const ingress of [entrances, [{ ip: '2001:DB8::1', ports: [{}] }]])
      await t.mergePatch(`${item}/status`, { status: { loadBalancer: { ingress } } }, only('status'));
  }),

  ...tables({
    'an alias': { kind: 'Service', spec: ALIAS },
    Endpoints: { subsets: [{ addresses: [{ ip: '2001:db8::1' }, { ip: '192.0.2.1' }], ports: [{ name: 'a', port: 1 }, { name: 'b', port: 2 }] }] },
    IngressClass: { spec: { parameters: { apiGroup: 'g', kind: 'a', name: 'b' } } },
  }),
};
