// How a container uses the Pod's volumes: as folders, or as block devices.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  Container,
  Volume,
  VolumeMount,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { checkEach, checkOneOf, checkRequired, checkText } from '../../common/checks.js';
import { descendingPath, noBacksteps } from '../volumes/rules.js';
import { errorIf, isRepeat } from './rules.js';

type Volumes = ReadonlyMap<string, Volume>;

/** Kubernetes reports most of these under the list's path, without the mount's index. */
function validateOptions(mount: VolumeMount, path: string, list: string, privileged: boolean): FieldError[] {
  const { subPath, subPathExpr, mountPropagation: propagation, recursiveReadOnly: recursion } = mount;
  const isRecursive = recursion === 'Enabled' || recursion === 'IfPossible';
  const forbid = (name: string, why: string) => () => field.forbidden(`${list}.${name}`, why);
  return [
    ...checkText(`${list}.subPath`, subPath, descendingPath),
    ...errorIf(subPath && subPathExpr, () =>
      field.invalid(`${path}.subPathExpr`, subPathExpr, 'subPathExpr and subPath are mutually exclusive'),
    ),
    ...checkText(`${list}.subPathExpr`, subPathExpr, descendingPath),
    ...checkOneOf(`${list}.mountPropagation`, propagation, ['Bidirectional', 'HostToContainer', 'None']),
    ...errorIf(
      propagation === 'Bidirectional' && !privileged,
      forbid(
        'mountPropagation',
        'Bidirectional mount propagation is available only to privileged containers',
      ),
    ),
    ...checkOneOf(`${list}.recursiveReadOnly`, recursion, ['Disabled', 'Enabled', 'IfPossible']),
    ...errorIf(
      isRecursive && !mount.readOnly,
      forbid('recursiveReadOnly', 'may only be specified when readOnly is true'),
    ),
    ...errorIf(
      isRecursive && (propagation ?? 'None') !== 'None',
      forbid('recursiveReadOnly', 'may only be specified when mountPropagation is None or not specified'),
    ),
  ];
}

export function validateMounts(
  { volumeMounts, volumeDevices, securityContext }: Container,
  path: string,
  volumes: Volumes,
): FieldError[] {
  if (!volumeMounts) return [];
  const list = `${path}.volumeMounts`;
  const deviceNames = new Set(volumeDevices?.map(({ name }) => name));
  const devicePaths = new Set(volumeDevices?.map(({ devicePath }) => devicePath));
  const taken = new Set<string>();
  return checkEach(list, volumeMounts, (mount, at) => {
    const { name, mountPath } = mount;
    const [nameAt, pathAt] = [`${at}.name`, `${at}.mountPath`];
    return [
      ...checkRequired(nameAt, name),
      ...errorIf(!volumes.has(name), () => field.notFound(nameAt, name)),
      ...checkRequired(pathAt, mountPath),
      ...errorIf(isRepeat(taken, mountPath), () => field.invalid(pathAt, mountPath, 'must be unique')),
      ...errorIf(deviceNames.has(name), () =>
        field.invalid(nameAt, name, 'must not already exist in volumeDevices'),
      ),
      ...errorIf(devicePaths.has(mountPath), () =>
        field.invalid(pathAt, mountPath, 'must not already exist as a path in volumeDevices'),
      ),
      ...validateOptions(mount, at, list, securityContext?.privileged ?? false),
    ];
  });
}

export function validateDevices(
  { volumeMounts, volumeDevices }: Container,
  path: string,
  volumes: Volumes,
): FieldError[] {
  if (!volumeDevices) return [];
  const mountNames = new Set(volumeMounts?.map(({ name }) => name));
  const mountPaths = new Set(volumeMounts?.map(({ mountPath }) => mountPath));
  const [names, paths] = [new Set<string>(), new Set<string>()];
  return checkEach(`${path}.volumeDevices`, volumeDevices, ({ name, devicePath }, at) => {
    const [nameAt, pathAt] = [`${at}.name`, `${at}.devicePath`];
    const volume = volumes.get(name);
    const climbs = noBacksteps(devicePath).length > 0;
    return [
      ...checkRequired(nameAt, name),
      ...errorIf(name && isRepeat(names, name), () => field.invalid(nameAt, name, 'must be unique')),
      ...errorIf(volume && !volume.persistentVolumeClaim && !volume.ephemeral, () =>
        field.invalid(
          nameAt,
          name,
          'can only use volume source type of PersistentVolumeClaim or Ephemeral for block mode',
        ),
      ),
      ...errorIf(!volume, () => field.notFound(nameAt, name)),
      ...checkRequired(pathAt, devicePath),
      ...errorIf(devicePath && !climbs && isRepeat(paths, devicePath), () =>
        field.invalid(pathAt, devicePath, 'must be unique'),
      ),
      ...errorIf(climbs, () => field.invalid(pathAt, devicePath, "can not contain backsteps ('..')")),
      ...errorIf(mountNames.has(name), () =>
        field.invalid(nameAt, name, 'must not already exist in volumeMounts'),
      ),
      ...errorIf(mountPaths.has(devicePath), () =>
        field.invalid(pathAt, devicePath, 'must not already exist as a path in volumeMounts'),
      ),
    ];
  });
}
