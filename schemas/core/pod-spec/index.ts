// What Pods and the templates of every workload share.
import { field, type FieldError } from 'kindsmith/hooks';
import type { PodSpec, PodTemplateSpec } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { validateAnnotations, validateLabels } from '../../../runtime/meta/validation.js';
import type { Settings } from '../../../runtime/registry/rest.js';
import { nodeLabelAdvice } from '../node-selector.js';
import { validateTolerations } from '../tolerations.js';

export { containersOf } from './containers-of.js';
export { defaultPodSpec } from './defaults.js';

export interface PodSpecOptions {
  readonly settings: Settings;
  readonly metadata?: PodTemplateSpec['metadata'];
  readonly isPod?: boolean;
  readonly old?: PodSpec;
}

export function validatePodSpec(
  spec: PodSpec | undefined,
  path: string,
  _options: PodSpecOptions,
): FieldError[] {
  if (!spec?.containers?.length) return [field.required(`${path}.containers`)];
  return validateTolerations(spec.tolerations, `${path}.tolerations`);
}

export function validatePodAnnotations(
  annotations: Record<string, string> | undefined,
  spec: PodSpec | undefined,
  path: string,
): FieldError[] {
  const key = 'kubernetes.io/config.mirror';
  return annotations?.[key] === undefined || spec?.nodeName
    ? []
    : [
        field.invalid(
          `${path}[${key}]`,
          annotations[key],
          'must set spec.nodeName if mirror pod annotation is set',
        ),
      ];
}

export function validatePodTemplate(
  template: PodTemplateSpec | undefined,
  path: string,
  { settings }: { settings: Settings },
): FieldError[] {
  return [
    ...validateLabels(template?.metadata?.labels, `${path}.labels`),
    ...validateAnnotations(template?.metadata?.annotations, `${path}.annotations`),
    ...validatePodSpec(template?.spec, `${path}.spec`, { settings }),
  ];
}

/** `path` is that of the template, or empty for a Pod. */
export function podSpecWarnings(pod: PodTemplateSpec | undefined, path = ''): string[] {
  return Object.keys(pod?.spec?.nodeSelector ?? {})
    .filter(nodeLabelAdvice)
    .map((key) => `${path && `${path}.`}spec.nodeSelector[${key}]: ${nodeLabelAdvice(key)}`);
}
