import type {
  PersistentVolumeSpec,
  Volume,
  VolumeProjection,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { quote } from '../../../runtime/values/quote.js';
import { claimSpecWarnings } from '../volume-claim.js';

const retired = (since: number, gone: number) => `deprecated in v1.${since}, non-functional in v1.${gone}+`;

const RETIRED = [
  ['photonPersistentDisk', retired(11, 16)],
  ['gitRepo', 'deprecated in v1.11, and disabled by default in v1.33+'],
  ['scaleIO', retired(16, 22)],
  ['flocker', retired(22, 25)],
  ['storageos', retired(22, 25)],
  ['quobyte', retired(22, 25)],
  ['glusterfs', retired(25, 26)],
  ['cephfs', retired(28, 31)],
  ['rbd', retired(28, 31)],
] as const;

/** Files are compared in pairs, so only this many of a volume's are looked at. */
const MAX_COMPARED_FILES = 128;

type File = { path: string; label: string };

export function retiredSourceWarnings(
  holder: Partial<Record<keyof Volume | keyof PersistentVolumeSpec, unknown>>,
  path: string,
): string[] {
  return RETIRED.filter(([name]) => holder[name]).map(
    ([name, why]) => `${path}.${name === 'storageos' ? 'storageOS' : name}: ${why}`,
  );
}

function filesOf(items: { path: string }[] = [], origin?: string): File[] {
  return items.map((item) => {
    let end = item.path.length;
    while (item.path[end - 1] === '/') end--;
    const path = item.path.slice(0, end);
    return { path: `${path}/`, label: origin ? `${quote(path)} (${origin})` : quote(path) };
  });
}

function projectedFiles({ configMap, secret, downwardAPI, serviceAccountToken }: VolumeProjection): File[] {
  if (configMap) return filesOf(configMap.items, `ConfigMap ${quote(configMap.name ?? '')}`);
  if (secret) return filesOf(secret.items, `Secret ${quote(secret.name ?? '')}`);
  if (serviceAccountToken) return filesOf([serviceAccountToken], 'ServiceAccountToken');
  return filesOf(downwardAPI?.items, 'DownwardAPI');
}

function fileWarnings({ name, configMap, secret, downwardAPI, projected }: Volume): string[] {
  const title = (origin: string) => `volume ${quote(name)} (${origin})`;
  const overlaps = (origin: string, files: File[]) =>
    files.slice(0, MAX_COMPARED_FILES).flatMap((file, index) =>
      files
        .slice(0, index)
        .filter(({ path }) => path.startsWith(file.path) || file.path.startsWith(path))
        .map(({ label }) => `${title(origin)}: overlapping paths: ${file.label} with ${label}`),
    );
  if (configMap) return overlaps(`ConfigMap ${quote(configMap.name ?? '')}`, filesOf(configMap.items));
  if (secret) return overlaps(`Secret ${quote(secret.secretName ?? '')}`, filesOf(secret.items));
  if (downwardAPI) return overlaps('DownwardAPI', filesOf(downwardAPI.items));
  const sources = projected?.sources ?? [];
  const hasBlank = sources.some((source) => !Object.values(source).some(Boolean));
  return [
    ...overlaps('Projected', sources.flatMap(projectedFiles)),
    ...(hasBlank ? [`${title('Projected')} has no sources provided`] : []),
  ];
}

export function volumeWarnings(volumes: Volume[] | undefined, path: string): string[] {
  const ofSources = (volumes ?? []).flatMap((volume, index) => [
    ...retiredSourceWarnings(volume, `${path}[${index}]`),
    ...claimSpecWarnings(
      volume.ephemeral?.volumeClaimTemplate?.spec,
      `${path}[${index}].ephemeral.volumeClaimTemplate.spec`,
    ),
  ]);
  return [...ofSources, ...(volumes ?? []).flatMap(fileWarnings)];
}
