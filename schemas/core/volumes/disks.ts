// The sources that pods and PersistentVolumes have in common.
import { field, type FieldError } from 'kindsmith/hooks';
import type * as core from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel } from '../../../runtime/meta/names.js';
import { checkBetween, checkOneOf, checkRequired, checkText } from '../../common/checks.js';
import { noBacksteps, requires } from './rules.js';

const HOST_PATH_TYPES = [
  '',
  'BlockDevice',
  'CharDevice',
  'Directory',
  'DirectoryOrCreate',
  'File',
  'FileOrCreate',
  'Socket',
];
const MANAGED_DISK =
  '/subscriptions/{sub-id}/resourcegroups/{group-name}/providers/microsoft.compute/disks/{disk-id}';
const BLOB_DISK = 'https://{account-name}.blob.core.windows.net/{container-name}/{disk-name}.vhd';
const RESERVED_OPTION = /^([^/]*\.)?(kubernetes|k8s)\.io(\/|$)/i;
const HOST_AND_PORT = /^(\[[^[\]]*\]|[^:[\]]*):[^:[\]]*$/;
const MAX_TENANT_BYTES = 64;
const MAX_ISCSI_SESSION_BYTES = 64;

export const cephfs = requires('monitors');
export const azureFile = requires('secretName', 'shareName');
export const glusterfs = requires('endpoints', 'path');
export const photonPersistentDisk = requires('pdID');
export const portworxVolume = requires('volumeID');
export const rbd = requires('monitors', 'image');
export const scaleIO = requires('gateway', 'system', 'volumeName');
export const vsphereVolume = requires('volumePath');

export function hostPath(source: core.HostPathVolumeSource, at: string): FieldError[] {
  if (!source.path) return [field.required(`${at}.path`)];
  return [
    ...checkText(`${at}.path`, source.path, noBacksteps),
    ...checkOneOf(`${at}.type`, source.type, HOST_PATH_TYPES),
  ];
}

const partitioned =
  <Key extends string>(key: Key) =>
  (disk: Record<Key, string> & { partition?: number }, at: string) => [
    ...requires(key)(disk, at),
    ...checkBetween(`${at}.partition`, disk.partition, 1, 255),
  ];

export const gcePersistentDisk = partitioned('pdName');
export const awsElasticBlockStore = partitioned('volumeID');

export function nfs(source: core.NFSVolumeSource, at: string): FieldError[] {
  const errors = requires('server', 'path')(source, at);
  if (!source.path.startsWith('/'))
    errors.push(field.invalid(`${at}.path`, source.path, 'must be an absolute path'));
  return errors;
}

export function flocker({ datasetName, datasetUUID }: core.FlockerVolumeSource, at: string): FieldError[] {
  if (!datasetName && !datasetUUID)
    return [field.required(at, 'one of datasetName and datasetUUID is required')];
  const errors: FieldError[] = [];
  if (datasetName && datasetUUID)
    errors.push(
      field.invalid(at, 'resource', 'datasetName and datasetUUID can not be specified simultaneously'),
    );
  if (datasetName?.includes('/'))
    errors.push(field.invalid(`${at}.datasetName`, datasetName, "must not contain '/'"));
  return errors;
}

export function fc({ targetWWNs, wwids, lun }: core.FCVolumeSource, at: string): FieldError[] {
  const path = `${at}.targetWWNs`;
  if (!targetWWNs)
    return wwids ? [] : [field.required(path, 'must specify either targetWWNs or wwids, but not both')];
  const errors = wwids
    ? [field.invalid(path, targetWWNs, 'targetWWNs and wwids can not be specified simultaneously')]
    : [];
  if (lun === undefined)
    errors.push(field.required(`${at}.lun`, 'lun is required if targetWWNs is specified'));
  return [...errors, ...checkBetween(`${at}.lun`, lun, 0, 255)];
}

