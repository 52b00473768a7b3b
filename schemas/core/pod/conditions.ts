import type { Pod } from '../../../generated/core/v1/types.js';
import type { PodCondition } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { timestamp } from '../../../runtime/meta/types.js';

export function conditionOf({ status }: Pod, type: string): PodCondition | undefined {
  return status?.conditions?.find((condition) => condition.type === type);
}

export const holds = (pod: Pod, type: string): boolean => conditionOf(pod, type)?.status === 'True';

export const hasFinished = ({ status }: Pod): boolean =>
  status?.phase === 'Succeeded' || status?.phase === 'Failed';

/** Replaces the condition of that type, or adds it. Its time moves only with its status. */
export function setCondition(pod: Pod, condition: PodCondition, now: number): void {
  const old = conditionOf(pod, condition.type);
  const lastTransitionTime = old?.status === condition.status ? old.lastTransitionTime : timestamp(now);
  const stamped = { ...condition, lastTransitionTime };
  const all = pod.status?.conditions ?? [];
  pod.status = { ...pod.status, conditions: old ? all.with(all.indexOf(old), stamped) : [...all, stamped] };
}
