// Version 1 knows one metric, the utilization of CPU. Apply converts partial objects, so any field may be absent.
import type { Conversion } from 'kindsmith/hooks';
import type { HorizontalPodAutoscaler as V1 } from '../../generated/autoscaling/v1/types.js';
import type { HorizontalPodAutoscaler as V2 } from '../../generated/autoscaling/v2/types.js';
import type { MetricSpec } from '../../generated/definitions/io.k8s.api.autoscaling.v2/types.js';
import { isObject, type Json } from '../../runtime/values/json.js';
import { getPath, setPath } from '../../runtime/values/path.js';
import { SOURCES } from './metrics.js';
import { dropAnnotations, readAnnotation, writeAnnotation } from './v1-annotations.js';

export function cpuMetric(averageUtilization: number): MetricSpec {
  return { type: 'Resource', resource: { name: 'cpu', target: { type: 'Utilization', averageUtilization } } };
}

function cpuUtilization(metric: Json, side: 'target' | 'current'): Json | undefined {
  const isCpu = getPath(metric, ['type']) === 'Resource' && getPath(metric, ['resource', 'name']) === 'cpu';
  return isCpu ? getPath(metric, ['resource', side, 'averageUtilization']) : undefined;
}

/** An annotation gives no type for a target: the amounts that it has imply one. */
function withTargetType(metric: Json): Json {
  for (const [, name] of SOURCES) {
    const source = getPath(metric, [name]);
    if (!isObject(source)) continue;
    const target = isObject(source.target) ? source.target : (source.target = {});
    if (name === 'object' && target.averageValue !== undefined) {
      target.type = 'AverageValue';
      if (target.value === '0') delete target.value;
    } else if (target.value !== undefined) target.type = 'Value';
    else target.type = target.averageUtilization === undefined ? 'AverageValue' : 'Utilization';
  }
  return metric;
}

/** An annotation writes some amounts as zero when they are absent. Beside one that is not zero, they were. */
function withoutFillers(metric: Json): Json {
  for (const [, name] of SOURCES) {
    const current = getPath(metric, [name, 'current']);
    if (!isObject(current) || !Object.values(current).some((amount) => amount && amount !== '0')) continue;
    for (const key of ['value', 'averageValue']) if (current[key] === '0') delete current[key];
  }
  return metric;
}

export const v1: Conversion<V1, V2> = {
  toStored({ metadata, spec, status }, result) {
    const annotated = readAnnotation(metadata, 'metrics');
    const metrics = Array.isArray(annotated) ? annotated.map(withTargetType) : [];
    const target = spec?.targetCPUUtilizationPercentage;
    if (target !== undefined) metrics.push(cpuMetric(target));
    const readings = readAnnotation(metadata, 'current-metrics');
    const averageUtilization = status?.currentCPUUtilizationPercentage;
    const current =
      averageUtilization === undefined
        ? undefined
        : [{ type: 'Resource', resource: { name: 'cpu', current: { averageUtilization } } }];

    setPath(result, ['spec', 'metrics'], metrics.length > 0 ? metrics : undefined);
    setPath(result, ['spec', 'behavior'], readAnnotation(metadata, 'behavior'));
    setPath(
      result,
      ['status', 'currentMetrics'],
      Array.isArray(readings) ? readings.map(withoutFillers) : current,
    );
    setPath(result, ['status', 'conditions'], readAnnotation(metadata, 'conditions'));
    dropAnnotations(result.metadata);
  },

  fromStored({ spec, status }, result) {
    const metrics = spec?.metrics ?? [];
    const targets = metrics.map((metric) => cpuUtilization(metric, 'target'));
    const currents = (status?.currentMetrics ?? []).map((metric) => cpuUtilization(metric, 'current'));
    const isGiven = (amount: Json | undefined) => amount !== undefined;

    setPath(result, ['spec', 'targetCPUUtilizationPercentage'], targets.find(isGiven));
    setPath(result, ['status', 'currentCPUUtilizationPercentage'], currents.findLast(isGiven));
    writeAnnotation(
      result.metadata,
      'metrics',
      metrics.filter((_, index) => !isGiven(targets[index])),
    );
    writeAnnotation(result.metadata, 'behavior', spec?.behavior);
    writeAnnotation(result.metadata, 'current-metrics', status?.currentMetrics);
    writeAnnotation(result.metadata, 'conditions', status?.conditions);
  },
};
