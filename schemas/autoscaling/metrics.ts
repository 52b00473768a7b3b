// The metrics that an autoscaler follows, and its references to other objects.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  CrossVersionObjectReference,
  MetricSpec,
  MetricTarget,
} from '../../generated/definitions/io.k8s.api.autoscaling.v2/types.js';
import { dnsLabel, pathSegment } from '../../runtime/meta/names.js';
import { parseQuantity } from '../../runtime/values/quantity.js';
import { checkOneOf, checkText } from '../common/checks.js';
import { validateContainerResourceName } from '../core/resource-names.js';

/** Each type of metric, with the field that describes it. */
export const SOURCES = [
  ['Object', 'object'],
  ['External', 'external'],
  ['Pods', 'pods'],
  ['Resource', 'resource'],
  ['ContainerResource', 'containerResource'],
] as const;

type SourceName = (typeof SOURCES)[number][1];
type Source = NonNullable<MetricSpec[SourceName]>;
type Amount = Exclude<keyof MetricTarget, 'type'>;

/** The amounts of which a target needs one, and the field and words of the error if it has none, or both. */
type TargetRule = { amounts: Amount[]; none: [Amount, string]; both?: [Amount, string] };

const OF_RESOURCE: TargetRule = {
  amounts: ['averageUtilization', 'averageValue'],
  none: ['averageUtilization', 'must set either a target raw value or a target utilization'],
  both: ['averageValue', 'may not set both a target raw value and a target utilization'],
};

const TARGET_RULES: Record<SourceName, TargetRule> = {
  object: {
    amounts: ['value', 'averageValue'],
    none: ['averageValue', 'must set either a target value or averageValue'],
  },
  external: {
    amounts: ['value', 'averageValue'],
    none: ['averageValue', 'must set either a target value for metric or a per-pod target'],
    both: ['value', 'may not set both a target value for metric and a per-pod target'],
  },
  pods: { amounts: ['averageValue'], none: ['averageValue', 'must specify a positive target averageValue'] },
  resource: OF_RESOURCE,
  containerResource: OF_RESOURCE,
};

function checkName(path: string, name: string, ifMissing?: string, complaints = pathSegment): FieldError[] {
  return name ? checkText(path, name, complaints) : [field.required(path, ifMissing)];
}

export function validateReference(
  { kind, name, apiVersion }: CrossVersionObjectReference,
  path: string,
): FieldError[] {
  return [
    ...checkName(`${path}.kind`, kind),
    ...checkName(`${path}.name`, name),
    ...checkText(`${path}.apiVersion`, apiVersion, (text) =>
      text.split('/').length > 2 ? [`unexpected GroupVersion string: ${text}`] : [],
    ),
  ];
}

function validateTarget(
  target: MetricTarget,
  path: string,
  { amounts, none, both }: TargetRule,
): FieldError[] {
  const { type, averageUtilization = 1 } = target;
  const errors = type ? [] : [field.required(`${path}.type`, 'must specify a metric target type')];
  if (!['Utilization', 'Value', 'AverageValue'].includes(type))
    errors.push(field.invalid(`${path}.type`, type, 'must be either Utilization, Value, or AverageValue'));
  for (const name of ['value', 'averageValue'] as const) {
    if (parseQuantity(String(target[name] ?? 1)).digits <= 0n)
      errors.push(field.invalid(`${path}.${name}`, target[name], 'must be positive'));
  }
  if (averageUtilization < 1)
    errors.push(field.invalid(`${path}.averageUtilization`, averageUtilization, 'must be greater than 0'));

  const given = amounts.filter((name) => target[name] !== undefined).length;
  if (given === 0) errors.push(field.required(`${path}.${none[0]}`, none[1]));
  if (given === 2 && both) errors.push(field.forbidden(`${path}.${both[0]}`, both[1]));
  return errors;
}

/** What says which metric is meant. */
function validateSubject(source: Source, path: string): FieldError[] {
  if ('metric' in source) {
    return [
      ...('describedObject' in source
        ? validateReference(source.describedObject, `${path}.describedObject`)
        : []),
      ...checkName(`${path}.metric.name`, source.metric.name, 'must specify a metric name'),
    ];
  }
  const errors = source.name ? [] : [field.required(`${path}.name`, 'must specify a resource name')];
  if (!('container' in source)) return errors;
  if (source.name) errors.push(...validateContainerResourceName(source.name, `${path}.name`));
  return [
    ...errors,
    ...checkName(`${path}.container`, source.container, 'must specify a container', dnsLabel),
  ];
}

export function validateMetric(metric: MetricSpec, path: string): FieldError[] {
  const errors = metric.type ? [] : [field.required(`${path}.type`, 'must specify a metric source type')];
  errors.push(...checkOneOf(`${path}.type`, metric.type, SOURCES.map(([type]) => type).sort()));

  const present = SOURCES.flatMap(([type, name]) =>
    metric[name] ? { type, name, source: metric[name] } : [],
  );
  for (const { name, source } of present.slice(0, 1)) {
    errors.push(
      ...validateSubject(source, `${path}.${name}`),
      ...validateTarget(source.target, `${path}.${name}.target`, TARGET_RULES[name]),
    );
  }
  const wanted = SOURCES.find(([type]) => type === metric.type)?.[1];
  if (wanted && !metric[wanted])
    errors.push(field.required(`${path}.${wanted}`, 'must populate information for the given metric source'));
  for (const { name } of present.length > 1 ? present : []) {
    if (name !== wanted)
      errors.push(field.forbidden(`${path}.${name}`, 'must populate the given metric source only'));
  }
  return errors;
}
