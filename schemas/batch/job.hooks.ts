import {
  field,
  type Cells,
  type CellsContext,
  type Context,
  type DeleteContext,
  type FieldError,
  type Fields,
  type UpdateContext,
} from 'kindsmith/hooks';
import type { Job } from '../../generated/batch/v1/types.js';
import type { JobSpec } from '../../generated/definitions/io.k8s.api.batch.v1/types.js';
import type { Container, PodSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel } from '../../runtime/meta/names.js';
import { formatAge } from '../../runtime/tables/age.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkUnchanged } from '../common/checks.js';
import { defaultTemplate, isNewGeneration, nameWarnings, workloadCells } from '../common/workload.js';
import { generateSelector, validateJobSelector } from './job-selector.js';
import { jobSpecWarnings, validateJobSpec } from './job-spec.js';
import { holds, validateJobStatus } from './job-status.js';

const NO_BACKOFF_LIMIT = 2 ** 31 - 1;
const FIXED = [
  'selector',
  'completionMode',
  'podFailurePolicy',
  'backoffLimitPerIndex',
  'managedBy',
  'successPolicy',
] as const;

/** These are not in the schema, since the template of a CronJob takes none of them. */
export function defaults({ metadata, spec }: Job): void {
  if (!spec) return;
  defaultTemplate(spec.template);
  if (spec.parallelism === undefined) spec.completions ??= 1;
  spec.parallelism ??= 1;
  spec.backoffLimit ??= spec.backoffLimitPerIndex === undefined ? 6 : NO_BACKOFF_LIMIT;
  spec.completionMode ??= 'NonIndexed';
  spec.podReplacementPolicy ??= spec.podFailurePolicy ? 'Failed' : 'TerminatingOrFailed';
  spec.suspend ??= false;
  spec.manualSelector ??= false;
  // One map for both, so that a Job that takes the labels of its template gets the generated ones too.
  metadata.labels ??= spec.template.metadata?.labels;
}

export function prepareForCreate({ metadata, spec }: Job): void {
  if (!spec || spec.manualSelector) return;
  generateSelector(metadata, spec);
  metadata.labels ??= spec.template.metadata?.labels;
}

export function validate({ metadata, spec }: Job, context: Context): FieldError[] {
  if (!spec) return [];
  const errors = [...validateJobSelector(metadata, spec), ...validateJobSpec(spec, 'spec', context)];
  const { completionMode, completions = 0 } = spec;
  const lastHost = `${metadata.name}-${completions - 1}`;
  if (!context.old && completionMode === 'Indexed' && completions > 0 && dnsLabel(lastHost).length > 0)
    errors.push(
      field.invalid(
        'metadata.name',
        metadata.name,
        `will not able to create pod with invalid DNS label: ${lastHost}`,
      ),
    );
  return errors;
}

/** Leaves out where the Pods run and what they are given, which may change while a Job has none. */
function withoutPlacement(spec: Partial<PodSpec> = {}) {
  const unsized = (container: Container) => ({ ...container, resources: undefined });
  return {
    ...spec,
    nodeSelector: undefined,
    tolerations: undefined,
    schedulingGates: undefined,
    affinity: { ...spec.affinity, nodeAffinity: undefined },
    containers: spec.containers?.map(unsized),
    initContainers: spec.initContainers?.map(unsized),
  };
}

function validateTemplateUpdate({ template }: JobSpec, { spec: old, status = {} }: Job): FieldError[] {
  const isIdle = old?.suspend && !status.active && (!status.startTime || holds(status, 'Suspended'));
  if (!isIdle) return checkUnchanged('spec.template', template, old?.template);
  return deepEqual(withoutPlacement(template.spec), withoutPlacement(old.template.spec))
    ? []
    : [field.invalid('spec.template.spec', template.spec, 'field is immutable')];
}

function validateCompletionsUpdate(
  { completionMode, completions, parallelism }: JobSpec,
  old: number | undefined,
): FieldError[] {
  if (completionMode !== 'Indexed') return checkUnchanged('spec.completions', completions, old);
  return [undefined, old, parallelism].includes(completions)
    ? []
    : [
        field.invalid(
          'spec.completions',
          completions,
          'can only be modified in tandem with spec.parallelism',
        ),
      ];
}

export function validateUpdate({ spec }: Job, { old }: UpdateContext<Job>): FieldError[] {
  if (!spec) return [];
  return [
    ...validateCompletionsUpdate(spec, old.spec?.completions),
    ...validateTemplateUpdate(spec, old),
    ...FIXED.flatMap((name) => checkUnchanged(`spec.${name}`, spec[name], old.spec?.[name])),
  ];
}

export function validateStatusUpdate({ spec, status = {} }: Job, { old }: UpdateContext<Job>): FieldError[] {
  return spec ? validateJobStatus(status, old.status ?? {}, spec) : [];
}

export function warnings(job: Job, context: Context): string[] {
  if (!job.spec || !isNewGeneration(job, context)) return [];
  return [...nameWarnings(job, context), ...jobSpecWarnings(job.spec, 'spec')];
}

export function prepareForDelete(_job: Job, { options, warn }: DeleteContext): void {
  if (options.propagationPolicy !== undefined || options.orphanDependents !== undefined) return;
  warn(
    'child pods are preserved by default when jobs are deleted; set propagationPolicy=Background to remove them or set propagationPolicy=Orphan to suppress this warning',
  );
}

export function fields({ status }: Job): Fields {
  return { 'status.successful': String(status?.succeeded ?? 0) };
}

function phaseOf({ metadata, status }: Job): string {
  const first = (...types: string[]) => types.find((type) => holds(status, type));
  const unfinished = metadata.deletionTimestamp
    ? 'Terminating'
    : first('Suspended', 'FailureTarget', 'SuccessCriteriaMet');
  return first('Complete', 'Failed') ?? unfinished ?? 'Running';
}

export function cells(job: Job, { now }: CellsContext): Cells {
  const { parallelism = 0, completions = parallelism > 1 ? `1 of ${parallelism}` : 1 } = job.spec ?? {};
  const { succeeded = 0, startTime, completionTime } = job.status ?? {};
  const end = completionTime ? Date.parse(completionTime) : now();
  return {
    Status: phaseOf(job),
    Completions: `${succeeded}/${completions}`,
    Duration: startTime ? formatAge(end - Date.parse(startTime)) : '',
    ...workloadCells(job.spec),
  };
}
