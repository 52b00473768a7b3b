// What a stored object lets a node reach.
import type { PersistentVolume, Pod } from '../../../generated/core/v1/types.js';
import type { PodSpec, Volume } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { Resource } from '../../../runtime/meta/types.js';
import type { StoredRecord } from '../../../runtime/storage/storage.js';
import { storedObject } from '../../stored/objects.js';

/** Whoever reaches `from` also reaches `to`. */
export type Link = readonly [from: string, to: string];

type Names = (string | undefined)[];

/** No two of the resources concerned share a plural. */
export const idOf = (plural: string, namespace: string, name: string) => `${plural}/${namespace}/${name}`;

const DRIVERS_WITH_SECRETS = [
  'cephfs',
  'cinder',
  'flexVolume',
  'iscsi',
  'rbd',
  'scaleIO',
  'storageos',
] as const;

function secretsOf(volume: Volume): Names {
  return [
    volume.secret?.secretName,
    volume.azureFile?.secretName,
    volume.csi?.nodePublishSecretRef?.name,
    ...DRIVERS_WITH_SECRETS.map((driver) => volume[driver]?.secretRef?.name),
    ...(volume.projected?.sources ?? []).map(({ secret }) => secret?.name),
  ];
}

function configMapsOf({ configMap, projected }: Volume): Names {
  return [configMap?.name, ...(projected?.sources ?? []).map((source) => source.configMap?.name)];
}

/** A claim that is made from a template gets its name in the pod's status. */
function resourceClaimsOf({ resourceClaims = [] }: PodSpec, status: Pod['status']): Names {
  const made = (name: string) => status?.resourceClaimStatuses?.find((claim) => claim.name === name);
  return [
    ...resourceClaims.map((claim) => claim.resourceClaimName ?? made(claim.name)?.resourceClaimName),
    status?.extendedResourceClaimStatus?.resourceClaimName,
  ];
}

/** By resource. */
export function usedBy({ metadata, status }: Pod, spec: PodSpec): Record<string, Names> {
  const { volumes = [], imagePullSecrets = [] } = spec;
  const containers = [spec.containers, spec.initContainers, spec.ephemeralContainers].flatMap(
    (list) => list ?? [],
  );
  const variables = containers.flatMap(({ env = [] }) => env);
  const sources = containers.flatMap(({ envFrom = [] }) => envFrom);
  return {
    secrets: [
      ...imagePullSecrets.map(({ name }) => name),
      ...variables.map(({ valueFrom }) => valueFrom?.secretKeyRef?.name),
      ...sources.map(({ secretRef }) => secretRef?.name),
      ...volumes.flatMap(secretsOf),
    ],
    configmaps: [
      ...variables.map(({ valueFrom }) => valueFrom?.configMapKeyRef?.name),
      ...sources.map(({ configMapRef }) => configMapRef?.name),
      ...volumes.flatMap(configMapsOf),
    ],
    persistentvolumeclaims: volumes.map(({ name, ephemeral, persistentVolumeClaim }) =>
      ephemeral ? `${metadata.name}-${name}` : persistentVolumeClaim?.claimName,
    ),
    resourceclaims: resourceClaimsOf(spec, status),
    serviceaccounts: [spec.serviceAccountName],
  };
}

function podLinks(record: StoredRecord): Link[] {
  const pod = storedObject<Pod>(record);
  if (!pod.spec?.nodeName) return [];
  const node = idOf('nodes', '', pod.spec.nodeName);
  const { name, namespace = '', annotations } = pod.metadata;
  // A node makes its own mirror pods, so what they name must give it nothing.
  const isMirror = annotations?.['kubernetes.io/config.mirror'] !== undefined;
  const used: Record<string, Names> = { pods: [name], ...(isMirror ? {} : usedBy(pod, pod.spec)) };
  return Object.entries(used).flatMap(([plural, names]) =>
    names.flatMap((each): Link[] => (each ? [[node, idOf(plural, namespace, each)]] : [])),
  );
}

/** The secrets that only a CSI controller needs are left out. */
function volumeLinks(record: StoredRecord): Link[] {
  const { metadata, spec = {} } = storedObject<PersistentVolume>(record);
  const { claimRef: claim, csi, azureFile } = spec;
  if (!claim?.namespace || !claim.name) return [];
  const home = claim.namespace;
  const volume = idOf('persistentvolumes', '', metadata.name ?? '');
  const secrets = [
    csi?.nodeStageSecretRef,
    csi?.nodePublishSecretRef,
    csi?.nodeExpandSecretRef,
    { name: azureFile?.secretName, namespace: azureFile?.secretNamespace },
    ...DRIVERS_WITH_SECRETS.map((driver) => spec[driver]?.secretRef),
  ];
  return [
    [idOf('persistentvolumeclaims', home, claim.name), volume],
    ...secrets.flatMap((secret): Link[] =>
      secret?.name ? [[volume, idOf('secrets', secret.namespace || home, secret.name)]] : [],
    ),
  ];
}

const assigned =
  (plural: string) =>
  (record: StoredRecord): Link[] => {
    const { metadata, spec } = storedObject<Resource & { spec?: { nodeName?: string } }>(record);
    return spec?.nodeName ? [[idOf('nodes', '', spec.nodeName), idOf(plural, '', metadata.name ?? '')]] : [];
  };

/** By the prefix of a resource's keys. */
export const LINKS: ReadonlyMap<string, (record: StoredRecord) => Link[]> = new Map([
  ['/registry/core/pods/', podLinks],
  ['/registry/core/persistentvolumes/', volumeLinks],
  ['/registry/storage.k8s.io/volumeattachments/', assigned('volumeattachments')],
  ['/registry/resource.k8s.io/resourceslices/', assigned('resourceslices')],
]);
