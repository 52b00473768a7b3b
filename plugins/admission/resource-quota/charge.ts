import type { ResourceQuota } from '../../../generated/core/v1/types.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import { backOff, pause, perform } from '../../../runtime/client/call.js';
import { conflict, forbidden } from '../../../runtime/errors/status-error.js';
import { prefixOf } from '../../../runtime/registry/collection.js';
import { hasCode } from '../../controllers/objects.js';
import { readAll } from '../../stored/objects.js';
import { listOf } from '../../quota/amounts.js';
import { evaluatorOf } from '../../quota/evaluators.js';
import type { AdmissionContext } from '../plugin.js';
import type { LimitedResource } from './config.js';
import { judge, type Charge, type Demand } from './verdict.js';

const QUOTAS = { group: '', plural: 'resourcequotas' };

/** Charges take turns, so only the controller, a user or another replica can get in the way of one. */
const ATTEMPTS = 64;

/** Nothing for a write that takes nothing. */
function demandOf(request: AdmissionRequest, rules: readonly LimitedResource[]): Demand | undefined {
  const { resource, subresource, name, object, oldObject: old } = request;
  const evaluator = evaluatorOf(resource);
  if (!evaluator || !object) return undefined;
  if (old ? !evaluator.weighsUpdate?.(subresource, object, old) : subresource) return undefined;
  const limited = rules.filter(({ group, plural }) => group === resource.group && plural === resource.plural);
  return { evaluator, object, old, limited, refuse: (why) => forbidden(resource, name, why) };
}

function isConcerned({ spec, status }: ResourceQuota, { evaluator }: Demand): boolean {
  return Object.keys({ ...spec?.hard, ...status?.hard }).some((name) => evaluator.measures(name));
}

/** The quotas that its result is given may be a moment old. They only say whether to read the stored ones. */
export function charger(
  { scheme, storage, client, charges }: AdmissionContext,
  rules: readonly LimitedResource[],
) {
  const lastInLine = new Map<string, Promise<unknown>>();

  const storedIn = (namespace: string) =>
    readAll<ResourceQuota>(storage, prefixOf({ resource: QUOTAS, namespaced: true }, namespace));

  /** Says false if the quota is no longer as it was read. */
  async function record({ quota, used }: Charge): Promise<boolean> {
    const { namespace, name, resourceVersion } = quota.metadata;
    try {
      await perform(client, {
        method: 'PATCH',
        path: `/api/v1/namespaces/${namespace}/resourcequotas/${name}/status`,
        contentType: 'application/merge-patch+json',
        query: { fieldManager: 'kube-apiserver' },
        body: { metadata: { resourceVersion }, status: { used: listOf(used) } },
      });
      return true;
    } catch (error) {
      if (hasCode(error, 409) || hasCode(error, 404)) return false;
      throw error;
    }
  }

  async function pay(namespace: string, demand: Demand, ended: Promise<void>): Promise<void> {
    const paid = new Set<string | undefined>();
    for (let attempt = 1; ; attempt++) {
      let contested: string | undefined;
      for (const charge of judge(await storedIn(namespace), demand, paid, scheme.backend.now())) {
        await charges.add(namespace, ended);
        if (await record(charge)) paid.add(charge.quota.metadata.uid);
        else contested = charge.quota.metadata.name;
      }
      if (!contested) return;
      if (attempt === ATTEMPTS) throw conflict(QUOTAS, contested, 'it keeps changing; please try again');
      if (attempt > 2) await pause(backOff(attempt - 3, 2, 50), undefined);
    }
  }

  async function inTurn(namespace: string, task: () => Promise<void>): Promise<void> {
    const turn = (lastInLine.get(namespace) ?? Promise.resolve()).then(task, task);
    lastInLine.set(namespace, turn);
    try {
      await turn;
    } finally {
      if (lastInLine.get(namespace) === turn) lastInLine.delete(namespace);
    }
  }

  return async (request: AdmissionRequest, quotas: readonly ResourceQuota[]): Promise<void> => {
    const { namespace, dryRun, ended } = request;
    const demand = demandOf(request, rules);
    if (!demand || !ended) return;
    if (demand.limited.length === 0 && !quotas.some((quota) => isConcerned(quota, demand))) return;
    if (dryRun) judge(await storedIn(namespace), demand, new Set(), scheme.backend.now());
    else await inTurn(namespace, () => pay(namespace, demand, ended));
  };
}
