// The selector that ties a Job to its Pods, which the server makes unless `manualSelector` is set.
import { field, type FieldError, type ObjectMeta } from 'kindsmith/hooks';
import type { JobSpec } from '../../generated/definitions/io.k8s.api.batch.v1/types.js';
import { selects, validateLabelSelector } from '../common/label-selector.js';
import { isMalformed, validateMatch } from '../common/workload.js';

const UID_LABEL = 'batch.kubernetes.io/controller-uid';

function generatedLabels({ name = '', uid = '' }: ObjectMeta): Record<string, string> {
  return { 'controller-uid': uid, 'job-name': name, [UID_LABEL]: uid, 'batch.kubernetes.io/job-name': name };
}

/** Changes the labels of the template in place, and leaves what the client set for validation to refuse. */
export function generateSelector(metadata: ObjectMeta, spec: JobSpec): void {
  const labels = ((spec.template.metadata ??= {}).labels ??= {});
  for (const [key, value] of Object.entries(generatedLabels(metadata))) labels[key] ??= value;
  ((spec.selector ??= {}).matchLabels ??= {})[UID_LABEL] ??= metadata.uid ?? '';
}

function validateGenerated(metadata: ObjectMeta, { selector, template }: JobSpec): FieldError[] {
  const expected = generatedLabels(metadata);
  const labels = template.metadata?.labels ?? {};
  const errors = Object.entries(expected).flatMap(([key, value]) => {
    if (labels[key] === value) return [];
    const [path, why] = [`spec.template.metadata.labels[${key}]`, `must be '${value}'`];
    return labels[key] === undefined ? field.required(path, why) : field.invalid(path, labels, why);
  });
  if (selector && !isMalformed(selector) && !selects(selector, expected))
    errors.push(field.invalid('spec.selector', selector, '`selector` not auto-generated'));
  return errors;
}

export function validateJobSelector(metadata: ObjectMeta, spec: JobSpec): FieldError[] {
  const { selector, manualSelector } = spec;
  return [
    ...(manualSelector ? [] : validateGenerated(metadata, spec)),
    ...(selector ? validateLabelSelector(selector, 'spec.selector') : [field.required('spec.selector')]),
    ...(isMalformed(selector) ? [] : validateMatch(spec)),
  ];
}
