import { field, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { PersistentVolumeClaim as Claim } from '../../generated/core/v1/types.js';
import type { PersistentVolumeClaimSpec as Spec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { qualifiedName } from '../../runtime/meta/names.js';
import { deepEqual, getOwn } from '../../runtime/values/json.js';
import { checkText, checkUnchanged } from '../common/checks.js';
import { isNative, roundResources, type ResourceList } from './resource-names.js';
import { claimSpecWarnings, defaultClaimSpec, validateClaimSpec } from './volume-claim.js';
import { accessModesCell, CLASS_ANNOTATION, classAnnotationWarnings } from './volumes/access.js';
import { checkNotNegative, compareSizes } from './volumes/sizes.js';

type Update = UpdateContext<Claim>;

const RESIZE_STATES = [
  'ControllerResizeInProgress',
  'ControllerResizeInfeasible',
  'NodeResizeInProgress',
  'NodeResizeInfeasible',
  'NodeResizePending',
];

const annotatedClass = ({ metadata }: Claim) => metadata.annotations?.[CLASS_ANNOTATION];

export function defaults(claim: Claim): void {
  defaultClaimSpec((claim.spec ??= {}));
  const status = (claim.status ??= {});
  status.phase ??= 'Pending';
  roundResources(status.capacity);
  roundResources(status.allocatedResources);
}

/** Drops a source that this server ignores, and lets each of the two source fields stand in for the other. */
function settleDataSource(spec: Spec, old: Spec = {}): void {
  if (spec.dataSourceRef?.namespace) delete spec.dataSourceRef;
  const { dataSource, dataSourceRef } = spec;
  if (dataSourceRef) {
    const { apiGroup, kind, name } = dataSourceRef;
    spec.dataSource ??= { apiGroup, kind, name };
  } else if (dataSource) {
    const source = `${dataSource.apiGroup ?? ''}/${dataSource.kind}`;
    const known = source === '/PersistentVolumeClaim' || source === 'snapshot.storage.k8s.io/VolumeSnapshot';
    if (known || old.dataSource) spec.dataSourceRef = { ...dataSource };
    else delete spec.dataSource;
  }
}

export function prepareForCreate(claim: Claim): void {
  claim.status = { phase: 'Pending' };
  settleDataSource((claim.spec ??= {}));
}

export function prepareForUpdate(claim: Claim, { old }: Update): void {
  settleDataSource((claim.spec ??= {}), old.spec);
}

export function validate({ spec }: Claim): FieldError[] {
  return validateClaimSpec(spec, 'spec');
}

/** A claim without a class may get one, which must be the one that its annotation named, if any. */
function gainsClass(claim: Claim, old: Claim): boolean {
  const name = claim.spec?.storageClassName;
  if (name === undefined || old.spec?.storageClassName !== undefined) return false;
  return (annotatedClass(old) ?? name) === name;
}

function sameSizes(a: ResourceList = {}, b: ResourceList = {}): boolean {
  return Object.keys({ ...a, ...b }).every((name) => {
    const [one, other] = [getOwn(a, name), getOwn(b, name)];
    return one !== undefined && other !== undefined && compareSizes(one, other) === 0;
  });
}

function keepsSpec(claim: Claim, old: Claim): boolean {
  const { resources: wanted = {}, ...spec } = claim.spec ?? {};
  const { resources: had = {}, ...allowed } = old.spec ?? {};
  const requests = { ...wanted.requests };
  allowed.volumeName ??= spec.volumeName;
  if (gainsClass(claim, old)) allowed.storageClassName = spec.storageClassName;
  if (old.status?.phase === 'Bound') {
    allowed.volumeAttributesClassName = spec.volumeAttributesClassName;
    requests.storage = had.requests?.storage ?? '0';
  }
  return (
    deepEqual(spec, allowed) && sameSizes(requests, had.requests) && sameSizes(wanted.limits, had.limits)
  );
}

function validateClassAnnotation(claim: Claim, old: Claim): FieldError[] {
  const name = annotatedClass(claim);
  if (name === undefined && gainsClass(claim, old)) return [];
  return checkUnchanged(`metadata.annotations.${CLASS_ANNOTATION}`, name ?? '', annotatedClass(old) ?? '');
}

/** A request may shrink, to recover from a failed expansion, but not down to what the volume already has. */
function validateSize({ spec }: Claim, old: Claim): FieldError[] {
  const size = spec?.resources?.requests?.storage;
  const shrinks = compareSizes(size, old.spec?.resources?.requests?.storage) < 0;
  return shrinks && compareSizes(size, old.status?.capacity?.storage) <= 0
    ? [field.forbidden('spec.resources.requests.storage', 'field can not be less than status.capacity')]
    : [];
}

function validateAttributesClass({ spec }: Claim, old: Claim): FieldError[] {
  const name = spec?.volumeAttributesClassName;
  if (
    name ||
    name === old.spec?.volumeAttributesClassName ||
    old.status?.currentVolumeAttributesClassName === undefined
  )
    return [];
  const why = `update to ${name === undefined ? 'nil' : 'empty string'} is forbidden when status.currentVolumeAttributesClassName is not nil`;
  return [field.forbidden('spec.volumeAttributesClassName', why)];
}

export function validateUpdate(claim: Claim, { old }: Update): FieldError[] {
  const frozen =
    'spec is immutable after creation except resources.requests and volumeAttributesClassName for bound claims';
  return [
    ...validateClassAnnotation(claim, old),
    ...(keepsSpec(claim, old) ? [] : [field.forbidden('spec', frozen)]),
    ...validateSize(claim, old),
    ...checkUnchanged('volumeMode', claim.spec?.volumeMode, old.spec?.volumeMode),
    ...validateAttributesClass(claim, old),
  ];
}

/** Checks the values of a map whose keys must be `storage`, or resources from outside Kubernetes. */
function validateByResource<T>(
  path: string,
  values: Record<string, T> | undefined,
  check: (name: string, value: T) => FieldError[],
): FieldError[] {
  return Object.entries(values ?? {}).flatMap(([name, value]) => {
    const errors = checkText(path, name, qualifiedName);
    if (errors.length > 0) return errors;
    return isNative(name) && name !== 'storage'
      ? [field.notSupported(path, name, ['storage'])]
      : check(name, value);
  });
}

export function validateStatusUpdate({ status = {} }: Claim): FieldError[] {
  const states = 'status.allocatedResourceStatuses';
  return [
    ...Object.entries(status.capacity ?? {}).flatMap(([name, size]) =>
      checkNotNegative(`status.capacity[${name}]`, size),
    ),
    ...validateByResource('status.allocatedResources', status.allocatedResources, (name, size) =>
      checkNotNegative(`status.allocatedResources[${name}]`, size),
    ),
    ...validateByResource(states, status.allocatedResourceStatuses, (name, state) =>
      RESIZE_STATES.includes(state) ? [] : [field.notSupported(states, name, RESIZE_STATES)],
    ),
  ];
}

export function warnings({ metadata, spec }: Claim): string[] {
  return [...classAnnotationWarnings(metadata.annotations), ...claimSpecWarnings(spec, 'spec')];
}

export function cells(claim: Claim): Cells {
  const { metadata, spec = {}, status = {} } = claim;
  return {
    Status: metadata.deletionTimestamp ? 'Terminating' : (status.phase ?? ''),
    Volume: spec.volumeName ?? '',
    Capacity: spec.volumeName ? (status.capacity?.storage ?? '0') : '',
    'Access Modes': spec.volumeName ? accessModesCell(status.accessModes) : '',
    StorageClass: annotatedClass(claim) ?? spec.storageClassName ?? '',
    VolumeAttributesClass: spec.volumeAttributesClassName ?? '<unset>',
  };
}
