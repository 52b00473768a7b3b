import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { PodDisruptionBudget } from '../../generated/policy/v1/types.js';
import { validateLimit } from '../apps/rolling-update.js';
import { checkNonNegative, checkOneOf } from '../common/checks.js';
import { validateConditions } from '../common/conditions.js';
import { validateLabelSelector } from '../common/label-selector.js';

const COUNTS = ['disruptionsAllowed', 'currentHealthy', 'desiredHealthy', 'expectedPods'] as const;

export function validate({ spec = {} }: PodDisruptionBudget): FieldError[] {
  const { minAvailable, maxUnavailable, selector, unhealthyPodEvictionPolicy: policy } = spec;
  const both = minAvailable !== undefined && maxUnavailable !== undefined;
  return [
    ...(both ? [field.invalid('spec', spec, 'minAvailable and maxUnavailable cannot be both set')] : []),
    ...validateLimit('spec.minAvailable', minAvailable, 100),
    ...validateLimit('spec.maxUnavailable', maxUnavailable, 100),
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
