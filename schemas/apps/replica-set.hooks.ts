import type { Cells, Context, FieldError } from 'kindsmith/hooks';
import type { ReplicaSet } from '../../generated/apps/v1/types.js';
import { countCells, validateCounts } from '../common/replica-counts.js';
import {
  defaultTemplate,
  nameWarnings,
  templateWarnings,
  validateReplicated,
  workloadCells,
} from '../common/workload.js';

export function defaults({ spec }: ReplicaSet): void {
  defaultTemplate(spec?.template);
}

export function validate({ spec }: ReplicaSet, context: Context): FieldError[] {
  return validateReplicated(spec, context);
}

export function validateStatusUpdate({ status }: ReplicaSet): FieldError[] {
  return validateCounts(status, ['fullyLabeledReplicas']);
}

export function warnings(set: ReplicaSet, context: Context): string[] {
  return [...nameWarnings(set, context), ...templateWarnings(set, context)];
}

export function cells({ spec, status }: ReplicaSet): Cells {
  return { ...countCells(status), ...workloadCells(spec) };
}