export function flexVolume(source: core.FlexVolumeSource, at: string): FieldError[] {
  const reserved = Object.keys(source.options ?? {}).filter((key) => RESERVED_OPTION.test(key));
  return [
    ...requires('driver')(source, at),
    ...reserved.map((key) =>
      field.invalid(`${at}.options[${key}]`, key, 'kubernetes.io and k8s.io namespaces are reserved'),
    ),
  ];
}

function validateRegistry({ registry, tenant = '' }: core.QuobyteVolumeSource, at: string): FieldError[] {
  const form = 'must be a host:port pair or multiple pairs separated by commas';
  if (!registry) return [field.required(`${at}.registry`, form)];
  if (Buffer.byteLength(tenant) > MAX_TENANT_BYTES)
    return [
      field.required(
        `${at}.tenant`,
        `must be a UUID and may not exceed a length of ${MAX_TENANT_BYTES} characters`,
      ),
    ];
  const fault = field.invalid(`${at}.registry`, registry, form);
  return registry.split(',').flatMap((pair) => (HOST_AND_PORT.test(pair) ? [] : [fault]));
}

export function quobyte(source: core.QuobyteVolumeSource, at: string): FieldError[] {
  return [...validateRegistry(source, at), ...requires('volume')(source, at)];
}

export function azureDisk(disk: core.AzureDiskVolumeSource, at: string): FieldError[] {
  const [prefix, form] =
    disk.kind === 'Managed' ? ['/subscriptions/', MANAGED_DISK] : ['https://', BLOB_DISK];
  return [
    ...requires('diskName', 'diskURI')(disk, at),
    ...checkOneOf(`${at}.cachingMode`, disk.cachingMode, ['None', 'ReadOnly', 'ReadWrite']),
    ...checkOneOf(`${at}.kind`, disk.kind, ['Dedicated', 'Managed', 'Shared']),
    ...(disk.diskURI.startsWith(prefix) ? [] : [field.notSupported(`${at}.diskURI`, disk.diskURI, [form])]),
  ];
}

export function storageos(source: core.StorageOSVolumeSource, at: string): FieldError[] {
  return [
    ...checkRequired(`${at}.volumeName`, source.volumeName, dnsLabel),
    ...checkText(`${at}.volumeNamespace`, source.volumeNamespace, dnsLabel),
  ];
}

const ISCSI_NAMES = new Map([
  ['iqn', /^iqn\.\d{4}-\d{2}\.[A-Za-z\d.-]+:[^,;*&$|\s]+$/],
  ['eui', /^eui.[A-Za-z\d]{16}$/],
  ['naa', /^naa.[A-Za-z\d]{32}$/],
]);

/** `unknownForm` is the complaint about a name that has none of the known prefixes. */
export function iscsi(source: core.ISCSIVolumeSource, at: string, unknownForm: string): FieldError[] {
  const iscsiName = (name: string) => {
    const form = ISCSI_NAMES.get(name.slice(0, 3));
    if (!form) return [unknownForm];
    return form.test(name) ? [] : ['must be valid format'];
  };
  const lacksSecret = (source.chapAuthDiscovery || source.chapAuthSession) && !source.secretRef;
  return [
    ...requires('targetPortal')(source, at),
    ...checkRequired(`${at}.iqn`, source.iqn, iscsiName),
    ...checkBetween(`${at}.lun`, source.lun, 0, 255),
    ...(lacksSecret ? [field.required(`${at}.secretRef`)] : []),
    ...checkText(`${at}.initiatorname`, source.initiatorName, iscsiName),
  ];
}

/** Complains if the name of an iSCSI session, made of the volume's name and the portal, is too long. */
export function iscsiSession(volumeName: string, source: core.ISCSIVolumeSource | undefined): string[] {
  if (source?.initiatorName === undefined) return [];
  return Buffer.byteLength(`${volumeName}:${source.targetPortal}`) > MAX_ISCSI_SESSION_BYTES
    ? [
        `Total length of <volume name>:<iscsi.targetPortal> must be under ${MAX_ISCSI_SESSION_BYTES} characters if iscsi.initiatorName is specified.`,
      ]
    : [];
}
