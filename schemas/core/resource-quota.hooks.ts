import { field, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { ResourceQuota } from '../../generated/core/v1/types.js';
import type {
  ResourceQuotaSpec,
  ScopedResourceSelectorRequirement,
} from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { deepEqual, getOwn } from '../../runtime/values/json.js';
import {
  compareAmounts,
  isStandardResource,
  roundResources,
  validateResourceAmount,
  validateResourceName,
  type ResourceList,
} from './resource-names.js';

const OF_PODS = ['pods', 'cpu', 'memory', 'requests.cpu', 'requests.memory', 'limits.cpu', 'limits.memory'];

/** The standard resources that each scope can limit, and whether a selector may compare it with values. */
const SCOPES = new Map([
  ['Terminating', { covers: OF_PODS, valued: false }],
  ['NotTerminating', { covers: OF_PODS, valued: false }],
  ['BestEffort', { covers: ['pods'], valued: false }],
  ['NotBestEffort', { covers: OF_PODS, valued: false }],
  ['CrossNamespacePodAffinity', { covers: OF_PODS, valued: false }],
  ['PriorityClass', { covers: OF_PODS, valued: true }],
  ['VolumeAttributesClass', { covers: ['persistentvolumeclaims', 'requests.storage'], valued: true }],
]);

const TERMS = 'spec.scopeSelector.matchExpressions';
const ONLY_EXISTS =
  "must be 'Exists' when scope is any of ResourceQuotaScopeTerminating, ResourceQuotaScopeNotTerminating, ResourceQuotaScopeBestEffort, ResourceQuotaScopeNotBestEffort or ResourceQuotaScopeCrossNamespacePodAffinity";

const isQuotaResource = (name: string) => name !== 'storage' && isStandardResource(name);

export function defaults({ spec, status }: ResourceQuota): void {
  [spec?.hard, status?.hard, status?.used].forEach(roundResources);
}

function validateAmounts(path: string, list: ResourceList = {}): FieldError[] {
  return Object.entries(list).flatMap(([name, amount]) => {
    const at = `${path}[${name}]`;
    const unknown =
      name.includes('/') || isQuotaResource(name)
        ? []
        : [field.invalid(at, name, 'must be a standard resource for quota')];
    return [...validateResourceName(name, at), ...unknown, ...validateResourceAmount(name, amount, at)];
  });
}

function exceeds({ hard = {} }: ResourceQuotaSpec, scope: string): boolean {
  const covered = SCOPES.get(scope)?.covers;
  return Object.keys(hard).some((name) => covered && isQuotaResource(name) && !covered.includes(name));
}

const conflict = (scopes: string[]) =>
  ['BestEffort', 'Terminating'].some((scope) => scopes.includes(scope) && scopes.includes(`Not${scope}`));

function validateScopes(spec: ResourceQuotaSpec): FieldError[] {
  const { scopes = [] } = spec;
  const faults = [
    scopes.some((scope) => !SCOPES.has(scope)) && 'unsupported scope',
    scopes.some((scope) => exceeds(spec, scope)) && 'unsupported scope applied to resource',
    conflict(scopes) && 'conflicting scopes',
  ];
  return faults.flatMap((why) => (why ? [field.invalid('spec.scopes', scopes, why)] : []));
}

function validateOperator({ operator, values }: ScopedResourceSelectorRequirement): FieldError[] {
  if (operator === 'In' || operator === 'NotIn') {
    const why = "must be at least one value when `operator` is 'In' or 'NotIn' for scope selector";
    return values ? [] : [field.required(`${TERMS}.values`, why)];
  }
  if (operator === 'Exists' || operator === 'DoesNotExist') {
    const why = "must be no value when `operator` is 'Exist' or 'DoesNotExist' for scope selector";
    return values ? [field.invalid(`${TERMS}.values`, values, why)] : [];
  }
  return [field.invalid(`${TERMS}.operator`, operator, 'not a valid selector operator')];
}

function validateSelector(spec: ResourceQuotaSpec): FieldError[] {
  const terms = spec.scopeSelector?.matchExpressions ?? [];
  const errors = terms.flatMap((term) => {
    const { scopeName, operator } = term;
    const scope = SCOPES.get(scopeName);
    if (!scope)
      return [field.invalid(`${TERMS}.scopeName`, scopeName, 'unsupported scope'), ...validateOperator(term)];
    const misused =
      scope.valued || operator === 'Exists'
        ? []
        : [field.invalid(`${TERMS}.operator`, operator, ONLY_EXISTS)];
    return [...misused, ...validateOperator(term)];
  });
  const scopes = [...new Set(terms.map(({ scopeName }) => scopeName))];
  if (scopes.some((scope) => exceeds(spec, scope)))
    errors.push(field.invalid(TERMS, spec.scopeSelector, 'unsupported scope applied to resource'));
  if (conflict(scopes)) errors.push(field.invalid(TERMS, spec.scopes ?? null, 'conflicting scopes'));
  return errors;
}

export function validate({ spec = {} }: ResourceQuota): FieldError[] {
  return [...validateAmounts('spec.hard', spec.hard), ...validateScopes(spec), ...validateSelector(spec)];
}

export function validateUpdate(quota: ResourceQuota, { old }: UpdateContext<ResourceQuota>): FieldError[] {
  const scopesOf = ({ spec }: ResourceQuota) => [...new Set(spec?.scopes)].sort();
  return deepEqual(scopesOf(quota), scopesOf(old))
    ? []
    : [field.invalid('spec.scopes', quota.spec?.scopes ?? null, 'field is immutable')];
}

export function validateStatusUpdate({ status }: ResourceQuota): FieldError[] {
  return [...validateAmounts('status.hard', status?.hard), ...validateAmounts('status.used', status?.used)];
}

export function warnings({ spec: { hard = {} } = {} }: ResourceQuota): string[] {
  return ['cpu', 'memory', 'ephemeral-storage'].flatMap((name) => {
    const asked = `requests.${name}` in hard ? `requests.${name}` : name;
    const [request, limit] = [hard[asked], hard[`limits.${name}`]];
    return request && limit && compareAmounts(request, limit) > 0
      ? [`ResourceQuota ${asked} (${request}) should be less than limits.${name} (${limit})`]
      : [];
  });
}

export function cells({ status: { hard = {}, used = {} } = {} }: ResourceQuota): Cells {
  const usage = (ofLimits: boolean) =>
    Object.keys(hard)
      .filter((name) => name.startsWith('limits.') === ofLimits)
      .sort()
      .map((name) => `${name}: ${getOwn(used, name) ?? 0}/${hard[name]}`)
      .join(', ');
  return { Request: usage(false), Limit: usage(true) };
}
