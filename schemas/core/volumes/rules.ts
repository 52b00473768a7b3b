// What the checks of volume sources are put together from.
import { field, type FieldError } from 'kindsmith/hooks';
import { dnsSubdomain } from '../../../runtime/meta/names.js';
import { checkRequired } from '../../common/checks.js';

type Check<T> = (source: T, path: string) => FieldError[];

/** A check for each source. Of several sources, the one that is listed first counts. */
export type SourceChecks<T, Name extends keyof T> = { [N in Name]: Check<NonNullable<T[N]>> };

const MAX_DRIVER_BYTES = 63;
const MIN_TOKEN_SECONDS = 600;
const MAX_TOKEN_SECONDS = 2 ** 32;

/** Demands fields that are not empty. */
export function requires<Key extends string>(...keys: Key[]) {
  return (
    source: { [K in Key]?: string | string[] | null } | null | undefined,
    path: string,
  ): FieldError[] =>
    source ? keys.filter((key) => !source[key]?.length).map((key) => field.required(`${path}.${key}`)) : [];
}

export const noBacksteps = (path: string): string[] =>
  path.split('/').includes('..') ? ["must not contain '..'"] : [];

export const descendingPath = (path: string): string[] => [
  ...(path.startsWith('/') ? ['must be a relative path'] : []),
  ...noBacksteps(path),
];

export function validateDriverName(name: string, path: string): FieldError[] {
  return [
    ...(Buffer.byteLength(name) > MAX_DRIVER_BYTES ? [field.tooLong(path, MAX_DRIVER_BYTES)] : []),
    ...checkRequired(path, name, (text) => dnsSubdomain(text.toLowerCase())),
  ];
}

export function validateTokenLife(seconds: number | bigint | undefined, path: string): FieldError[] {
  if (seconds === undefined) return [];
  if (seconds < MIN_TOKEN_SECONDS)
    return [field.invalid(path, seconds, 'may not specify a duration less than 10 minutes')];
  return seconds > MAX_TOKEN_SECONDS
    ? [field.invalid(path, seconds, 'may not specify a duration larger than 2^32 seconds')]
    : [];
}

export function sourcesOf<T, Name extends keyof T>(holder: T, checks: SourceChecks<T, Name>): Name[] {
  // `Object.keys` forgets the type of the keys.
  return (Object.keys(checks) as Name[]).filter((name) => holder[name]);
}

/** Checks the first source and forbids the others, under the names that Kubernetes' errors give them. */
export function validateOneSource<T, Name extends keyof T & string>(
  holder: T,
  checks: SourceChecks<T, Name>,
  path: string,
): FieldError[] {
  return sourcesOf(holder, checks).flatMap((name, index) => {
    const source = holder[name];
    if (index === 0 && source)
      return checks[name](source, `${path}.${name === 'gcePersistentDisk' ? 'persistentDisk' : name}`);
    const spelling = name === 'cephfs' ? 'cephFS' : name === 'downwardAPI' ? 'downwarAPI' : name;
    return [field.forbidden(`${path}.${spelling}`, 'may not specify more than 1 volume type')];
  });
}
