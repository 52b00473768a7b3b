import { field, type FieldError } from 'kindsmith/hooks';
import type { Service } from '../../generated/core/v1/types.js';
import type { ServiceSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, dnsSubdomain, qualifiedName } from '../../runtime/meta/names.js';
import { validateLabels } from '../../runtime/meta/validation.js';
import {
  checkCidr,
  checkPortNumber,
  checkPortNumberOrName,
  checkProtocol,
  checkReachableIp,
  cidrWarnings,
  ipWarnings,
} from '../common/addresses.js';
import { checkEach, checkOneOf, checkText } from '../common/checks.js';
import {
  hasClusterIp,
  hasHealthCheck,
  hasNodePorts,
  isExposed,
  isHeadless,
  isLoadBalancer,
} from './service-type.js';

const SOURCE_RANGES = 'service.beta.kubernetes.io/load-balancer-source-ranges';
const TOPOLOGY_MODE = 'service.kubernetes.io/topology-mode';
const TOPOLOGY_HINTS = 'service.kubernetes.io/topology-aware-hints';
const ONLY_BALANCERS = "may only be used when `type` is 'LoadBalancer'";
const MAX_AFFINITY_SECONDS = 86_400;
const TRAFFIC_POLICIES = ['Cluster', 'Local'];

/** Gives a test of whether a value has come before. */
function repeats(): (value: string) => boolean {
  const seen = new Set<string>();
  return (value) => seen.size === seen.add(value).size;
}

function validatePorts(spec: ServiceSpec): FieldError[] {
  const { ports = [] } = spec;
  if (ports.length === 0)
    return hasClusterIp(spec) && !isHeadless(spec) ? [field.required('spec.ports')] : [];
  const [nameRepeats, portRepeats, nodePortRepeats] = [repeats(), repeats(), repeats()];
  return checkEach('spec.ports', ports, ({ name, port, protocol, targetPort, appProtocol, nodePort }, at) => {
    const errors = [
      ...(!name && ports.length > 1
        ? [field.required(`${at}.name`)]
        : checkText(`${at}.name`, name, dnsLabel)),
      ...(name && nameRepeats(name) ? [field.duplicate(`${at}.name`, name)] : []),
      ...checkPortNumber(`${at}.port`, port),
      ...checkProtocol(`${at}.protocol`, protocol),
      ...checkPortNumberOrName(`${at}.targetPort`, targetPort),
      ...checkText(`${at}.appProtocol`, appProtocol, qualifiedName),
    ];
    if (nodePort && spec.type === 'ClusterIP')
      errors.push(field.forbidden(`${at}.nodePort`, "may not be used when `type` is 'ClusterIP'"));
    if (nodePort && nodePortRepeats(`${nodePort}/${protocol}`))
      errors.push(field.duplicate(`${at}.nodePort`, nodePort));
    if (portRepeats(`${port}/${protocol}`)) errors.push(field.duplicate(at, { port, protocol }));
    return errors;
  });
}

function validateType(spec: ServiceSpec): FieldError[] {
  if (hasNodePorts(spec) && isHeadless(spec))
    return [
      field.invalid('spec.clusterIPs[0]', 'None', `may not be set to 'None' for ${spec.type} services`),
    ];
  if (hasClusterIp(spec))
    return checkOneOf('spec.type', spec.type, ['ClusterIP', 'ExternalName', 'LoadBalancer', 'NodePort']);
  const host = spec.externalName?.replace(/\.$/, '');
  return [
    ...(['clusterIPs', 'ipFamilies', 'ipFamilyPolicy'] as const)
      .filter((name) => spec[name] !== undefined)
      .map((name) => field.forbidden(`spec.${name}`, 'may not be set for ExternalName services')),
    ...(host ? checkText('spec.externalName', host, dnsSubdomain) : [field.required('spec.externalName')]),
  ];
}

function validateAffinity({ sessionAffinity, sessionAffinityConfig }: ServiceSpec): FieldError[] {
  if (sessionAffinity !== 'ClientIP')
    return checkOneOf('spec.sessionAffinity', sessionAffinity, ['ClientIP', 'None']);
  const seconds = sessionAffinityConfig?.clientIP?.timeoutSeconds ?? 0;
  if (seconds > 0 && seconds <= MAX_AFFINITY_SECONDS) return [];
  const why = `must be greater than 0 and less than ${MAX_AFFINITY_SECONDS}`;
  return [field.invalid('spec.sessionAffinityConfig.clientIP.timeoutSeconds', seconds, why)];
}

/** The annotation counts only without the field, whose path Kubernetes spells with a capital. */
function validateSourceRanges({ metadata, spec = {} }: Service): FieldError[] {
  const ranges = spec.loadBalancerSourceRanges;
  const annotation = metadata.annotations?.[SOURCE_RANGES]?.trim();
  if (!ranges && annotation === undefined) return [];
  const path = ranges ? 'spec.LoadBalancerSourceRanges' : `metadata.annotations[${SOURCE_RANGES}]`;
  const listed = !ranges && annotation ? annotation.split(',') : [];
  return [
    ...(isLoadBalancer(spec) ? [] : [field.forbidden(path, ONLY_BALANCERS)]),
    ...checkEach(path, ranges, (range, at) => checkCidr(at, range.trim())),
    ...listed.flatMap((range) => checkCidr(path, range.trim())),
  ];
}

