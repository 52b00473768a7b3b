import {
  field,
  type Context,
  type DeleteContext,
  type FieldError,
  type Fields,
  type UpdateContext,
} from 'kindsmith/hooks';
import type { Pod } from '../../generated/core/v1/types.js';
import type { PodSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel } from '../../runtime/meta/names.js';
import { deepCopy } from '../../runtime/values/json.js';
import {
  defaultPodSpec,
  podSpecWarnings,
  validatePodAnnotations,
  validatePodSpec,
} from './pod-spec/index.js';
import { isMirror, validateAnnotationsUpdate } from './pod/annotations.js';
import { hasFinished, setCondition } from './pod/conditions.js';
import { adoptAppArmorAnnotations, resolveLabelKeys } from './pod/creation.js';
import { keepAllButSizes, validateResize } from './pod/resize.js';
import { lastingContainersOf, defaultRequests, qosClassOf } from './pod/resources.js';
import { defaultStatus, prepareStatus, statusWarnings, validateStatus } from './pod/status.js';
import { validateEphemeralKept, validateSpecUpdate } from './pod/update.js';

export { binding } from './pod/binding.js';
export { eviction } from './pod/eviction.js';
export { attach, exec, log, portforward } from './pod/streams.js';
export { cells } from './pod/table.js';
export { proxyToPod as proxy } from './proxy.js';

const GATED = {
  type: 'PodScheduled',
  status: 'False',
  reason: 'SchedulingGated',
  message: 'Scheduling is blocked due to non-empty scheduling gates',
};

const specOf = (pod: Pod): PodSpec => pod.spec ?? { containers: [] };

/** Beyond those of every pod spec, these are the defaults that a template does not get. */
export function defaults(pod: Pod): void {
  const spec = specOf(pod);
  defaultPodSpec(spec);
  defaultRequests(spec);
  spec.enableServiceLinks ??= true;
  if ((spec.terminationGracePeriodSeconds ?? 0) < 0) spec.terminationGracePeriodSeconds = 1;
  if (spec.hostNetwork)
    for (const port of lastingContainersOf(spec).flatMap(({ ports = [] }) => ports))
      port.hostPort ??= port.containerPort;
  defaultStatus(pod.status ?? {});
}

export function prepareForCreate(pod: Pod, { now, warn }: Context<Pod>): void {
  const spec = specOf(pod);
  pod.status = { phase: 'Pending', qosClass: qosClassOf(spec) };
  if (spec.schedulingGates) setCondition(pod, GATED, now());
  resolveLabelKeys(pod.metadata, spec);
  adoptAppArmorAnnotations(pod.metadata, spec, warn);
}

export function validate(pod: Pod, { settings, old }: Context<Pod>): FieldError[] {
  const [{ metadata }, spec] = [pod, specOf(pod)];
  const errors = [
    ...validatePodAnnotations(metadata.annotations, spec, 'metadata.annotations'),
    ...validatePodSpec(spec, 'spec', { settings, metadata, isPod: true, isUpdate: old !== undefined }),
  ];
  if (old) return errors;
  if (spec.ephemeralContainers)
    errors.push(field.forbidden('spec.ephemeralContainers', 'cannot be set on create'));
  if (spec.nodeName && spec.schedulingGates)
    errors.push(
      field.forbidden('spec.nodeName', 'cannot be set until all schedulingGates have been cleared'),
    );
  return errors;
}

export function validateUpdate(pod: Pod, { old }: UpdateContext<Pod>): FieldError[] {
  return [...validateAnnotationsUpdate(pod, old), ...validateSpecUpdate(specOf(pod), specOf(old))];
}

/** An update gets none, since it could not mend what they point at. */
export function warnings(pod: Pod, { old }: Context<Pod>): string[] {
  if (old) return [];
  const faults = dnsLabel(pod.metadata.name ?? '');
  const ofName = `metadata.name: this is used in the Pod's hostname, which can result in surprising behavior; a DNS label is recommended: [${faults.join(' ')}]`;
  return [...(faults.length > 0 ? [ofName] : []), ...podSpecWarnings(pod)];
}

export function prepareForStatusUpdate(pod: Pod, { old }: UpdateContext<Pod>): void {
  pod.metadata.ownerReferences = deepCopy(old.metadata.ownerReferences);
  pod.metadata.deletionTimestamp = undefined;
  prepareStatus((pod.status ??= {}), old.status ?? {});
}

export function validateStatusUpdate(pod: Pod, { old, warn }: UpdateContext<Pod>): FieldError[] {
  const { metadata, status = {} } = pod;
  const errors = [
    ...validateAnnotationsUpdate(pod, old),
    ...validatePodAnnotations(metadata.annotations, specOf(pod), 'metadata.annotations'),
    ...validateStatus(status, old.status ?? {}, specOf(pod)),
  ];
  if (errors.length === 0) statusWarnings(status).forEach(warn);
  return errors;
}

function keepMetadata(pod: Pod, old: Pod): void {
  pod.metadata = { ...deepCopy(old.metadata), managedFields: pod.metadata.managedFields };
}

export function prepareForEphemeralcontainersUpdate(pod: Pod, { old }: UpdateContext<Pod>): void {
  keepMetadata(pod, old);
}

export function validateEphemeralcontainersUpdate(pod: Pod, context: UpdateContext<Pod>): FieldError[] {
  if (isMirror(pod)) return [field.forbidden('[]', 'static pods do not support ephemeral containers')];
  return [...validate(pod, context), ...validateEphemeralKept(specOf(pod), specOf(context.old))];
}

export function prepareForResizeUpdate(pod: Pod, { old }: UpdateContext<Pod>): void {
  keepMetadata(pod, old);
  keepAllButSizes(specOf(pod), specOf(old));
}

export function validateResizeUpdate(pod: Pod, context: UpdateContext<Pod>): FieldError[] {
  return [...validate(pod, context), ...validateResize(specOf(pod), specOf(context.old), context.old)];
}

/** Only a kubelet needs time to stop a pod. */
export function gracePeriod(pod: Pod, { options }: DeleteContext): number {
  const { nodeName, terminationGracePeriodSeconds = 0 } = specOf(pod);
  return !nodeName || hasFinished(pod)
    ? 0
    : (options.gracePeriodSeconds ?? Number(terminationGracePeriodSeconds));
}

export function fields({ spec }: Pod): Fields {
  return { 'spec.host': spec?.nodeName, 'spec.hostNetwork': spec?.hostNetwork ?? false };
}
