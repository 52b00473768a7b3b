import { field, type FieldError } from 'kindsmith/hooks';
import type { PodSpec, PodTemplateSpec } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsSubdomain, qualifiedName } from '../../../runtime/meta/names.js';
import { validateAnnotations, validateLabels } from '../../../runtime/meta/validation.js';
import type { Settings } from '../../../runtime/registry/rest.js';
import { checkBetween, checkEach, checkOneOf, checkText } from '../../common/checks.js';
import { validateTolerations } from '../tolerations.js';
import { validateVolumes, validateVolumesOfPod, validVolumeNames } from '../volumes/index.js';
import { MIRROR, validatePodAnnotations, validateProfilesAgree } from './annotations.js';
import { containersOf } from './containers-of.js';
import { validateContainers } from './containers.js';
import { validateDns } from './dns.js';
import { validateVariableFiles } from './env.js';
import { validateHostProcesses, validateOperatingSystem } from './operating-systems.js';
import { validateAffinity, validateSpread } from './placement.js';
import { validateHostNetworkPorts } from './ports.js';
import { validatePodClaims, validatePodResources, validateResources } from './resources.js';
import { checkRequiredChoice, errorIf, isRepeat } from './rules.js';
import { validatePodSecurity, validateUserNamespace } from './security.js';

interface Options {
  readonly settings: Settings;
  /** Of the Pod or the template, whose annotations must agree with the spec. */
  readonly metadata?: PodTemplateSpec['metadata'];
  /** A Pod must meet some rules that a template need not. */
  readonly isPod?: boolean;
  /** An existing Pod's annotations may come to disagree with its profiles, which cannot change. */
  readonly isUpdate?: boolean;
}

const MAX_DEADLINE_SECONDS = 2 ** 31 - 1;
const OBJECT_NAMES = ['serviceAccountName', 'nodeName', 'priorityClassName', 'runtimeClassName'] as const;

function validateGates({ readinessGates, schedulingGates }: PodSpec, path: string): FieldError[] {
  const names = new Set<string>();
  return [
    ...checkEach(`${path}.readinessGates`, readinessGates, ({ conditionType }, at) =>
      checkText(`${at}.conditionType`, conditionType, qualifiedName),
    ),
    ...checkEach(`${path}.schedulingGates`, schedulingGates, ({ name }, at) => [
      ...checkText(at, name, qualifiedName),
      ...errorIf(isRepeat(names, name), () => field.duplicate(at, name)),
    ]),
  ];
}

function validateScalars(spec: PodSpec, path: string): FieldError[] {
  const { preemptionPolicy } = spec;
  return [
    ...checkOneOf(`${path}.restartPolicy`, spec.restartPolicy, ['Always', 'OnFailure', 'Never']),
    ...OBJECT_NAMES.flatMap((name) => checkText(`${path}.${name}`, spec[name], dnsSubdomain)),
    ...checkBetween(`${path}.activeDeadlineSeconds`, spec.activeDeadlineSeconds, 1, MAX_DEADLINE_SECONDS),
    ...(preemptionPolicy === undefined
      ? []
      : checkRequiredChoice(`${path}.preemptionPolicy`, preemptionPolicy, ['PreemptLowerPriority', 'Never'])),
  ];
}

function validateForPod(spec: PodSpec, path: string, metadata: Options['metadata']): FieldError[] {
  const unpadded = (image: string) =>
    image === image.trim() ? [] : ['must not have leading or trailing whitespace'];
  const isMirror = metadata?.annotations?.[MIRROR] !== undefined;
  return [
    ...validateVolumesOfPod(spec.volumes, `${path}.volumes`, metadata?.name ?? ''),
    ...containersOf(spec, path).flatMap(([{ image }, at]) => checkText(`${at}.image`, image, unpadded)),
    // Kubernetes names no field here.
    ...errorIf(isMirror && spec.resourceClaims, () =>
      field.forbidden('[]', 'static pods do not support resource claims'),
    ),
  ];
}

export function validatePodSpec(
  spec: PodSpec | undefined,
  path: string,
  { settings: { allowPrivileged }, metadata, isPod = false, isUpdate = false }: Options,
): FieldError[] {
  if (!spec) return [field.required(`${path}.containers`)];
  const ofVolumes = validateVolumes(spec.volumes, `${path}.volumes`);
  // A volume that is not valid cannot be mounted.
  const valid = ofVolumes.length > 0 ? validVolumeNames(spec.volumes) : undefined;
  const volumes = new Map(
    spec.volumes?.filter(({ name }) => valid?.has(name) ?? true).map((volume) => [volume.name, volume]),
  );
  const claims = new Set(spec.resourceClaims?.map(({ name }) => name).filter(Boolean));
  return [
    ...ofVolumes,
    ...validatePodClaims(spec.resourceClaims, `${path}.resourceClaims`),
    ...validateContainers(path, { spec, volumes, claims, allowPrivileged }),
    ...validatePodResources(spec, `${path}.resources`, claims),
    ...validateHostNetworkPorts(spec, path, isPod),
    ...validateScalars(spec, path),
    ...validateDns(spec, path),
    ...validateLabels(spec.nodeSelector, `${path}.nodeSelector`),
    ...validatePodSecurity(spec, `${path}.securityContext`),
    ...validateAffinity(spec.affinity, `${path}.affinity`),
    ...validateGates(spec, path),
    ...validateSpread(spec.topologySpreadConstraints, `${path}.topologySpreadConstraints`),
    ...validateHostProcesses(spec, path, allowPrivileged),
    ...validateUserNamespace(spec, path),
    ...validateTolerations(spec.tolerations, `${path}.tolerations`),
    ...(spec.overhead ? validateResources({ limits: spec.overhead }, `${path}.overhead`, claims) : []),
    ...validateOperatingSystem(spec, path),
    ...validateVariableFiles(spec, path),
    ...(isUpdate ? [] : validateProfilesAgree(metadata?.annotations, spec, path)),
    ...(isPod ? validateForPod(spec, path, metadata) : []),
  ];
}

export function validatePodTemplate(
  template: PodTemplateSpec | undefined,
  path: string,
  { settings }: Pick<Options, 'settings'>,
): FieldError[] {
  const { metadata, spec } = template ?? {};
  return [
    ...validateLabels(metadata?.labels, `${path}.labels`),
    ...validateAnnotations(metadata?.annotations, `${path}.annotations`),
    ...validatePodAnnotations(metadata?.annotations, spec, `${path}.annotations`),
    ...validatePodSpec(spec, `${path}.spec`, { settings, metadata }),
    ...errorIf(spec?.ephemeralContainers, () =>
      field.forbidden(`${path}.spec.ephemeralContainers`, 'ephemeral containers not allowed in pod template'),
    ),
  ];
}
