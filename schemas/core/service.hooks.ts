import { field, type Cells, type Context, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { Service } from '../../generated/core/v1/types.js';
import { invalid } from '../../runtime/errors/status-error.js';
import { familyOf } from '../common/addresses.js';
import { labelsCell, orNone } from '../common/cells.js';
import { checkEach, checkOneOf } from '../common/checks.js';
import { entrancesOf, validateEntrances } from '../common/load-balancer.js';
import { allocateAddresses, allocateNodePorts, claimsOf } from './service-allocation.js';
import { settleFamilies, validateFamiliesUpdate } from './service-families.js';
import {
  dropOldTypeFields,
  followClusterIp,
  hasClusterIp,
  hasHealthCheck,
  isExposed,
  isLoadBalancer,
  keepAllocated,
} from './service-type.js';
import { serviceWarnings, validateService } from './service-validation.js';

const AFFINITY_SECONDS = 10_800;
const ENTRANCES = 'status.loadBalancer.ingress';

export function defaults({ spec = {}, status }: Service): void {
  for (const port of spec.ports ?? []) port.targetPort ||= port.port;
  if (spec.sessionAffinity === 'None') delete spec.sessionAffinityConfig;
  if (spec.sessionAffinity === 'ClientIP')
    spec.sessionAffinityConfig = {
      clientIP: { timeoutSeconds: spec.sessionAffinityConfig?.clientIP?.timeoutSeconds ?? AFFINITY_SECONDS },
    };
  if (isExposed(spec)) spec.externalTrafficPolicy ??= 'Cluster';
  if (hasClusterIp(spec)) spec.internalTrafficPolicy ??= 'Cluster';
  if (!isLoadBalancer(spec)) return;
  spec.allocateLoadBalancerNodePorts ??= true;
  for (const entrance of status?.loadBalancer?.ingress ?? []) if (entrance.ip) entrance.ipMode ??= 'VIP';
}

/** Each step needs the one before, so the first refusal is the whole answer. */
async function allocate(service: Service, context: Context<Service>): Promise<void> {
  const { spec = {}, metadata } = service;
  const refuse = (errors: FieldError[]) => {
    if (errors.length > 0) throw invalid({ group: '', kind: 'Service' }, metadata.name ?? '', errors);
  };
  const served = context.settings.serviceClusterIpRange.map(({ ip }) => familyOf(ip));
  followClusterIp(spec, context.old?.spec);
  refuse(settleFamilies(spec, context.old?.spec, served));
  refuse(await allocateAddresses(service, context));
  refuse(await allocateNodePorts(service, context));
}

export const prepareForCreate = allocate;

export async function prepareForUpdate(service: Service, context: UpdateContext<Service>): Promise<void> {
  const { spec = {} } = service;
  const { spec: old = {} } = context.old;
  keepAllocated(spec, old);
  await allocate(service, context);
  dropOldTypeFields(spec, old);
  if (!isLoadBalancer(spec)) service.status = { ...service.status, loadBalancer: {} };
}

export const validate = validateService;

export function validateUpdate({ spec = {} }: Service, context: UpdateContext<Service>): FieldError[] {
  const { spec: old = {} } = context.old;
  const errors = validateFamiliesUpdate(spec, old);
  if (isLoadBalancer(spec) && isLoadBalancer(old) && spec.loadBalancerClass !== old.loadBalancerClass)
    errors.push(
      field.invalid('spec.loadBalancerClass', spec.loadBalancerClass ?? null, 'may not change once set'),
    );
  if (hasHealthCheck(spec) && hasHealthCheck(old) && spec.healthCheckNodePort !== old.healthCheckNodePort)
    errors.push(field.forbidden('spec.healthCheckNodePort', 'field is immutable'));
  return errors;
}

export const warnings = serviceWarnings;

export function canonicalize({ spec = {} }: Service): void {
  if (!hasClusterIp(spec)) delete spec.internalTrafficPolicy;
}

export const claims = ({ spec = {} }: Service): string[] => claimsOf(spec);

export function validateStatusUpdate(
  { spec = {}, status }: Service,
  { warn }: UpdateContext<Service>,
): FieldError[] {
  const entrances = status?.loadBalancer?.ingress;
  if (entrances && !isLoadBalancer(spec))
    return [field.forbidden(ENTRANCES, "may only be used when `spec.type` is 'LoadBalancer'")];
  return [
    ...validateEntrances(entrances, warn),
    ...checkEach(ENTRANCES, entrances, ({ ip, ipMode }, at) =>
      ip || ipMode === undefined
        ? checkOneOf(`${at}.ipMode`, ipMode, ['Proxy', 'VIP'])
        : [field.forbidden(`${at}.ipMode`, 'may not be specified when `ip` is not set')],
    ),
  ];
}

function externalCell({ spec = {}, status }: Service): string | undefined {
  const { externalIPs = [] } = spec;
  if (!hasClusterIp(spec)) return spec.externalName;
  if (!isLoadBalancer(spec)) return orNone(externalIPs.join(','));
  return [...entrancesOf(status?.loadBalancer?.ingress), ...externalIPs].join(',') || '<pending>';
}

export function cells(service: Service): Cells {
  const { clusterIP, ports = [], selector } = service.spec ?? {};
  const shown = ports.map(
    ({ port, nodePort, protocol }) => `${port}${nodePort ? `:${nodePort}` : ''}/${protocol}`,
  );
  return {
    'Cluster-IP': orNone(clusterIP),
    'External-IP': externalCell(service),
    'Port(s)': orNone(shown.join(',')),
    Selector: labelsCell(selector),
  };
}

export { proxyToService as proxy } from './proxy.js';
