// The rules by which a Job fails or succeeds early.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  JobSpec,
  PodFailurePolicyOnExitCodesRequirement,
  PodFailurePolicyRule,
  SuccessPolicyRule,
} from '../../generated/definitions/io.k8s.api.batch.v1/types.js';
import { qualifiedName } from '../../runtime/meta/names.js';
import { quote } from '../../runtime/values/quote.js';
import { checkEach, checkNonNegative, checkOneOf, checkText } from '../common/checks.js';
import { countIndexes, parseIndexes, validateIndexes } from './indexes.js';

const MAX_RULES = 20;
const MAX_PATTERNS = 20;
const MAX_EXIT_CODES = 255;
const MAX_INDEXES_BYTES = 65_536;

function checkCount(path: string, items: readonly unknown[] | null | undefined, most: number): FieldError[] {
  return items && items.length > most ? [field.tooMany(path, items.length, most)] : [];
}

function checkChoice(path: string, value: string, choices: readonly string[]): FieldError[] {
  return value
    ? checkOneOf(path, value, choices)
    : [field.required(path, `valid values: [${choices.map(quote).join(' ')}]`)];
}

function validateExitCodes(
  { containerName, operator, values }: PodFailurePolicyOnExitCodesRequirement,
  path: string,
  { template: { spec } }: JobSpec,
): FieldError[] {
  const errors = checkChoice(`${path}.operator`, operator, ['In', 'NotIn']);
  const containers = [...(spec?.containers ?? []), ...(spec?.initContainers ?? [])];
  if (containerName !== undefined && !containers.some(({ name }) => name === containerName)) {
    const why = 'must be one of the container or initContainer names in the pod template';
    errors.push(field.invalid(`${path}.containerName`, containerName, why));
  }
  const at = `${path}.values`;
  if (!values) return [...errors, field.invalid(at, null, 'at least one value is required')];

  errors.push(...checkCount(at, values, MAX_EXIT_CODES));
  const seen = new Set<number>();
  values.forEach((code, index) => {
    if (code === 0 && operator === 'In')
      errors.push(field.invalid(`${at}[${index}]`, code, 'must not be 0 for the In operator'));
    if (seen.has(code)) errors.push(field.duplicate(`${at}[${index}]`, code));
    seen.add(code);
  });
  if (values.some((code, index) => code < (values[index - 1] ?? code)))
    errors.push(field.invalid(at, values, 'must be ordered'));
  return errors;
}

function validateFailureRule(
  { action, onExitCodes, onPodConditions }: PodFailurePolicyRule,
  path: string,
  spec: JobSpec,
): FieldError[] {
  const errors = [
    ...checkChoice(`${path}.action`, action, ['Count', 'FailIndex', 'FailJob', 'Ignore']),
    ...(onExitCodes ? validateExitCodes(onExitCodes, `${path}.onExitCodes`, spec) : []),
    ...checkCount(`${path}.onPodConditions`, onPodConditions, MAX_PATTERNS),
    ...checkEach(`${path}.onPodConditions`, onPodConditions, ({ type, status }, at) => [
      ...checkText(`${at}.type`, type, qualifiedName),
      ...checkOneOf(`${at}.status`, status, ['False', 'True', 'Unknown']),
    ]),
  ];
  if (action === 'FailIndex' && spec.backoffLimitPerIndex === undefined)
    errors.push(field.invalid(`${path}.action`, action, 'requires the backoffLimitPerIndex to be set'));
  if (onExitCodes && onPodConditions)
    errors.push(
      field.invalid(path, undefined, 'specifying both OnExitCodes and OnPodConditions is not supported'),
    );
  if (!onExitCodes && !onPodConditions)
    errors.push(
      field.invalid(path, undefined, 'specifying one of OnExitCodes and OnPodConditions is required'),
    );
  return errors;
}

export function validateFailurePolicy(spec: JobSpec, path: string): FieldError[] {
  const { podFailurePolicy: policy, podReplacementPolicy } = spec;
  const at = `${path}.podFailurePolicy.rules`;
  return [
    ...checkCount(at, policy?.rules, MAX_RULES),
    ...checkEach(at, policy?.rules, (rule, place) => validateFailureRule(rule, place, spec)),
    ...checkOneOf(
      `${path}.podReplacementPolicy`,
      podReplacementPolicy,
      policy ? ['Failed'] : ['Failed', 'TerminatingOrFailed'],
    ),
  ];
}

function validateSuccessRule(
  { succeededIndexes: indexes, succeededCount: count }: SuccessPolicyRule,
  path: string,
  completions: number,
): FieldError[] {
  if (indexes === undefined && count === undefined)
    return [field.required(path, 'at least one of succeededCount or succeededIndexes must be specified')];
  const errors = validateIndexes(`${path}.succeededIndexes`, indexes ?? '', completions);
  if (Buffer.byteLength(indexes ?? '') > MAX_INDEXES_BYTES)
    errors.push(field.tooLong(`${path}.succeededIndexes`, MAX_INDEXES_BYTES));
  if (count === undefined) return errors;

  const at = `${path}.succeededCount`;
  const atMost = (most: number, what: string) =>
    count > most
      ? [field.invalid(at, count, `must be less than or equal to ${most} (the number of ${what})`)]
      : [];
  errors.push(...checkNonNegative(at, count), ...atMost(completions, 'specified completions'));
  if (indexes === undefined) return errors;
  const parsed = parseIndexes(indexes, completions);
  const listed = typeof parsed === 'string' ? 0 : countIndexes(parsed);
  return [...errors, ...atMost(listed, 'indexes in the specified succeededIndexes field')];
}

export function validateSuccessPolicy(
  { successPolicy: policy, completionMode, completions = 0 }: JobSpec,
  path: string,
): FieldError[] {
  if (!policy) return [];
  if (completionMode !== 'Indexed')
    return [field.invalid(`${path}.successPolicy`, policy, 'requires indexed completion mode')];
  const at = `${path}.successPolicy.rules`;
  if (!policy.rules)
    return [field.required(at, 'at least one rules must be specified when the successPolicy is specified')];
  return [
    ...checkCount(at, policy.rules, MAX_RULES),
    ...checkEach(at, policy.rules, (rule, place) => validateSuccessRule(rule, place, completions)),
  ];
}