function validateBalancing(spec: ServiceSpec): FieldError[] {
  if (isLoadBalancer(spec)) return checkText('spec.loadBalancerClass', spec.loadBalancerClass, qualifiedName);
  return (['allocateLoadBalancerNodePorts', 'loadBalancerClass'] as const)
    .filter((name) => spec[name] !== undefined)
    .map((name) => field.forbidden(`spec.${name}`, ONLY_BALANCERS));
}

function validateTraffic(spec: ServiceSpec): FieldError[] {
  const { externalTrafficPolicy: policy, healthCheckNodePort: port } = spec;
  const onlyExposed = 'may only be set for externally-accessible services';
  const onlyLocal = "may only be set when `type` is 'LoadBalancer' and `externalTrafficPolicy` is 'Local'";
  return [
    ...(policy && !isExposed(spec)
      ? [field.invalid('spec.externalTrafficPolicy', policy, onlyExposed)]
      : checkOneOf('spec.externalTrafficPolicy', policy, TRAFFIC_POLICIES)),
    ...(port && !hasHealthCheck(spec)
      ? [field.invalid('spec.healthCheckNodePort', port, onlyLocal)]
      : checkPortNumber('spec.healthCheckNodePort', port)),
    ...checkOneOf('spec.internalTrafficPolicy', spec.internalTrafficPolicy, TRAFFIC_POLICIES),
    ...checkOneOf('spec.trafficDistribution', spec.trafficDistribution, [
      'PreferClose',
      'PreferSameZone',
      'PreferSameNode',
    ]),
  ];
}

function validateTopology({ metadata: { annotations = {} } }: Service): FieldError[] {
  const { [TOPOLOGY_MODE]: mode, [TOPOLOGY_HINTS]: hints = mode } = annotations;
  if (mode === undefined || mode === hints) return [];
  const why = `must match annotations[${TOPOLOGY_HINTS}] when both are specified`;
  return [field.invalid(`metadata.annotations[${TOPOLOGY_MODE}]`, mode, why)];
}

/** All but the addresses and families, which are checked as they are settled. */
export function validateService(service: Service): FieldError[] {
  const { spec = {} } = service;
  return [
    ...validateTopology(service),
    ...validateType(spec),
    ...validatePorts(spec),
    ...validateLabels(spec.selector, 'spec.selector'),
    ...validateAffinity(spec),
    ...checkEach('spec.externalIPs', spec.externalIPs, (ip, at) => checkReachableIp(at, ip)),
    ...validateSourceRanges(service),
    ...validateBalancing(spec),
    ...validateTraffic(spec),
  ];
}

const WARNINGS: [(spec: ServiceSpec) => unknown, string][] = [
  [(spec) => isHeadless(spec) && spec.loadBalancerIP, 'spec.loadBalancerIP is ignored for headless services'],
  [(spec) => isHeadless(spec) && spec.externalIPs, 'spec.externalIPs is ignored for headless services'],
  [
    (spec) => isHeadless(spec) && spec.sessionAffinity !== 'None',
    'spec.SessionAffinity is ignored for headless services',
  ],
  [
    (spec) => hasClusterIp(spec) && !isHeadless(spec) && spec.externalIPs,
    'spec.externalIPs is deprecated and may no longer be implemented in some clusters',
  ],
  [
    (spec) => !hasClusterIp(spec) && spec.externalIPs,
    'spec.externalIPs is ignored when spec.type is "ExternalName"',
  ],
  [
    (spec) => hasClusterIp(spec) && spec.externalName,
    'spec.externalName is ignored when spec.type is not "ExternalName"',
  ],
  [
    (spec) => spec.trafficDistribution === 'PreferClose',
    'spec.trafficDistribution: "PreferClose" is deprecated; use "PreferSameZone"',
  ],
];

export function serviceWarnings({ metadata, spec = {} }: Service): string[] {
  const { clusterIPs = [], externalIPs = [], loadBalancerSourceRanges = [] } = spec;
  const hinted = metadata.annotations?.[TOPOLOGY_HINTS] !== undefined;
  return [
    ...(hinted ? [`annotation ${TOPOLOGY_HINTS} is deprecated, please use ${TOPOLOGY_MODE} instead`] : []),
    ...clusterIPs.flatMap((ip, index) => ipWarnings(`spec.clusterIPs[${index}]`, ip)),
    ...externalIPs.flatMap((ip, index) => ipWarnings(`spec.externalIPs[${index}]`, ip)),
    ...WARNINGS.filter(([applies]) => applies(spec)).map(([, text]) => text),
    ...ipWarnings('spec.loadBalancerIP', spec.loadBalancerIP),
    ...loadBalancerSourceRanges.flatMap((range, index) =>
      cidrWarnings(`spec.loadBalancerSourceRanges[${index}]`, range),
    ),
  ];
}
