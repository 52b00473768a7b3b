import { field, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { RuntimeClass } from '../../generated/node.k8s.io/v1/types.js';
import { dnsLabel } from '../../runtime/meta/names.js';
import { validateLabels } from '../../runtime/meta/validation.js';
import { checkEach, checkText, checkUnchanged } from '../common/checks.js';
import { nodeLabelAdvice } from '../core/node-selector.js';
import { validateResources } from '../core/pod-spec/resources.js';
import { validateTolerations } from '../core/tolerations.js';

function validateScheduling({ scheduling = {} }: RuntimeClass): FieldError[] {
  const path = 'scheduling.tolerations';
  const seen = new Set<string>();
  return [
    ...validateLabels(scheduling.nodeSelector, 'scheduling.nodeSelector'),
    ...validateTolerations(scheduling.tolerations, path),
    ...checkEach(path, scheduling.tolerations, (toleration, at) => {
      const { key, operator, value, effect } = toleration;
      const { size } = seen;
      return seen.add(JSON.stringify([key, operator, value, effect])).size === size
        ? [field.duplicate(at, toleration)]
        : [];
    }),
  ];
}

export function validate(runtimeClass: RuntimeClass): FieldError[] {
  const { handler, overhead } = runtimeClass;
  return [
    ...(handler ? checkText('handler', handler, dnsLabel) : [field.required('handler')]),
    ...validateResources({ limits: overhead?.podFixed }, 'overhead', new Set()),
    ...validateScheduling(runtimeClass),
  ];
}

export function validateUpdate(
  { handler }: RuntimeClass,
  { old }: UpdateContext<RuntimeClass>,
): FieldError[] {
  return checkUnchanged('handler', handler, old.handler);
}

export function warnings({ scheduling }: RuntimeClass): string[] {
  return Object.keys(scheduling?.nodeSelector ?? {}).flatMap((key) => {
    const advice = nodeLabelAdvice(key);
    return advice ? [`scheduling.nodeSelector: ${advice}`] : [];
  });
}
