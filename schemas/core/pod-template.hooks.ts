import type { Cells, Context, FieldError } from 'kindsmith/hooks';
import type { PodTemplate } from '../../generated/core/v1/types.js';
import { deepEqual } from '../../runtime/values/json.js';
import { labelsCell } from '../common/cells.js';
import { defaultPodSpec, podSpecWarnings, validatePodTemplate } from './pod-spec/index.js';

export function defaults({ template }: PodTemplate): void {
  defaultPodSpec(template?.spec);
}

export function validate({ template }: PodTemplate, context: Context<PodTemplate>): FieldError[] {
  return validatePodTemplate(template, 'template', context);
}

export function warnings({ template }: PodTemplate, { old }: Context<PodTemplate>): string[] {
  return deepEqual(template, old?.template) ? [] : podSpecWarnings(template, 'template');
}

export function cells({ template }: PodTemplate): Cells {
  const containers = template?.spec?.containers ?? [];
  return {
    Containers: containers.map(({ name }) => name).join(','),
    Images: containers.map(({ image }) => image).join(','),
    'Pod Labels': labelsCell(template?.metadata?.labels),
  };
}
