// The spec of a PersistentVolume, which a VolumeAttachment may also hold inline.
import { posix } from 'node:path';
import { field, type FieldError } from 'kindsmith/hooks';
import type * as core from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, dnsSubdomain } from '../../../runtime/meta/names.js';
import { checkOneOf, checkRequired, checkText } from '../../common/checks.js';
import { validateNodeSelector } from '../node-selector.js';
import { validateAccessModes, VOLUME_MODES } from './access.js';
import * as disks from './disks.js';
import {
  noBacksteps,
  requires,
  sourcesOf,
  validateDriverName,
  validateOneSource,
  type SourceChecks,
} from './rules.js';
import { checkNotNegative, checkPositive } from './sizes.js';

type Spec = core.PersistentVolumeSpec;
type SourceName = Extract<keyof Spec, keyof core.Volume> | 'local';

const CSI_SECRETS = [
  'controllerPublishSecretRef',
  'controllerExpandSecretRef',
  'nodePublishSecretRef',
  'nodeExpandSecretRef',
] as const;
const INLINE = 'in the context of inline volumes';

const located = requires('name', 'namespace');

function csi(source: core.CSIPersistentVolumeSource, at: string): FieldError[] {
  return [
    ...validateDriverName(source.driver, `${at}.driver`),
    ...requires('volumeHandle')(source, at),
    ...CSI_SECRETS.filter((key) => source[key]).flatMap((key) => [
      ...checkRequired(`${at}.${key}.name`, source[key]?.name, dnsSubdomain),
      ...checkRequired(`${at}.${key}.namespace`, source[key]?.namespace, dnsLabel),
    ]),
  ];
}

const endpointsNamespace = (name: string) =>
  name ? dnsLabel(name) : ['if the endpointnamespace is set, it must be a valid namespace name'];

const SOURCES: SourceChecks<Spec, SourceName> = {
  hostPath: disks.hostPath,
  gcePersistentDisk: disks.gcePersistentDisk,
  awsElasticBlockStore: disks.awsElasticBlockStore,
  glusterfs: (source, at) => [
    ...disks.glusterfs(source, at),
    ...checkText(`${at}.endpointsNamespace`, source.endpointsNamespace, endpointsNamespace),
  ],
  flocker: disks.flocker,
  nfs: disks.nfs,
  rbd: disks.rbd,
  quobyte: disks.quobyte,
  cephfs: disks.cephfs,
  iscsi: (source, at) => [
    ...disks.iscsi(source, at, 'must be valid format'),
    ...requires('name')(source.secretRef, `${at}.secretRef`),
  ],
  cinder: (source, at) => [
    ...requires('volumeID')(source, at),
    ...located(source.secretRef, `${at}.secretRef`),
  ],
  fc: disks.fc,
  flexVolume: disks.flexVolume,
  azureFile: (source, at) => [
    ...disks.azureFile(source, at),
    ...(source.secretNamespace === '' ? [field.required(`${at}.secretNamespace`)] : []),
  ],
  vsphereVolume: disks.vsphereVolume,
  photonPersistentDisk: disks.photonPersistentDisk,
  portworxVolume: disks.portworxVolume,
  azureDisk: disks.azureDisk,
  scaleIO: disks.scaleIO,
  local: ({ path }, at) => checkRequired(`${at}.path`, path, noBacksteps),
  storageos: (source, at) => [
    ...disks.storageos(source, at),
    ...located(source.secretRef, `${at}.secretRef`),
  ],
  csi,
};

export const sourceNames = (spec: Spec): SourceName[] => sourcesOf(spec, SOURCES);

function validateCapacity({ capacity }: Spec, path: string): FieldError[] {
  const sizes = Object.entries(capacity ?? {});
  const errors = sizes.length === 0 ? [field.required(path)] : [];
  if (sizes.length > 1 || capacity?.storage === undefined)
    errors.push(field.notSupported(path, capacity, ['storage']));
  return errors.concat(
    sizes.flatMap(([name, size]) => [
      ...checkNotNegative(`${path}[${name}]`, size),
      ...checkPositive(`${path}[${name}]`, size),
    ]),
  );
}

function validateReclaimPolicy(
  { persistentVolumeReclaimPolicy: policy, hostPath }: Spec,
  path: string,
): FieldError[] {
  return policy === 'Recycle' && hostPath && posix.normalize(hostPath.path) === '/'
    ? [field.forbidden(path, "may not be 'recycle' for a hostPath mount of '/'")]
    : checkOneOf(path, policy, ['Delete', 'Recycle', 'Retain']);
}

function validateAffinity({ nodeAffinity, local }: Spec, path: string): FieldError[] {
  if (!nodeAffinity) return local ? [field.required(path, 'Local volume requires node affinity')] : [];
  return nodeAffinity.required
    ? validateNodeSelector(nodeAffinity.required, `${path}.required`)
    : [field.required(`${path}.required`, 'must specify required node constraints')];
}

function validateAttributesClass({ volumeAttributesClassName: name, csi }: Spec, path: string): FieldError[] {
  if (name === undefined) return [];
  const at = `${path}.volumeAttributesClassName`;
  return [
    ...(name ? checkText(at, name, dnsSubdomain) : [field.required(at, 'an empty string is disallowed')]),
    ...(csi
      ? []
      : [field.required(`${path}.csi`, 'has to be specified when using volumeAttributesClassName')]),
  ];
}

function validateSource(spec: Spec, path: string): FieldError[] {
  return [
    ...validateAccessModes(spec.accessModes, `${path}.accessModes`),
    ...(sourceNames(spec).length > 0
      ? validateOneSource(spec, SOURCES, path)
      : [field.required(path, 'must specify a volume type')]),
    ...validateAttributesClass(spec, path),
  ];
}

export function validateVolumeSpec(spec: Spec, path: string, name: string): FieldError[] {
  return [
    ...validateSource(spec, path),
    ...validateCapacity(spec, `${path}.capacity`),
    ...validateReclaimPolicy(spec, `${path}.persistentVolumeReclaimPolicy`),
    ...validateAffinity(spec, `${path}.nodeAffinity`),
    ...checkText(`${path}.iscsi.targetportal`, spec.iscsi?.targetPortal, () =>
      disks.iscsiSession(name, spec.iscsi),
    ),
    ...checkText(`${path}.storageClassName`, spec.storageClassName, dnsSubdomain),
    ...checkOneOf(`${path}.volumeMode`, spec.volumeMode, VOLUME_MODES),
  ];
}

export function validateInlineVolumeSpec(spec: Spec, path: string): FieldError[] {
  const { csi, persistentVolumeReclaimPolicy: policy = 'Retain', volumeMode = 'Filesystem' } = spec;
  const errors = (['claimRef', 'capacity', 'nodeAffinity', 'storageClassName'] as const)
    .filter((key) => spec[key])
    .map((key) => field.forbidden(`${path}.${key}`, `may not be specified ${INLINE}`));
  if (!csi) errors.push(field.required(`${path}.csi`, `has to be specified ${INLINE}`));
  if (policy !== 'Retain')
    errors.push(field.forbidden(`${path}.persistentVolumeReclaimPolicy`, `may only be Retain ${INLINE}`));
  if (volumeMode !== 'Filesystem')
    errors.push(
      field.forbidden(`${path}.volumeMode`, `may not specify volumeMode other than Filesystem ${INLINE}`),
    );
  return [...errors, ...validateSource(spec, path)];
}
