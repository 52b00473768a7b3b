import {
  field,
  StatusError,
  type Cells,
  type Context,
  type FieldError,
  type UpdateContext,
} from 'kindsmith/hooks';
import type { DaemonSet } from '../../generated/apps/v1/types.js';
import type { DaemonSetUpdateStrategy } from '../../generated/definitions/io.k8s.api.apps.v1/types.js';
import { parseInt64 } from '../../runtime/codecs/numbers.js';
import { deepEqual } from '../../runtime/values/json.js';
import { quote } from '../../runtime/values/quote.js';
import { labelsCell } from '../common/cells.js';
import { validateCollisions } from '../common/replica-counts.js';
import {
  defaultTemplate,
  isMalformed,
  templateWarnings,
  validateLastingTemplate,
  validateMatch,
  validateSelector,
  workloadCells,
} from '../common/workload.js';
import { amountOf, fillLimits, validateLimit } from './rolling-update.js';

/** Counts the changes to the template. A client can set it only on create. */
const TEMPLATE_GENERATION = 'deprecated.daemonset.template.generation';

function templateGenerationOf({ metadata }: DaemonSet): bigint {
  const text = metadata.annotations?.[TEMPLATE_GENERATION] ?? '0';
  const count = parseInt64(text);
  if (count !== undefined) return BigInt(count);
  throw new StatusError('BadRequest', `strconv.ParseInt: parsing ${quote(text)}: invalid syntax`);
}

function setTemplateGeneration({ metadata }: DaemonSet, count: bigint): void {
  metadata.annotations = { ...metadata.annotations, [TEMPLATE_GENERATION]: String(count) };
}

export function defaults(set: DaemonSet): void {
  setTemplateGeneration(set, templateGenerationOf(set));
  defaultTemplate(set.spec?.template);
  const strategy = set.spec?.updateStrategy;
  if (strategy?.type === 'RollingUpdate') fillLimits((strategy.rollingUpdate ??= {}), 1);
  else if (strategy?.rollingUpdate) fillLimits(strategy.rollingUpdate);
}

export function prepareForCreate(set: DaemonSet): void {
  if (templateGenerationOf(set) < 1n) setTemplateGeneration(set, 1n);
}

export function prepareForUpdate(set: DaemonSet, { old }: UpdateContext<DaemonSet>): void {
  const changes = deepEqual(set.spec?.template, old.spec?.template) ? 0n : 1n;
  setTemplateGeneration(set, templateGenerationOf(old) + changes);
}

export function prepareForStatusUpdate(set: DaemonSet, { old }: UpdateContext<DaemonSet>): void {
  setTemplateGeneration(set, templateGenerationOf(old));
}

function validateStrategy(strategy: DaemonSetUpdateStrategy = {}): FieldError[] {
  if (strategy.type === 'OnDelete') return [];
  if (strategy.type !== 'RollingUpdate')
    return [field.notSupported('spec.updateStrategy', strategy, ['RollingUpdate', 'OnDelete'])];

  const path = 'spec.updateStrategy.rollingUpdate';
  const { maxUnavailable, maxSurge } = strategy.rollingUpdate ?? {};
  const errors = [
    ...validateLimit(`${path}.maxUnavailable`, maxUnavailable, 100),
    ...validateLimit(`${path}.maxSurge`, maxSurge, 100),
  ];
  const inUse = [maxUnavailable, maxSurge].filter((limit) => amountOf(limit) !== 0).length;
  if (inUse === 0) errors.push(field.required(`${path}.maxUnavailable`, 'cannot be 0 when maxSurge is 0'));
  if (inUse === 2)
    errors.push(
      field.invalid(`${path}.maxSurge`, maxSurge, 'may not be set when maxUnavailable is non-zero'),
    );
  return errors;
}

export function validate({ spec }: DaemonSet, context: Context): FieldError[] {
  return [
    ...(isMalformed(spec?.selector) ? [] : validateMatch(spec ?? {})),
    ...validateSelector(spec?.selector, 'daemonset'),
    ...validateLastingTemplate(spec?.template, 'DaemonSet', context),
    ...validateStrategy(spec?.updateStrategy),
  ];
}

export function validateStatusUpdate({ status }: DaemonSet, { old }: UpdateContext<DaemonSet>): FieldError[] {
  return validateCollisions(status, old.status);
}

export function warnings(set: DaemonSet, context: Context): string[] {
  return templateWarnings(set, context);
}

export function cells({ spec, status }: DaemonSet): Cells {
  return {
    'Up-to-date': status?.updatedNumberScheduled ?? 0,
    Available: status?.numberAvailable ?? 0,
    'Node Selector': labelsCell(spec?.template.spec?.nodeSelector),
    ...workloadCells(spec),
  };
}
