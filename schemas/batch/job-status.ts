// What a controller may say of a Job, given what it said before.
import { field, type FieldError } from 'kindsmith/hooks';
import type { JobSpec, JobStatus } from '../../generated/definitions/io.k8s.api.batch.v1/types.js';
import { checkEach } from '../common/checks.js';
import { firstShared, parseIndexes, validateIndexes } from './indexes.js';

export const holds = (status: JobStatus | undefined, condition: string): boolean =>
  status?.conditions?.some(({ type, status }) => type === condition && status === 'True') ?? false;

const isFinished = (status: JobStatus) => holds(status, 'Complete') || holds(status, 'Failed');

const CONFLICTING = [
  ['Complete', 'Failed'],
  ['Complete', 'FailureTarget'],
  ['SuccessCriteriaMet', 'Failed'],
  ['SuccessCriteriaMet', 'FailureTarget'],
] as const;

/** Each final condition, with the one that announces it. */
const ANNOUNCED = [
  ['Failed', 'FailureTarget'],
  ['Complete', 'SuccessCriteriaMet'],
] as const;

function validateConditions(status: JobStatus, old: JobStatus, { successPolicy }: JobSpec): FieldError[] {
  const has = (type: string) => holds(status, type);
  const gains = (type: string) => has(type) && !holds(old, type);
  const loses = (type: string) => !has(type) && holds(old, type);
  const faults = [
    ...CONFLICTING.filter((pair) => pair.every(has)).map(
      ([a, b]) => `cannot set ${a}=True and ${b}=true conditions`,
    ),
    ...ANNOUNCED.filter(([final, first]) => gains(final) && !has(first)).map(
      ([final, first]) => `cannot set ${final}=True condition without the ${first}=true condition`,
    ),
    ...['Failed', 'Complete', 'FailureTarget']
      .filter(loses)
      .map((type) => `cannot disable the terminal ${type}=True condition`),
  ];
  if (loses('SuccessCriteriaMet')) faults.push('cannot disable the SuccessCriteriaMet=True condition');
  if (successPolicy && has('Complete') && !has('SuccessCriteriaMet'))
    faults.push('cannot set Complete=True for Job with SuccessPolicy unless SuccessCriteriaMet=True');
  return faults.map((why) => field.invalid('status.conditions', undefined, why));
}

function validateTimes(status: JobStatus, old: JobStatus, { suspend, completions }: JobSpec): FieldError[] {
  const { startTime, completionTime } = status;
  const errors: FieldError[] = [];
  const refuseEnd = (why: string) => errors.push(field.invalid('status.completionTime', completionTime, why));
  if (completionTime) {
    if (!holds(status, 'Complete'))
      refuseEnd('cannot set completionTime when there is no Complete=True condition');
    if (startTime && completionTime < startTime) refuseEnd('must be equal to or after `startTime`');
    if (old.completionTime && completionTime !== old.completionTime) refuseEnd('field is immutable');
  } else if (holds(status, 'Complete')) {
    errors.push(field.required('status.completionTime', 'completionTime is required for Complete jobs'));
  }
  if (
    !startTime &&
    isFinished(status) &&
    !(suspend && completions === 0) &&
    (old.startTime || !isFinished(old))
  )
    errors.push(field.required('status.startTime', 'startTime is required for finished job'));
  const isResuming = holds(old, 'Suspended') && !holds(status, 'Suspended');
  if (old.startTime && startTime !== old.startTime && !suspend && !isResuming)
    errors.push(
      field.invalid('status.startTime', startTime ?? null, 'field is immutable for unsuspended job once set'),
    );
  return errors;
}

function validateCounters(status: JobStatus, old: JobStatus, spec: JobSpec): FieldError[] {
  const { active = 0, ready = 0 } = status;
  // An indexed Job that is scaled down forgets the successes of the indexes that it lost.
  const isElastic = spec.completionMode === 'Indexed' && spec.completions === spec.parallelism;
  const errors: FieldError[] = [];
  for (const name of isElastic ? (['failed'] as const) : (['failed', 'succeeded'] as const)) {
    const count = status[name] ?? 0;
    if (count < (old[name] ?? 0))
      errors.push(field.invalid(`status.${name}`, count, `cannot decrease the ${name} counter`));
  }
  for (const name of isFinished(status) ? (['active', 'terminating'] as const) : []) {
    const count = status[name] ?? 0;
    if (count > 0)
      errors.push(field.invalid(`status.${name}`, count, `${name}>0 is invalid for finished job`));
  }
  if (status.ready !== undefined && ready > active)
    errors.push(field.invalid('status.ready', ready, 'cannot set more ready pods than active'));
  return errors;
}

function validateUncounted(status: JobStatus): FieldError[] {
  const path = 'status.uncountedTerminatedPods';
  const { uncountedTerminatedPods: pods = {} } = status;
  const seen = new Set<string>();
  const errors = (['succeeded', 'failed'] as const).flatMap((name) =>
    checkEach(`${path}.${name}`, pods[name], (uid, at) => {
      if (!uid) return [field.invalid(at, uid, 'must not be empty')];
      if (seen.has(uid)) return [field.duplicate(at, uid)];
      seen.add(uid);
      return [];
    }),
  );
  if (isFinished(status) && (pods.succeeded || pods.failed))
    errors.push(field.invalid(path, pods, 'must be empty for finished job'));
  return errors;
}

/** Lists that stay as they were pass, since `completions` may have shrunk beneath them. */
function validateIndexLists(status: JobStatus, old: JobStatus, spec: JobSpec): FieldError[] {
  const { completedIndexes: completed = '', failedIndexes: failed } = status;
  const { completions = Infinity } = spec;
  const [completedPath, failedPath] = ['status.completedIndexes', 'status.failedIndexes'];
  const errors: FieldError[] = [];
  if (completed && completed !== old.completedIndexes) {
    if (spec.completionMode !== 'Indexed')
      errors.push(
        field.invalid(
          completedPath,
          completed,
          'cannot set non-empty completedIndexes when non-indexed completion mode',
        ),
      );
    errors.push(...validateIndexes(completedPath, completed, completions));
  }
  if (failed === undefined) return errors;
  if (spec.backoffLimitPerIndex === undefined)
    return [
      ...errors,
      field.invalid(
        failedPath,
        failed,
        'cannot set non-null failedIndexes when backoffLimitPerIndex is null',
      ),
    ];
  if (failed !== old.failedIndexes) errors.push(...validateIndexes(failedPath, failed, completions));

  const [some, others] = [parseIndexes(completed, completions), parseIndexes(failed, completions)];
  const shared =
    typeof some === 'string' || typeof others === 'string' ? undefined : firstShared(some, others);
  if (shared !== undefined)
    errors.push(
      field.invalid(failedPath, failed, `failedIndexes and completedIndexes overlap at index: ${shared}`),
    );
  return errors;
}

export function validateJobStatus(status: JobStatus, old: JobStatus, spec: JobSpec): FieldError[] {
  return [validateUncounted, validateConditions, validateTimes, validateCounters, validateIndexLists].flatMap(
    (check) => check(status, old, spec),
  );
}
