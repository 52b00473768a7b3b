// The `resize` subresource, which changes the CPU and memory of a pod in place.
import { field, type FieldError } from 'kindsmith/hooks';
import type { Pod } from '../../../generated/core/v1/types.js';
import type {
  Container,
  PodSpec,
  ResourceRequirements,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { deepCopy, deepEqual } from '../../../runtime/values/json.js';
import { checkEach } from '../../common/checks.js';
import { isMirror } from './annotations.js';
import { COMPUTE_RESOURCES, qosClassOf } from './resources.js';
import { CONTAINER_LISTS } from './update.js';

type Resources = ResourceRequirements | undefined;

const SIDES = ['requests', 'limits'] as const;
const ONLY_COMPUTE = 'only cpu and memory resources';

/** Undoes every change to a container but those of its size. What cannot be paired is left for validation. */
export function keepAllButSizes(spec: PodSpec, old: PodSpec): void {
  for (const list of CONTAINER_LISTS) {
    spec[list]?.forEach((container, index, all) => {
      const { name, resources, resizePolicy } = container;
      all[index] = { ...deepCopy(old[list]?.[index] ?? container), name, resources, resizePolicy };
    });
  }
}

function validatePairing(spec: PodSpec, old: PodSpec): FieldError[] {
  return CONTAINER_LISTS.flatMap((list) => {
    if ((spec[list]?.length ?? 0) !== (old[list]?.length ?? 0))
      return [field.forbidden(`spec.${list}`, `${list} may not be added or removed on resize`)];
    return checkEach(`spec.${list}`, spec[list], ({ name }, at, index) =>
      name === old[list]?.[index]?.name
        ? []
        : [field.forbidden(`${at}.name`, `${list} may not be renamed or reordered on resize`)],
    );
  });
}

function validateNoneRemoved(path: string, what: string, now: Resources, before: Resources): FieldError[] {
  return SIDES.filter((side) =>
    Object.keys(before?.[side] ?? {}).some((name) => !Object.hasOwn(now?.[side] ?? {}, name)),
  ).map((side) => field.forbidden(`${path}.${side}`, `${what} ${side} cannot be removed`));
}

function fixedPartOf(resources: Resources) {
  const others = (list = {}) =>
    Object.fromEntries(Object.entries<string>(list).filter(([name]) => !COMPUTE_RESOURCES.includes(name)));
  return [resources?.claims ?? [], ...SIDES.map((side) => others(resources?.[side]))];
}

function validatePodLevel({ resources }: PodSpec, { resources: before }: PodSpec): FieldError[] {
  if (before && !resources)
    return [field.forbidden('spec.resources', 'pod-level resources cannot be removed')];
  const errors = validateNoneRemoved('spec.resources', 'pod-level resource', resources, before);
  if (deepEqual(fixedPartOf(resources), fixedPartOf(before))) return errors;
  return [...errors, field.forbidden('spec', `${ONLY_COMPUTE} are mutable at pod-level`)];
}

function validateContainers(spec: PodSpec, old: PodSpec): FieldError[] {
  const fixed = (container?: Container) => [container?.resizePolicy ?? [], fixedPartOf(container?.resources)];
  return CONTAINER_LISTS.flatMap((list) =>
    checkEach(`spec.${list}`, spec[list], (container, at, index) => {
      const before = old[list]?.[index];
      const errors = validateNoneRemoved(
        `${at}.resources`,
        'resource',
        container.resources,
        before?.resources,
      );
      if (deepEqual(fixed(container), fixed(before))) return errors;
      return errors.concat(
        list === 'containers'
          ? field.forbidden('spec', `${ONLY_COMPUTE} are mutable`)
          : field.forbidden(at, `${ONLY_COMPUTE} for init or sidecar containers are mutable`),
      );
    }),
  );
}

/** A kubelet that can resize reports the resources of each running container. */
function validateNodeSupport({ status }: Pod): FieldError[] {
  const running = status?.containerStatuses?.find(({ state }) => state?.running);
  return running && !running.resources
    ? [field.forbidden('spec', 'Pod running on node without support for resize')]
    : [];
}

export function validateResize(spec: PodSpec, before: PodSpec, old: Pod): FieldError[] {
  if (isMirror(old)) return [field.forbidden('[]', 'static pods cannot be resized')];
  if (before.os?.name === 'windows') return [field.forbidden('[]', 'windows pods cannot be resized')];
  const unpaired = validatePairing(spec, before);
  const qosClass = old.status?.qosClass;
  return [
    ...(qosClassOf(spec) === qosClass
      ? []
      : [field.invalid('spec', qosClass, 'Pod QOS Class may not change as a result of resizing')]),
    ...validateNodeSupport(old),
    ...validatePodLevel(spec, before),
    ...(unpaired.length > 0 ? unpaired : validateContainers(spec, before)),
  ];
}
