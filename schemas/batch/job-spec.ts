// The spec of a Job, wherever it stands: in the Job itself or in a CronJob.
import { field, type Context, type FieldError } from 'kindsmith/hooks';
import type { JobSpec } from '../../generated/definitions/io.k8s.api.batch.v1/types.js';
import { dnsSubdomain } from '../../runtime/meta/names.js';
import { checkOneOf, checkText } from '../common/checks.js';
import { podSpecWarnings, validatePodTemplate } from '../core/pod-spec/index.js';
import { validateFailurePolicy, validateSuccessPolicy } from './job-policies.js';

// These bound the size of the lists of indexes in a status.
const MAX_INDEXES = 100_000;
const MAX_INDEXES_OF_LARGE_JOB = 10_000;

const MAX_MANAGER_BYTES = 63;
const URL_PATH = /^[\w/\-.~%!$&'()*+,;=:]+$/;
const URL_PATH_FORM = "Invalid path (regex used for validation is '[A-Za-z0-9/\\-._~%!$&'()*+,;=:]+')";

function validateManager(manager: string | undefined, path: string): FieldError[] {
  if (manager === undefined) return [];
  if (!manager) return [field.required(path)];
  const [, domain, rest] = /^([^/]+)\/(.+)$/s.exec(manager) ?? [];
  return [
    ...(domain
      ? []
      : [field.invalid(path, manager, 'must be a domain-prefixed path (such as "acme.io/foo")')]),
    ...checkText(path, domain, dnsSubdomain),
    ...checkText(path, rest, (text) => (URL_PATH.test(text) ? [] : [URL_PATH_FORM])),
    ...(Buffer.byteLength(manager) > MAX_MANAGER_BYTES ? [field.tooLong(path, MAX_MANAGER_BYTES)] : []),
  ];
}

function validateIndexed(spec: JobSpec, path: string): FieldError[] {
  const { completions, backoffLimitPerIndex, maxFailedIndexes } = spec;
  const atMost = (name: 'parallelism' | 'maxFailedIndexes', most: number, wording = `${most}`) => {
    const value = spec[name];
    return value !== undefined && value > most
      ? [field.invalid(`${path}.${name}`, value, `must be less than or equal to ${wording}`)]
      : [];
  };
  const errors = [
    ...(completions === undefined
      ? [field.required(`${path}.completions`, 'when completion mode is Indexed')]
      : []),
    ...atMost('parallelism', MAX_INDEXES, `${MAX_INDEXES} when completion mode is Indexed`),
    ...atMost('maxFailedIndexes', completions ?? Infinity, 'completions'),
    ...atMost('maxFailedIndexes', MAX_INDEXES),
  ];
  if ((completions ?? 0) <= MAX_INDEXES || backoffLimitPerIndex === undefined) return errors;

  if (maxFailedIndexes === undefined)
    errors.push(
      field.required(
        `${path}.maxFailedIndexes`,
        `must be specified when completions is above ${MAX_INDEXES}`,
      ),
    );
  const wording = `${MAX_INDEXES_OF_LARGE_JOB} when completions are above ${MAX_INDEXES} and used with backoff limit per index`;
  return [
    ...errors,
    ...atMost('parallelism', MAX_INDEXES_OF_LARGE_JOB, wording),
    ...atMost('maxFailedIndexes', MAX_INDEXES_OF_LARGE_JOB, wording),
  ];
}

function validateCompletion(spec: JobSpec, path: string): FieldError[] {
  const errors = checkOneOf(`${path}.completionMode`, spec.completionMode, ['NonIndexed', 'Indexed']);
  if (spec.maxFailedIndexes !== undefined && spec.backoffLimitPerIndex === undefined)
    errors.push(field.required(`${path}.backoffLimitPerIndex`, 'when maxFailedIndexes is specified'));
  if (spec.completionMode === 'Indexed') return [...errors, ...validateIndexed(spec, path)];
  for (const name of ['backoffLimitPerIndex', 'maxFailedIndexes'] as const) {
    if (spec[name] !== undefined)
      errors.push(field.invalid(`${path}.${name}`, spec[name], 'requires indexed completion mode'));
  }
  return errors;
}

function validateRestarts({ template, podFailurePolicy }: JobSpec, path: string): FieldError[] {
  const policy = template.spec?.restartPolicy;
  // `Always` is the default, so it may be that the client named none.
  if (policy === 'Always') return [field.required(path, 'valid values: "OnFailure", "Never"')];
  if (policy === 'OnFailure' && podFailurePolicy)
    return [field.invalid(path, policy, 'only "Never" is supported when podFailurePolicy is specified')];
  return checkOneOf(path, policy, ['OnFailure', 'Never']);
}

/** All but the selector. */
export function validateJobSpec(spec: JobSpec, path: string, context: Context): FieldError[] {
  return [
    ...validateManager(spec.managedBy, `${path}.managedBy`),
    ...validateCompletion(spec, path),
    ...validateFailurePolicy(spec, path),
    ...validateSuccessPolicy(spec, path),
    ...validatePodTemplate(spec.template, `${path}.template`, context),
    ...validateRestarts(spec, `${path}.template.spec.restartPolicy`),
  ];
}

export function jobSpecWarnings(
  { completionMode, completions = 0, parallelism = 0, template }: JobSpec,
  path: string,
): string[] {
  const isVast =
    completionMode === 'Indexed' && completions > MAX_INDEXES && parallelism > MAX_INDEXES_OF_LARGE_JOB;
  const risk =
    'In Indexed Jobs with a number of completions higher than 10^5 and a parallelism higher than 10^4, Kubernetes might not be able to track completedIndexes when a big number of indexes fail';
  return [...(isVast ? [`${path}: ${risk}`] : []), ...podSpecWarnings(template, `${path}.template`)];
}
