import type { PodSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { amountsOf, largest, NOTHING, sum, type Amounts } from './amounts.js';

export type Bound = 'requests' | 'limits';

/** The most that a pod's containers need at once, except where the pod states its own amount. */
export function podTotal(spec: PodSpec, bound: Bound): Amounts {
  let [sidecars, peak] = [NOTHING, NOTHING];
  for (const { resources, restartPolicy } of spec.initContainers ?? []) {
    const running = sum([sidecars, amountsOf(resources?.[bound])]);
    peak = largest([peak, running]);
    if (restartPolicy === 'Always') sidecars = running;
  }
  const main = (spec.containers ?? []).map(({ resources }) => amountsOf(resources?.[bound]));
  return new Map([...largest([peak, sum([...main, sidecars])]), ...amountsOf(spec.resources?.[bound])]);
}
