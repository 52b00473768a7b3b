import { field, type Cells, type Context, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { Deployment } from '../../generated/apps/v1/types.js';
import type { DeploymentStrategy } from '../../generated/definitions/io.k8s.api.apps.v1/types.js';
import { validateCollisions, validateCounts } from '../common/replica-counts.js';
import {
  defaultTemplate,
  nameWarnings,
  templateWarnings,
  validateReplicated,
  workloadCells,
} from '../common/workload.js';
import { amountOf, fillLimits, validateLimit } from './rolling-update.js';

export function defaults({ spec }: Deployment): void {
  defaultTemplate(spec?.template);
  if (spec?.strategy?.type === 'RollingUpdate')
    fillLimits((spec.strategy.rollingUpdate ??= {}), '25%', '25%');
}

export function prepareForStatusUpdate({ metadata }: Deployment, { old }: UpdateContext<Deployment>): void {
  metadata.labels = old.metadata.labels;
}

function validateStrategy(strategy: DeploymentStrategy = {}): FieldError[] {
  const { type, rollingUpdate } = strategy;
  const path = 'spec.strategy.rollingUpdate';
  if (type === 'Recreate')
    return rollingUpdate
      ? [field.forbidden(path, "may not be specified when strategy `type` is 'Recreate'")]
      : [];
  if (type !== 'RollingUpdate')
    return [field.notSupported('spec.strategy', strategy, ['Recreate', 'RollingUpdate'])];

  const { maxUnavailable, maxSurge } = rollingUpdate ?? {};
  const errors = [
    ...validateLimit(`${path}.maxUnavailable`, maxUnavailable, 100),
    ...validateLimit(`${path}.maxSurge`, maxSurge),
  ];
  if (amountOf(maxUnavailable) === 0 && amountOf(maxSurge) === 0)
    errors.push(field.invalid(`${path}.maxUnavailable`, maxUnavailable, 'may not be 0 when `maxSurge` is 0'));
  return errors;
}

export function validate({ spec }: Deployment, context: Context): FieldError[] {
  const errors = [...validateReplicated(spec, context), ...validateStrategy(spec?.strategy)];
  const { progressDeadlineSeconds: deadline = Infinity, minReadySeconds = 0 } = spec ?? {};
  if (deadline <= minReadySeconds)
    errors.push(
      field.invalid('spec.progressDeadlineSeconds', deadline, 'must be greater than minReadySeconds'),
    );
  return errors;
}

export function validateStatusUpdate(
  { status }: Deployment,
  { old }: UpdateContext<Deployment>,
): FieldError[] {
  return [...validateCounts(status, ['updatedReplicas']), ...validateCollisions(status, old.status)];
}

export function warnings(deployment: Deployment, context: Context): string[] {
  return [...nameWarnings(deployment, context), ...templateWarnings(deployment, context)];
}

export function cells({ spec, status }: Deployment): Cells {
  return {
    Ready: `${status?.readyReplicas ?? 0}/${spec?.replicas}`,
    'Up-to-date': status?.updatedReplicas ?? 0,
    Available: status?.availableReplicas ?? 0,
    ...workloadCells(spec),
  };
}
