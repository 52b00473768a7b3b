import { field, type Cells, type Context, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { PersistentVolume } from '../../generated/core/v1/types.js';
import type {
  PersistentVolumeSpec,
  VolumeNodeAffinity,
} from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { timestamp } from '../../runtime/meta/types.js';
import { deepCopy, deepEqual } from '../../runtime/values/json.js';
import { checkUnchanged } from '../common/checks.js';
import { nodeSelectorTermWarnings } from './node-selector.js';
import { roundResources } from './resource-names.js';
import { accessModesCell, CLASS_ANNOTATION, classAnnotationWarnings } from './volumes/access.js';
import { sourceNames, validateVolumeSpec } from './volumes/persistent.js';
import { retiredSourceWarnings } from './volumes/warnings.js';

type Update = UpdateContext<PersistentVolume>;

const OPTIONS_ANNOTATION = 'volume.beta.kubernetes.io/mount-options';
const WITHOUT_OPTIONS = new Set([
  'csi',
  'fc',
  'flexVolume',
  'flocker',
  'hostPath',
  'local',
  'portworxVolume',
  'scaleIO',
  'storageos',
]);

const STABLE_LABELS = new Map([
  ['failure-domain.beta.kubernetes.io/zone', 'topology.kubernetes.io/zone'],
  ['failure-domain.beta.kubernetes.io/region', 'topology.kubernetes.io/region'],
  ['beta.kubernetes.io/instance-type', 'node.kubernetes.io/instance-type'],
  ['beta.kubernetes.io/arch', 'kubernetes.io/arch'],
  ['beta.kubernetes.io/os', 'kubernetes.io/os'],
]);

export function defaults(volume: PersistentVolume): void {
  const spec = (volume.spec ??= {});
  spec.persistentVolumeReclaimPolicy ??= 'Retain';
  spec.volumeMode ??= 'Filesystem';
  roundResources(spec.capacity);
  (volume.status ??= {}).phase ??= 'Pending';
}

export function prepareForCreate(volume: PersistentVolume, { now }: Context<PersistentVolume>): void {
  volume.status = { phase: 'Pending', lastPhaseTransitionTime: timestamp(now()) };
}

export function prepareForStatusUpdate({ status }: PersistentVolume, { old, now }: Update): void {
  if (!status) return;
  const before = old.status?.lastPhaseTransitionTime;
  status.lastPhaseTransitionTime ??= before;
  if (status.phase !== old.status?.phase && status.lastPhaseTransitionTime === before)
    status.lastPhaseTransitionTime = timestamp(now());
}

export function validate({ metadata, spec = {} }: PersistentVolume): FieldError[] {
  const errors = validateVolumeSpec(spec, 'spec', metadata.name ?? '');
  if (
    metadata.annotations?.[OPTIONS_ANNOTATION] !== undefined &&
    sourceNames(spec).every((name) => WITHOUT_OPTIONS.has(name))
  )
    errors.push(
      field.forbidden(
        `metadata.annotations.${OPTIONS_ANNOTATION}`,
        'may not specify mount options for this volume type',
      ),
    );
  return errors;
}

/** A CSI volume may gain the secret with which it is expanded. */
function keepsSource(spec: PersistentVolumeSpec, old: PersistentVolumeSpec): boolean {
  const csi = spec.csi && { ...spec.csi };
  if (!old.csi?.controllerExpandSecretRef) delete csi?.controllerExpandSecretRef;
  return [...sourceNames(spec), ...sourceNames(old)].every((name) =>
    deepEqual(name === 'csi' ? csi : spec[name], old[name]),
  );
}

/** Any beta label may give way to its stable one. */
function keepsAffinity(affinity: VolumeNodeAffinity | undefined, old: VolumeNodeAffinity): boolean {
  const allowed = deepCopy(old);
  allowed.required?.nodeSelectorTerms?.forEach((term, termIndex) => {
    term.matchExpressions?.forEach((expression, index) => {
      const key = affinity?.required?.nodeSelectorTerms?.[termIndex]?.matchExpressions?.[index]?.key;
      if (key && key === STABLE_LABELS.get(expression.key)) expression.key = key;
    });
  });
  return deepEqual(affinity, allowed);
}

export function validateUpdate(
  { spec = {} }: PersistentVolume,
  { old: { spec: old = {} } }: Update,
): FieldError[] {
  const errors = checkUnchanged('volumeMode', spec.volumeMode, old.volumeMode);
  if (!keepsSource(spec, old))
    errors.unshift(
      field.forbidden(
        'spec.persistentvolumesource',
        'spec.persistentvolumesource is immutable after creation',
      ),
    );
  if (old.nodeAffinity && !keepsAffinity(spec.nodeAffinity, old.nodeAffinity)) {
    const why = 'field is immutable, except for updating from beta label to GA';
    errors.push(field.invalid('nodeAffinity', spec.nodeAffinity ?? null, why));
  }
  if (old.volumeAttributesClassName !== undefined && spec.volumeAttributesClassName === undefined)
    errors.push(
      field.forbidden('spec.volumeAttributesClassName', 'update from non-nil value to nil is forbidden'),
    );
  return errors;
}

export function warnings({ metadata: { annotations }, spec = {} }: PersistentVolume): string[] {
  const found = classAnnotationWarnings(annotations);
  if (annotations?.[OPTIONS_ANNOTATION] !== undefined)
    found.push(
      `metadata.annotations[${OPTIONS_ANNOTATION}]: deprecated since v1.31; use "mountOptions" attribute instead`,
    );
  if (spec.persistentVolumeReclaimPolicy === 'Recycle')
    found.push(
      'spec.persistentVolumeReclaimPolicy: The Recycle reclaim policy is deprecated. Instead, the recommended approach is to use dynamic provisioning.',
    );
  return [
    ...found,
    ...(spec.nodeAffinity?.required?.nodeSelectorTerms ?? []).flatMap((term, index) =>
      nodeSelectorTermWarnings(term, `spec.nodeAffinity.required.nodeSelectorTerms[${index}]`),
    ),
    // Kubernetes warns of these two only in a pod.
    ...(spec.flocker || spec.quobyte ? [] : retiredSourceWarnings(spec, 'spec')),
  ];
}

export function cells({ metadata, spec = {}, status = {} }: PersistentVolume): Cells {
  const { claimRef: claim } = spec;
  return {
    Capacity: spec.capacity?.storage ?? '0',
    'Access Modes': accessModesCell(spec.accessModes),
    Status: metadata.deletionTimestamp ? 'Terminating' : (status.phase ?? ''),
    Claim: claim ? `${claim.namespace ?? ''}/${claim.name ?? ''}` : '',
    StorageClass: metadata.annotations?.[CLASS_ANNOTATION] ?? spec.storageClassName ?? '',
    VolumeAttributesClass: spec.volumeAttributesClassName ?? '<unset>',
    Reason: status.reason ?? '',
  };
}
