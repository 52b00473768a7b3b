// What the kinds that make Pods from a template have in common.
import { field, type Cells, type Context, type FieldError, type Resource } from 'kindsmith/hooks';
import type { PodTemplateSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel } from '../../runtime/meta/names.js';
import type { StructuredSelector } from '../../runtime/selectors/structured.js';
import { defaultPodSpec, podSpecWarnings, validatePodTemplate } from '../core/pod-spec/index.js';
import { orNone } from './cells.js';
import { formatLabelSelector, isEmptySelector, selects, validateLabelSelector } from './label-selector.js';

export type WorkloadSpec = { selector?: StructuredSelector; template?: PodTemplateSpec };
type Workload = Resource & { spec?: WorkloadSpec };

export function defaultTemplate(template: PodTemplateSpec | undefined): void {
  if (template?.spec) defaultPodSpec(template.spec);
}

/** `noun` is what the error for an empty selector calls the kind. */
export function validateSelector(selector: StructuredSelector | undefined, noun: string): FieldError[] {
  return selector && isEmptySelector(selector)
    ? [field.invalid('spec.selector', selector, `empty selector is invalid for ${noun}`)]
    : validateLabelSelector(selector, 'spec.selector');
}

export const isMalformed = (selector: StructuredSelector | undefined): boolean =>
  validateLabelSelector(selector, '').length > 0;

export function validateMatch({ selector, template }: WorkloadSpec): FieldError[] {
  const labels = template?.metadata?.labels;
  const why = '`selector` does not match template `labels`';
  return selects(selector, labels)
    ? []
    : [field.invalid('spec.template.metadata.labels', labels ?? null, why)];
}

/** For a template whose Pods are meant to run for ever. */
export function validateLastingTemplate(
  template: PodTemplateSpec = {},
  kind: string,
  context: Context,
): FieldError[] {
  const { restartPolicy, activeDeadlineSeconds } = template.spec ?? {};
  const errors = [...validatePodTemplate(template, 'spec.template', context)];
  if (restartPolicy !== 'Always')
    errors.push(field.notSupported('spec.template.spec.restartPolicy', restartPolicy, ['Always']));
  if (activeDeadlineSeconds !== undefined) {
    const why = `activeDeadlineSeconds in ${kind} is not Supported`;
    errors.push(field.forbidden('spec.template.spec.activeDeadlineSeconds', why));
  }
  return errors;
}

/** The selector and template of a ReplicaSet, and so of the Deployment that makes it. */
export function validateReplicated(
  { selector, template }: WorkloadSpec = {},
  context: Context,
): FieldError[] {
  const errors = selector ? validateSelector(selector, 'deployment') : [field.required('spec.selector')];
  return isMalformed(selector)
    ? [...errors, field.invalid('spec.selector', selector, 'invalid label selector')]
    : [
        ...errors,
        ...validateMatch({ selector, template }),
        ...validateLastingTemplate(template, 'ReplicaSet', context),
      ];
}

export const isNewGeneration = ({ metadata }: Resource, { old }: Context): boolean =>
  metadata.generation !== old?.metadata.generation;

export function nameWarnings({ metadata: { name = '' } }: Resource, { old }: Context): string[] {
  const complaints = old ? [] : dnsLabel(name);
  if (complaints.length === 0) return [];
  const why = 'this is used in Pod names and hostnames, which can result in surprising behavior';
  return [`metadata.name: ${why}; a DNS label is recommended: [${complaints.join(' ')}]`];
}

/** A write that leaves the generation as it was repeats none. */
export function templateWarnings(workload: Workload, context: Context): string[] {
  const template = workload.spec?.template;
  return template && isNewGeneration(workload, context) ? podSpecWarnings(template, 'spec.template') : [];
}

export function workloadCells({ selector, template }: WorkloadSpec = {}): Cells {
  const containers = template?.spec?.containers ?? [];
  return {
    Containers: containers.map(({ name }) => name).join(','),
    Images: containers.map(({ image }) => image).join(','),
    Selector: orNone(formatLabelSelector(selector)),
  };
}
