import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { PodDisruptionBudget } from '../../generated/policy/v1/types.js';
import { checkNonNegative, checkOneOf } from '../common/checks.js';
import { validateConditions } from '../common/conditions.js';
import { validateLabelSelector } from '../common/label-selector.js';

const COUNTS = ['disruptionsAllowed', 'currentHealthy', 'desiredHealthy', 'expectedPods'] as const;
const PERCENT_FORM =
  "a valid percent string must be a numeric string followed by an ending '%' (e.g. '1%',  or '93%', regex used for validation is '[0-9]+%')";

function checkShare(path: string, share: number | bigint | string | undefined): FieldError[] {
  if (typeof share !== 'string') return checkNonNegative(path, share);
  if (!/^\d+%$/.test(share)) return [field.invalid(path, share, PERCENT_FORM)];
  return parseInt(share) > 100 ? [field.invalid(path, share, 'must not be greater than 100%')] : [];
}

export function validate({ spec = {} }: PodDisruptionBudget): FieldError[] {
  const { minAvailable, maxUnavailable, selector, unhealthyPodEvictionPolicy: policy } = spec;
  const both = minAvailable !== undefined && maxUnavailable !== undefined;
  return [
    ...(both ? [field.invalid('spec', spec, 'minAvailable and maxUnavailable cannot be both set')] : []),
    ...checkShare('spec.minAvailable', minAvailable),
    ...checkShare('spec.maxUnavailable', maxUnavailable),
    ...validateLabelSelector(selector, 'spec.selector'),
    ...checkOneOf('spec.unhealthyPodEvictionPolicy', policy, ['AlwaysAllow', 'IfHealthyBudget']),
  ];
}

export function validateStatusUpdate({ status = {} }: PodDisruptionBudget): FieldError[] {
  return [
    ...validateConditions(status.conditions, 'status.conditions'),
    ...COUNTS.flatMap((count) => checkNonNegative(`status.${count}`, status[count])),
  ];
}

export function cells({ spec }: PodDisruptionBudget): Cells {
  return {
    'Min Available': String(spec?.minAvailable ?? 'N/A'),
    'Max Unavailable': String(spec?.maxUnavailable ?? 'N/A'),
  };
}
