import { field, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { HorizontalPodAutoscaler as Autoscaler } from '../../generated/autoscaling/v2/types.js';
import type {
  CrossVersionObjectReference,
  HorizontalPodAutoscalerSpec,
  MetricSpec,
  MetricStatus,
} from '../../generated/definitions/io.k8s.api.autoscaling.v2/types.js';
import { deepCopy, type Json } from '../../runtime/values/json.js';
import { checkEach } from '../common/checks.js';
import { defaultBehavior, validateBehavior } from './behavior.js';
import { SOURCES, validateMetric, validateReference } from './metrics.js';
import { dropAnnotations } from './v1-annotations.js';
import { cpuMetric, v1 } from './v1-conversion.js';

const DEFAULT_CPU_PERCENT = 80;
const SHOWN_METRICS = 2;

export const convert = { v1 };

export function defaults({ metadata, spec }: Autoscaler): void {
  dropAnnotations(metadata);
  spec.metrics ??= [cpuMetric(DEFAULT_CPU_PERCENT)];
  if (spec.behavior) defaultBehavior(spec.behavior);
}

// Version 1 holds parts of both spec and status in annotations, which a write to either may carry.
export function prepareForCreate(autoscaler: Autoscaler): void {
  autoscaler.status = undefined;
}

export function prepareForUpdate(autoscaler: Autoscaler, { old }: UpdateContext<Autoscaler>): void {
  autoscaler.status = deepCopy(old.status);
}

export function prepareForStatusUpdate(autoscaler: Autoscaler, { old }: UpdateContext<Autoscaler>): void {
  autoscaler.spec = deepCopy(old.spec);
}

function validateBounds({
  minReplicas = 1,
  maxReplicas,
  metrics = [],
}: HorizontalPodAutoscalerSpec): FieldError[] {
  const errors: FieldError[] = [];
  if (maxReplicas === 0) errors.push(field.required('spec.maxReplicas', 'must be set and greater than 0'));
  if (maxReplicas < 0)
    errors.push(field.invalid('spec.maxReplicas', maxReplicas, 'must be greater than or equal to 1'));
  if (maxReplicas < minReplicas)
    errors.push(
      field.invalid('spec.maxReplicas', maxReplicas, 'must be greater than or equal to `minReplicas`'),
    );
  if (minReplicas === 0 && !metrics.some(({ type }) => type === 'Object' || type === 'External')) {
    const why = 'must specify at least one Object or External metric to support scaling to zero replicas';
    errors.push(field.forbidden('spec.metrics', why));
  }
  return errors;
}

function validateScaleTarget(target: CrossVersionObjectReference): FieldError[] {
  const { apiVersion = '', kind } = target;
  const errors = validateReference(target, 'spec.scaleTargetRef');
  if (apiVersion.indexOf('/') < 1 && kind !== 'ReplicationController')
    errors.push(
      field.invalid('spec.scaleTargetRef.apiVersion', apiVersion, 'apiVersion must specify API group'),
    );
  return errors;
}

export function validate({ spec }: Autoscaler): FieldError[] {
  return [
    ...validateBounds(spec),
    ...validateScaleTarget(spec.scaleTargetRef),
    ...checkEach('spec.metrics', spec.metrics, validateMetric),
    ...validateBehavior(spec.behavior),
  ];
}

/** `current/target`, where a status is matched to its metric by position. */
function describeMetric(metric: MetricSpec, status: MetricStatus | undefined): string {
  const name = SOURCES.find(([type]) => type === metric.type)?.[1];
  const source = name && metric[name];
  if (!source) return '<unknown type>';
  const { target } = source;
  const current = status?.[name]?.current;
  const pair = (amount: 'value' | 'averageValue' | 'averageUtilization', unit = '') => {
    const show = (value: Json | undefined, ifAbsent: string) =>
      value === undefined ? ifAbsent : `${value}${unit}`;
    return `${show(current?.[amount], '<unknown>')}/${show(target[amount], '<auto>')}`;
  };
  const isAverage = target.averageValue !== undefined;
  if ('name' in source)
    return `${source.name}: ${isAverage ? pair('averageValue') : pair('averageUtilization', '%')}`;
  if (!isAverage) return pair('value');
  return name === 'pods' ? pair('averageValue') : `${pair('averageValue')} (avg)`;
}

export function cells({ spec, status }: Autoscaler): Cells {
  const { scaleTargetRef, metrics = [], minReplicas, maxReplicas } = spec;
  const shown = metrics
    .slice(0, SHOWN_METRICS)
    .map((metric, index) => describeMetric(metric, status?.currentMetrics?.[index]));
  const more = metrics.length - shown.length;
  return {
    Reference: `${scaleTargetRef.kind}/${scaleTargetRef.name}`,
    Targets: shown.join(', ') + (more > 0 ? ` + ${more} more...` : ''),
    MinPods: String(minReplicas),
    MaxPods: maxReplicas,
    Replicas: status?.currentReplicas ?? 0,
  };
}
