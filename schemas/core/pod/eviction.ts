// Deleting a pod if its disruption budget allows.
import { StatusError, type ActionContext } from 'kindsmith/hooks';
import type { Pod, PodEvictionRequest } from '../../../generated/core/v1/types.js';
import { podDisruptionBudgets } from '../../../generated/policy/v1/client.js';
import type { PodDisruptionBudget } from '../../../generated/policy/v1/types.js';
import { checkDeleteOptions } from '../../../runtime/handlers/delete.js';
import { selects } from '../../common/label-selector.js';
import { spendDisruption, sparesUnready } from '../../policy/disruption.js';
import { hasFinished, holds, setCondition } from './conditions.js';

type EvictionContext = ActionContext<Pod, PodEvictionRequest>;

const EVICTING = {
  type: 'DisruptionTarget',
  status: 'True',
  reason: 'EvictionByEvictionAPI',
  message: 'Eviction API: evicting',
};

/** The budget that evicting this pod would draw on. A pod that serves nobody draws on none. */
async function budgetOf(pod: Pod, { client }: EvictionContext): Promise<PodDisruptionBudget | undefined> {
  if (pod.metadata.deletionTimestamp || hasFinished(pod) || pod.status?.phase === 'Pending') return undefined;
  const { items } = await podDisruptionBudgets(client).list();
  const [budget, second] = items.filter(({ spec }) => selects(spec?.selector, pod.metadata.labels));
  if (second) {
    const message =
      'This pod has more than one PodDisruptionBudget, which the eviction subresource does not support.';
    throw new StatusError('', message, undefined, { code: 500 });
  }
  return budget && !holds(pod, 'Ready') && sparesUnready(budget) ? undefined : budget;
}

/**
 * The budget is written under its resource version, so racing evictions never overdraw it. The pod is judged
 * inside its own update, so one that turns ready meanwhile is judged again.
 */
export async function eviction(found: Pod, context: EvictionContext): Promise<void> {
  const { name, request, client, update, remove, now } = context;
  const { gracePeriodSeconds: grace, ...others } = request.deleteOptions ?? {};
  const options = { ...others, gracePeriodSeconds: grace === undefined ? undefined : Number(grace) };
  checkDeleteOptions(options);
  const dryRun = Boolean(options.dryRun?.length);
  let paid = false;

  async function permit(pod: Pod): Promise<void> {
    const budget = paid ? undefined : await budgetOf(pod, context);
    if (budget) {
      const spend = (latest: PodDisruptionBudget) => spendDisruption(latest, name, now());
      await podDisruptionBudgets(client).status.modify(budget.metadata.name ?? '', spend, { dryRun });
      paid = true;
    }
    // A pod is not marked for a deletion whose preconditions fail.
    await remove({ ...options, dryRun: ['All'] });
  }

  if (dryRun) return permit(found);
  await update(async (pod) => {
    await permit(pod);
    setCondition(pod, EVICTING, now());
  });
  // Marking the pod has moved its resource version.
  await remove({ ...options, preconditions: { uid: options.preconditions?.uid } });
}
