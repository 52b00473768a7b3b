// What a budget allows an eviction, by the status that its controller wrote.
import { StatusError } from 'kindsmith/hooks';
import type { PodDisruptionBudget } from '../../generated/policy/v1/types.js';
import { forbidden } from '../../runtime/errors/status-error.js';
import { timestamp } from '../../runtime/meta/types.js';

type Status = NonNullable<PodDisruptionBudget['status']>;

const CONDITION = 'DisruptionAllowed';
const MAX_DISRUPTED_PODS = 2000;

const conditionOf = ({ conditions }: Status) => conditions?.find(({ type }) => type === CONDITION);

/** Whether a pod that is not ready may go without drawing on the budget. */
export function sparesUnready({ spec, status = {} }: PodDisruptionBudget): boolean {
  const { currentHealthy = 0, desiredHealthy = 0 } = status;
  return (
    spec?.unhealthyPodEvictionPolicy === 'AlwaysAllow' ||
    (desiredHealthy > 0 && currentHealthy >= desiredHealthy)
  );
}

function refusal(name: string, why: string, retryAfterSeconds?: number): StatusError {
  return new StatusError(
    'TooManyRequests',
    "Cannot evict pod as it would violate the pod's disruption budget.",
    {
      causes: [{ reason: 'DisruptionBudget', message: `The disruption budget ${name} ${why}` }],
      retryAfterSeconds,
    },
  );
}

function whySpent(status: Status): string {
  const { currentHealthy = 0, desiredHealthy = 0 } = status;
  const condition = conditionOf(status);
  const { reason, message } = condition?.status === 'False' ? condition : { reason: '', message: '' };
  const closed = 'does not allow evicting pods currently';
  if (message && reason === 'SyncFailed') return `${closed} because it failed sync: ${message}`;
  if (currentHealthy <= desiredHealthy)
    return `needs ${desiredHealthy} healthy pods and has ${currentHealthy} currently`;
  if (!reason) return closed;
  return message ? `${closed} (${reason}): ${message}` : `${closed} (${reason})`;
}

function markSpent(status: Status, now: number): void {
  const old = conditionOf(status);
  const spent = {
    type: CONDITION,
    status: 'False' as const,
    reason: 'InsufficientPods',
    message: '',
    observedGeneration: status.observedGeneration,
    lastTransitionTime: old?.status === 'False' ? old.lastTransitionTime : timestamp(now),
  };
  status.conditions = [...(status.conditions ?? []).filter((other) => other !== old), spent];
}

/** Takes one disruption for a pod, or throws the reason why not. */
export function spendDisruption(
  { metadata, status = {} }: PodDisruptionBudget,
  pod: string,
  now: number,
): void {
  const { name = '', generation = 0 } = metadata;
  const { observedGeneration = 0, disruptionsAllowed = 0, disruptedPods = {} } = status;
  if (observedGeneration < generation) throw refusal(name, 'is still being processed by the server.', 10);
  if (Object.keys(disruptedPods).length > MAX_DISRUPTED_PODS) {
    const why = 'DisruptedPods map too big - too many evictions not confirmed by PDB controller';
    throw forbidden({ group: 'policy', plural: 'poddisruptionbudget' }, name, why);
  }
  if (disruptionsAllowed <= 0) throw refusal(name, whySpent(status));
  status.disruptionsAllowed = disruptionsAllowed - 1;
  status.disruptedPods = { ...disruptedPods, [pod]: timestamp(now) };
  if (status.disruptionsAllowed === 0) markSpent(status, now);
}
