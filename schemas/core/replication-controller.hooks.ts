import { field, type Cells, type Context, type FieldError } from 'kindsmith/hooks';
import type { ReplicationController } from '../../generated/core/v1/types.js';
import { countCells, validateCounts } from '../common/replica-counts.js';
import {
  defaultTemplate,
  nameWarnings,
  templateWarnings,
  validateLastingTemplate,
  validateMatch,
  workloadCells,
  type WorkloadSpec,
} from '../common/workload.js';

function workloadOf({ spec }: ReplicationController): WorkloadSpec {
  return { selector: { matchLabels: spec?.selector }, template: spec?.template };
}

export function defaults({ metadata, spec = {} }: ReplicationController): void {
  defaultTemplate(spec.template);
  const labels = spec.template?.metadata?.labels;
  if (!labels) return;
  spec.selector ??= { ...labels };
  metadata.labels ??= { ...labels };
}

export function validate(controller: ReplicationController, context: Context): FieldError[] {
  const { selector, template } = controller.spec ?? {};
  const errors = selector ? [] : [field.required('spec.selector')];
  if (!template) return [...errors, field.required('spec.template')];
  return [
    ...errors,
    ...validateMatch(workloadOf(controller)),
    ...validateLastingTemplate(template, 'ReplicationController', context),
  ];
}

export function validateStatusUpdate({ status }: ReplicationController): FieldError[] {
  return validateCounts(status, ['fullyLabeledReplicas']);
}

export function warnings(controller: ReplicationController, context: Context): string[] {
  return [
    ...nameWarnings(controller, context),
    ...templateWarnings({ ...controller, spec: workloadOf(controller) }, context),
  ];
}

export function cells(controller: ReplicationController): Cells {
  return { ...countCells(controller.status), ...workloadCells(workloadOf(controller)) };
}
