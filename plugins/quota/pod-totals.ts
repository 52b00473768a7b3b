import type { PodSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { aggregateResources, type Bound } from '../../schemas/core/pod-spec/totals.js';
import { amountsOf, type Amounts } from './amounts.js';

/** The most that a pod's containers need at once, except where the pod states its own amount. */
export function podTotal(spec: PodSpec, bound: Bound): Amounts {
  return new Map([...aggregateResources(spec, bound), ...amountsOf(spec.resources?.[bound])]);
}
