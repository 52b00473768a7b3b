// References to a Pod's own fields and resources, from variables and from volumes.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  ObjectFieldSelector,
  ResourceFieldSelector,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { qualifiedName } from '../../../runtime/meta/names.js';
import { checkOneOf, checkText } from '../../common/checks.js';

export const VARIABLE_FIELDS = [
  'metadata.name',
  'metadata.namespace',
  'metadata.uid',
  'spec.nodeName',
  'spec.serviceAccountName',
  'status.hostIP',
  'status.hostIPs',
  'status.podIP',
  'status.podIPs',
];
const MAPS = ['metadata.annotations', 'metadata.labels'];
const KNOWN_FIELDS = [
  ...VARIABLE_FIELDS,
  ...MAPS,
  'spec.restartPolicy',
  'spec.schedulerName',
  'status.phase',
];

const RESOURCES = ['limits', 'requests'].flatMap((bound) =>
  ['cpu', 'ephemeral-storage', 'memory'].map((name) => `${bound}.${name}`),
);
const BYTE_DIVISORS = ['1', '1k', '1M', '1G', '1T', '1P', '1E', '1Ki', '1Mi', '1Gi', '1Ti', '1Pi', '1Ei'];

export function validateFieldRef(
  reference: ObjectFieldSelector | undefined,
  path: string,
  supported: readonly string[],
): FieldError[] {
  if (!reference) return [];
  const { apiVersion, fieldPath } = reference;
  const at = `${path}.fieldPath`;
  const unconvertible = (why: string) => [field.invalid(at, fieldPath, `error converting fieldPath: ${why}`)];
  if (!fieldPath) return [field.required(at)];
  if (apiVersion !== 'v1') return unconvertible(`unsupported pod version: ${apiVersion}`);

  const bracket = fieldPath.endsWith("']") ? fieldPath.slice(0, -2).indexOf("['") : -1;
  if (bracket > 0) {
    const [map, key] = [fieldPath.slice(0, bracket), fieldPath.slice(bracket + 2, -2)];
    if (!MAPS.includes(map)) return unconvertible(`field label does not support subscript: ${fieldPath}`);
    return checkText(path, map === 'metadata.annotations' ? key.toLowerCase() : key, qualifiedName);
  }
  const name = fieldPath === 'spec.host' ? 'spec.nodeName' : fieldPath;
  return KNOWN_FIELDS.includes(name)
    ? checkOneOf(at, name, supported)
    : unconvertible(`field label not supported: ${name}`);
}

function divisorComplaints(kind: string, divisor: string): string[] {
  const [allowed, list] =
    kind === 'cpu' ? [['1m', '1'], '1m and 1'] : [BYTE_DIVISORS, BYTE_DIVISORS.join(', ')];
  if (divisor === '0' || allowed.includes(divisor)) return [];
  const name = kind === 'ephemeral-storage' ? 'local ephemeral storage' : kind;
  return [`only divisor's values ${list} are supported with the ${name} resource`];
}

export function validateResourceFieldRef(
  reference: ResourceFieldSelector | undefined,
  path: string,
): FieldError[] {
  if (!reference) return [];
  const { resource, divisor = 0 } = reference;
  if (!resource) return [field.required(`${path}.resource`)];
  const kind = /^(?:limits|requests)\.(cpu$|memory$|ephemeral-storage$|hugepages(?=-))/.exec(resource)?.[1];
  if (!kind) return [field.notSupported(`${path}.resource`, resource, RESOURCES)];
  return checkText(`${path}.divisor`, resource, () => divisorComplaints(kind, String(divisor)));
}
