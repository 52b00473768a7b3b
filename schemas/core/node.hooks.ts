import { field, type Cells, type FieldError, type Fields, type UpdateContext } from 'kindsmith/hooks';
import type { Node } from '../../generated/core/v1/types.js';
import { deepCopy, deepEqual } from '../../runtime/values/json.js';
import { quote } from '../../runtime/values/quote.js';
import { checkCidr, cidrWarnings } from '../common/addresses.js';
import { orNone } from '../common/cells.js';
import { checkEach } from '../common/checks.js';
import { checkOnePerFamily, reconcileFirst } from '../common/dual-stack.js';
import { validateSchedulerAnnotations, validateTaints } from './node-taints.js';
import { roundResources, validateResourceAmount } from './resource-names.js';

const ROLE_PREFIX = 'node-role.kubernetes.io/';
const FEATURE = /^[A-Z][a-zA-Z\d]*(\/[a-zA-Z][a-zA-Z\d]*)*$/;
const FEATURE_FORM =
  "must start with an UpperCamelCase segment, with subsequent segments separated by '/' (e.g., MyFeature or MyFeature/mySubFeature), and contain only alphanumeric characters and slashes";

export function defaults({ spec = {}, status = {} }: Node): void {
  spec.podCIDRs = reconcileFirst(spec.podCIDR, spec.podCIDRs);
  spec.podCIDR = spec.podCIDRs?.[0];
  roundResources(status.capacity);
  roundResources(status.allocatable);
  status.allocatable ??= deepCopy(status.capacity);
  delete status.config;
}

/** Kubelets no longer take their configuration from the API, but admission still sees what was asked. */
export function prepareForCreate(node: Node): void {
  delete node.spec?.configSource;
}

/** A kubelet registers its node with a status, which from then on only the subresource changes. */
export function prepareForUpdate(node: Node, { old }: UpdateContext<Node>): void {
  delete node.spec?.configSource;
  node.status = deepCopy(old.status);
}

function validateFeatures(features: string[] = []): FieldError[] {
  return checkEach('status.declaredFeatures', features, (name, at, index) => {
    const previous = features[index - 1];
    const errors = FEATURE.test(name)
      ? []
      : [field.invalid(at, name, `invalid feature name ${quote(name)}: ${FEATURE_FORM}`)];
    if (name === previous) errors.push(field.duplicate(at, name));
    else if (previous && name < previous)
      errors.push(field.invalid(at, name, 'list must be sorted alphabetically'));
    return errors;
  });
}

export function validate({ metadata, spec = {}, status = {} }: Node): FieldError[] {
  const swap = status.nodeInfo?.swap?.capacity ?? 1;
  return [
    ...validateSchedulerAnnotations(metadata.annotations),
    // Kubernetes reports these two under `metadata`.
    ...validateTaints(spec.taints, 'metadata.taints'),
    ...(swap > 0
      ? []
      : [field.invalid('metadata.nodeSwapStatus.capacity', swap, 'must be greater than zero')]),
    ...(['capacity', 'allocatable'] as const).flatMap((list) =>
      Object.entries(status[list] ?? {}).flatMap(([name, amount]) =>
        validateResourceAmount(name, amount, `status.${list}.${name}`),
      ),
    ),
    ...validateFeatures(status.declaredFeatures),
    ...checkEach('spec.podCIDRs', spec.podCIDRs, (block, at) => checkCidr(at, block)),
    ...checkOnePerFamily('spec.podCIDRs', spec.podCIDRs ?? [], 'CIDR'),
  ];
}

export function validateUpdate({ spec = {}, status }: Node, { old }: UpdateContext<Node>): FieldError[] {
  const seen = new Set<string>();
  const errors = checkEach('status.addresses', status?.addresses, ({ type, address }, at) => {
    const key = JSON.stringify([type, address]);
    if (seen.has(key)) return [field.duplicate(at, { Type: type, Address: address })];
    seen.add(key);
    return [];
  });
  for (const [key, name] of [
    ['podCIDRs', 'podCIDR'],
    ['providerID', 'providerID'],
  ] as const) {
    if (old.spec?.[key] && !deepEqual(spec[key], old.spec[key]))
      errors.push(
        field.forbidden(`spec.${key}`, `node updates may not change ${name} except from "" to valid`),
      );
  }
  if (spec.externalID !== old.spec?.externalID)
    errors.push(field.forbidden('spec.externalID', 'may not be updated'));
  return errors;
}

export function validateStatusUpdate(node: Node, context: UpdateContext<Node>): FieldError[] {
  return [...validate(node), ...validateUpdate(node, context)];
}

export function warnings({ spec = {} }: Node): string[] {
  return [
    ...(spec.externalID ? ['spec.externalID: this field is deprecated, and is unused by Kubernetes'] : []),
    ...(spec.podCIDRs ?? []).flatMap((block, index) => cidrWarnings(`spec.podCIDRs[${index}]`, block)),
  ];
}

function rolesOf({ labels = {} }: Node['metadata']): string[] {
  const roles = Object.keys(labels)
    .filter((key) => key.startsWith(ROLE_PREFIX))
    .map((key) => key.slice(ROLE_PREFIX.length));
  return [...new Set([...roles, labels['kubernetes.io/role'] ?? ''])].filter(Boolean).sort();
}

export function cells({ metadata, spec, status = {} }: Node): Cells {
  const ready = status.conditions?.findLast(({ type }) => type === 'Ready');
  const health = !ready ? 'Unknown' : ready.status === 'True' ? 'Ready' : 'NotReady';
  const addressOf = (wanted: string) =>
    orNone(status.addresses?.find(({ type }) => type === wanted)?.address);
  const { osImage, kernelVersion, architecture, containerRuntimeVersion } = status.nodeInfo ?? {};
  const orUnknown = (text?: string) => text || '<unknown>';
  return {
    Status: spec?.unschedulable ? `${health},SchedulingDisabled` : health,
    Roles: orNone(rolesOf(metadata).join(',')),
    'Internal-IP': addressOf('InternalIP'),
    'External-IP': addressOf('ExternalIP'),
    'OS-Image': orUnknown(osImage),
    'Kernel-Version': orUnknown(kernelVersion) + (architecture ? ` (${architecture})` : ''),
    'Container-Runtime': orUnknown(containerRuntimeVersion),
  };
}

export function fields({ spec }: Node): Fields {
  return { 'spec.unschedulable': spec?.unschedulable ?? false };
}

export { proxyToNode as proxy } from './proxy.js';
