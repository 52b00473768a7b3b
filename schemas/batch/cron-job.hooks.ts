import { field, type Cells, type CellsContext, type Context, type FieldError } from 'kindsmith/hooks';
import type { CronJob } from '../../generated/batch/v1/types.js';
import type { JobSpec } from '../../generated/definitions/io.k8s.api.batch.v1/types.js';
import { ageOf, orNone } from '../common/cells.js';
import { checkText } from '../common/checks.js';
import { defaultTemplate, isNewGeneration, nameWarnings, workloadCells } from '../common/workload.js';
import { jobSpecWarnings, validateJobSpec } from './job-spec.js';
import { cronSchedule } from './schedule.js';
import { isTimeZone } from './time-zone.js';

const JOB_PATH = 'spec.jobTemplate.spec';

/** The name of each Job adds 11 characters, and must fit in a label. */
const MAX_NAME_LENGTH = 52;

export function defaults({ spec }: CronJob): void {
  defaultTemplate(spec.jobTemplate.spec?.template);
}

function zonelessSchedule(schedule: string): string[] {
  const zoned = schedule.includes('TZ')
    ? ['cannot use TZ or CRON_TZ in schedule, use timeZone field instead']
    : [];
  return [...cronSchedule(schedule), ...zoned];
}

function timeZone(name: string): string[] {
  if (!name) return ['timeZone must be nil or non-empty string'];
  if (name.toLowerCase() === 'local')
    return ['timeZone must be an explicit time zone as defined in https://www.iana.org/time-zones'];
  return isTimeZone(name) ? [] : [`unknown time zone ${name}`];
}

function validateJobTemplate(spec: JobSpec, context: Context): FieldError[] {
  const errors = validateJobSpec(spec, JOB_PATH, context);
  if (spec.selector)
    errors.push(field.invalid(`${JOB_PATH}.selector`, spec.selector, '`selector` will be auto-generated'));
  if (spec.manualSelector)
    errors.push(field.notSupported(`${JOB_PATH}.manualSelector`, true, ['nil', 'false']));
  return errors;
}

export function validate(
  { metadata: { name = '' }, spec }: CronJob,
  context: Context<CronJob>,
): FieldError[] {
  // A zone that was once accepted stays so, whatever zones this machine knows.
  const newZone = spec.timeZone === context.old?.spec.timeZone ? undefined : spec.timeZone;
  const errors = [
    ...checkText('spec.schedule', spec.schedule || undefined, zonelessSchedule),
    ...checkText('spec.timeZone', newZone, timeZone),
    ...(spec.jobTemplate.spec ? validateJobTemplate(spec.jobTemplate.spec, context) : []),
  ];
  if (name.length > MAX_NAME_LENGTH)
    errors.push(field.invalid('metadata.name', name, `must be no more than ${MAX_NAME_LENGTH} characters`));
  return errors;
}

export function warnings(cronJob: CronJob, context: Context): string[] {
  const job = cronJob.spec.jobTemplate.spec;
  if (!job || !isNewGeneration(cronJob, context)) return [];
  return [...nameWarnings(cronJob, context), ...jobSpecWarnings(job, JOB_PATH)];
}

export function cells({ spec, status = {} }: CronJob, context: CellsContext): Cells {
  return {
    Timezone: orNone(spec.timeZone),
    Suspend: spec.suspend ? 'True' : 'False',
    Active: status.active?.length ?? 0,
    'Last Schedule': status.lastScheduleTime ? ageOf(status.lastScheduleTime, context) : '<none>',
    ...workloadCells(spec.jobTemplate.spec),
  };
}
