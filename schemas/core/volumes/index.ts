// The volumes of a pod.
import { field, type FieldError } from 'kindsmith/hooks';
import type * as core from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, dnsSubdomain } from '../../../runtime/meta/names.js';
import { validateAnnotations, validateLabels } from '../../../runtime/meta/validation.js';
import { checkEach, checkOneOf, checkRequired, checkText } from '../../common/checks.js';
import { defaultPullPolicy } from '../pod-spec/image.js';
import { defaultClaimSpec, validateClaimSpec } from '../volume-claim.js';
import * as disks from './disks.js';
import * as files from './files.js';
import {
  descendingPath,
  requires,
  sourcesOf,
  validateDriverName,
  validateOneSource,
  type SourceChecks,
} from './rules.js';
import { signOf } from './sizes.js';

const named = requires('name');

function ephemeral(
  { volumeClaimTemplate: template }: core.EphemeralVolumeSource,
  path: string,
): FieldError[] {
  const at = `${path}.volumeClaimTemplate`;
  if (!template) return [field.required(at)];
  const { labels, annotations, ...others } = template.metadata ?? {};
  return [
    ...validateAnnotations(annotations, `${at}.metadata.annotations`),
    ...validateLabels(labels, `${at}.metadata.labels`),
    ...Object.entries(others)
      .filter(([, value]) => value !== null && value !== undefined)
      .map(([key]) => field.forbidden(`${at}.metadata.${key === 'uid' ? 'uID' : key}`, 'cannot be set')),
    ...validateClaimSpec(template.spec, `${at}.spec`),
  ];
}

const SOURCES: SourceChecks<core.Volume, Exclude<keyof core.Volume, 'name'>> = {
  emptyDir: ({ sizeLimit }, at) =>
    signOf(sizeLimit) < 0
      ? [field.forbidden(`${at}.sizeLimit`, 'SizeLimit field must be a valid resource quantity')]
      : [],
  hostPath: disks.hostPath,
  gitRepo: (source, at) => [
    ...requires('repository')(source, at),
    ...checkText(`${at}.directory`, source.directory, descendingPath),
  ],
  gcePersistentDisk: disks.gcePersistentDisk,
  awsElasticBlockStore: disks.awsElasticBlockStore,
  secret: files.secret,
  nfs: disks.nfs,
  iscsi: (source, at) => disks.iscsi(source, at, 'must be valid format starting with iqn, eui, or naa'),
  glusterfs: disks.glusterfs,
  flocker: disks.flocker,
  persistentVolumeClaim: requires('claimName'),
  rbd: disks.rbd,
  cinder: (source, at) => [
    ...requires('volumeID')(source, at),
    ...named(source.secretRef, `${at}.secretRef`),
  ],
  cephfs: disks.cephfs,
  quobyte: disks.quobyte,
  downwardAPI: files.downwardAPI,
  fc: disks.fc,
  flexVolume: disks.flexVolume,
  configMap: files.configMap,
  azureFile: disks.azureFile,
  vsphereVolume: disks.vsphereVolume,
  photonPersistentDisk: disks.photonPersistentDisk,
  portworxVolume: disks.portworxVolume,
  azureDisk: disks.azureDisk,
  storageos: (source, at) => [...disks.storageos(source, at), ...named(source.secretRef, `${at}.secretRef`)],
  projected: files.projected,
  scaleIO: disks.scaleIO,
  csi: ({ driver, nodePublishSecretRef: secret }, at) => [
    ...validateDriverName(driver, `${at}.driver`),
    ...named(secret, `${at}.nodePublishSecretRef`),
    ...checkText(`${at}.name`, secret?.name, dnsSubdomain),
  ],
  ephemeral,
  image: ({ pullPolicy }, at) =>
    checkOneOf(`${at}.pullPolicy`, pullPolicy, ['Always', 'IfNotPresent', 'Never']),
};

export function defaultVolumes(volumes: core.Volume[] | undefined): void {
  for (const volume of volumes ?? []) {
    if (sourcesOf(volume, SOURCES).length === 0) volume.emptyDir = {};
    if (volume.image) volume.image.pullPolicy ??= defaultPullPolicy(volume.image.reference);
    defaultClaimSpec(volume.ephemeral?.volumeClaimTemplate?.spec);
    // These two are behind feature gates that are off.
    for (const source of volume.projected?.sources ?? []) {
      delete source.clusterTrustBundle;
      delete source.podCertificate;
    }
  }
}

function validateVolume(volume: core.Volume, at: string): FieldError[] {
  return [
    ...validateOneSource(volume, SOURCES, at),
    ...checkText(`${at}.name`, volume.name, (name) => disks.iscsiSession(name, volume.iscsi)),
    ...checkRequired(`${at}.name`, volume.name, dnsLabel),
  ];
}

/** Only a valid volume takes up its name. */
export function validateVolumes(volumes: core.Volume[] | undefined, path: string): FieldError[] {
  const names = new Set<string>();
  return checkEach(path, volumes, (volume, at) => {
    const errors = validateVolume(volume, at);
    if (names.has(volume.name)) errors.push(field.duplicate(`${at}.name`, volume.name));
    if (errors.length === 0) names.add(volume.name);
    return errors;
  });
}

/** The names that a container may mount. */
export function validVolumeNames(volumes: core.Volume[] = []): Set<string> {
  return new Set(volumes.filter((volume) => validateVolume(volume, '').length === 0).map(({ name }) => name));
}

/** What a Pod must meet, beyond `validateVolumes`, and a template need not. */
export function validateVolumesOfPod(
  volumes: core.Volume[] | undefined,
  path: string,
  podName: string,
): FieldError[] {
  const ownClaims = new Set(
    volumes?.filter((volume) => volume.ephemeral).map(({ name }) => `${podName}-${name}`),
  );
  return checkEach(path, volumes, ({ name, image, ephemeral, persistentVolumeClaim: claim }, at) => {
    const errors = requires('reference')(image, `${at}.image`);
    if (ephemeral && podName && name) {
      const claimName = `${podName}-${name}`;
      errors.push(
        ...dnsSubdomain(claimName).map((why) =>
          field.invalid(`${at}.name`, name, `PVC name ${JSON.stringify(claimName)}: ${why}`),
        ),
      );
    }
    if (claim && ownClaims.has(claim.claimName)) {
      const why = 'must not reference a PVC that gets created for an ephemeral volume';
      errors.push(field.invalid(`${at}.persistentVolumeClaim.claimName`, claim.claimName, why));
    }
    return errors;
  });
}
