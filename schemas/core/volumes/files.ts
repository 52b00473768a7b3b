// The sources whose files the kubelet writes from the API's own objects.
import { field, type FieldError } from 'kindsmith/hooks';
import type * as core from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { checkEach, checkRequired } from '../../common/checks.js';
import { validateFieldRef, validateResourceFieldRef } from '../pod-spec/downward-api.js';
import { descendingPath, requires, validateTokenLife } from './rules.js';

const POD_FIELDS = [
  'metadata.annotations',
  'metadata.labels',
  'metadata.name',
  'metadata.namespace',
  'metadata.uid',
];

/** Names that start with two dots are the kubelet's own. */
const filePath = (path: string) => [
  ...descendingPath(path),
  ...(path.startsWith('..') && !path.startsWith('../') ? ["must not start with '..'"] : []),
];

function validateMode(mode: number | undefined, path: string): FieldError[] {
  return mode !== undefined && (mode < 0 || mode > 0o777)
    ? [field.invalid(path, mode, 'must be a number between 0 and 0777 (octal), both inclusive')]
    : [];
}

function validateKeys(items: core.KeyToPath[] | undefined, path: string): FieldError[] {
  return checkEach(`${path}.items`, items, (item, at) => [
    ...requires('key')(item, at),
    ...checkRequired(`${at}.path`, item.path, filePath),
    ...validateMode(item.mode, `${at}.mode`),
  ]);
}

function validateContent(
  { fieldRef, resourceFieldRef }: core.DownwardAPIVolumeFile,
  at: string,
): FieldError[] {
  if (fieldRef) {
    const both = 'fieldRef and resourceFieldRef can not be specified simultaneously';
    return [
      ...validateFieldRef(fieldRef, `${at}.fieldRef`, POD_FIELDS),
      ...(resourceFieldRef ? [field.invalid(at, 'resource', both)] : []),
    ];
  }
  if (!resourceFieldRef) return [field.required(at, 'one of fieldRef and resourceFieldRef is required')];
  if (!resourceFieldRef.containerName) return [field.required(`${at}.resourceFieldRef.containerName`)];
  return validateResourceFieldRef(resourceFieldRef, `${at}.resourceFieldRef`);
}

/** Kubernetes reports these without the index of the item. */
function validatePodFiles({ items = [] }: core.DownwardAPIProjection, at: string): FieldError[] {
  return items.flatMap((item) => [
    ...checkRequired(`${at}.path`, item.path, filePath),
    ...validateContent(item, at),
    ...validateMode(item.mode, `${at}.mode`),
  ]);
}

const keyed =
  <Key extends string>(key: Key) =>
  (source: { [K in Key]?: string } & { defaultMode?: number; items?: core.KeyToPath[] }, at: string) => [
    ...requires(key)(source, at),
    ...validateMode(source.defaultMode, `${at}.defaultMode`),
    ...validateKeys(source.items, at),
  ];

export const secret = keyed('secretName');
export const configMap = keyed('name');

export function downwardAPI(source: core.DownwardAPIVolumeSource, at: string): FieldError[] {
  return [...validateMode(source.defaultMode, `${at}.defaultMode`), ...validatePodFiles(source, at)];
}

export function projected({ defaultMode, sources }: core.ProjectedVolumeSource, path: string): FieldError[] {
  const taken = new Set<string>();
  const take = (items: { path: string }[] = [], owner?: string) =>
    items.flatMap((item) => {
      const conflicts = item.path && taken.has(item.path);
      taken.add(item.path);
      return conflicts ? [field.invalid(path, owner ?? item.path, 'conflicting duplicate paths')] : [];
    });
  const validateObject = (source: core.ConfigMapProjection | undefined, at: string) =>
    source && [...configMap(source, at), ...take(source.items, source.name ?? '')];

  const errors = checkEach(`${path}.sources`, sources, (source, at) => {
    const { downwardAPI: pod, serviceAccountToken: token } = source;
    const found = [
      validateObject(source.secret, `${at}.secret`),
      validateObject(source.configMap, `${at}.configMap`),
      pod && [...validatePodFiles(pod, `${at}.downwardAPI`), ...take(pod.items)],
      token && [
        ...validateTokenLife(token.expirationSeconds, `${at}.serviceAccountToken.expirationSeconds`),
        ...checkRequired(`${path}.path`, token.path, filePath),
      ],
    ].filter((part) => part !== undefined);
    if (found.length > 1)
      found.push([field.forbidden(at, 'may not specify more than 1 volume type per source')]);
    return found.flat();
  });
  return [...validateMode(defaultMode, `${path}.defaultMode`), ...errors];
}
