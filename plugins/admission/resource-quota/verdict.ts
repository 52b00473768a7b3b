// Whether quotas have room for a write. Nothing here reads or writes storage.
import type { ResourceQuota } from '../../../generated/core/v1/types.js';
import { StatusError } from '../../../runtime/errors/status-error.js';
import type { Resource } from '../../../runtime/meta/types.js';
import { compareQuantities, printQuantity } from '../../../runtime/values/quantity.js';
import { amountsOf, growth, NOTHING, only, sum, ZERO, type Amounts } from '../../quota/amounts.js';
import type { Evaluator, Scope } from '../../quota/evaluator.js';
import { covers, scopesOf } from '../../quota/evaluators.js';
import type { LimitedResource } from './config.js';

export interface Demand {
  readonly evaluator: Evaluator;
  readonly object: Resource;
  readonly old: Resource | undefined;
  /** The rules for the object's resource. */
  readonly limited: readonly LimitedResource[];
  refuse(why: string): Error;
}

export interface Charge {
  readonly quota: ResourceQuota;
  /** The new totals of the names that grow. */
  readonly used: Amounts;
}

function namesLimitedBy({ status }: ResourceQuota, { evaluator }: Demand): string[] {
  return Object.keys(status?.hard ?? {})
    .filter((name) => evaluator.measures(name))
    .sort();
}

function checkMeasurable(quota: ResourceQuota, demand: Demand): void {
  const { evaluator, object, refuse } = demand;
  const names = namesLimitedBy(quota, demand);
  const omissions = evaluator.omissions?.(names, object);
  if (omissions) throw refuse(`failed quota: ${quota.metadata.name}: ${omissions}`);
  if (names.some((name) => !Object.hasOwn(quota.status?.used ?? {}, name)))
    throw refuse(`status unknown for quota: ${quota.metadata.name}, resources: ${names.join(',')}`);
}

function checkCovered(all: readonly ResourceQuota[], demand: Demand, usage: Amounts): void {
  const { evaluator, object, limited, refuse } = demand;
  const names = all
    .filter((quota) => covers(quota, evaluator, object))
    .flatMap((quota) => namesLimitedBy(quota, demand));
  const parts = limited.flatMap(({ matchContains }) => matchContains);
  const bare = [...growth(NOTHING, usage).keys()].filter(
    (name) => parts.some((part) => name.includes(part)) && !names.includes(name),
  );
  if (bare.length > 0) throw refuse(`insufficient quota to consume: ${bare.sort().join(',')}`);

  const applies = (scope: Scope) => evaluator.isIn?.(scope, object);
  const scopeNames = all
    .flatMap(scopesOf)
    .filter(applies)
    .map(({ scopeName }) => scopeName);
  const scopes = limited
    .flatMap(({ matchScopes }) => matchScopes)
    .filter((scope) => applies(scope) && !scopeNames.includes(scope.scopeName))
    .map(({ scopeName, operator, values = [] }) => `{${scopeName} ${operator} [${values.join(' ')}]}`);
  if (scopes.length === 0) return;
  // Kubernetes gives this refusal no reason and no subject.
  throw new StatusError('', `insufficient quota to match these scopes: [${scopes.join(' ')}]`, undefined, {
    code: 500,
  });
}

function chargeOf(quota: ResourceQuota, { refuse }: Demand, grown: Amounts): Charge {
  const [hard, before] = [amountsOf(quota.status?.hard), amountsOf(quota.status?.used)];
  const requested = only(grown, (name) => hard.has(name));
  const used = sum([only(before, (name) => requested.has(name)), requested]);
  const over = only(used, (name, total) => compareQuantities(total, hard.get(name) ?? ZERO) > 0);
  if (over.size === 0) return { quota, used };
  const show = (amounts: Amounts) =>
    [...over.keys()]
      .sort()
      .map((name) => `${name}=${printQuantity(amounts.get(name) ?? ZERO)}`)
      .join(',');
  throw refuse(
    `exceeded quota: ${quota.metadata.name}, requested: ${show(requested)}, used: ${show(before)}, limited: ${show(hard)}`,
  );
}

/** Throws the refusal, or says what to charge. A quota that is `paid` still covers the write, but is not asked again. */
export function judge(
  all: readonly ResourceQuota[],
  demand: Demand,
  paid: ReadonlySet<string | undefined>,
  now: number,
): Charge[] {
  const { evaluator, object, old } = demand;
  const due = all.filter((quota) => !paid.has(quota.metadata.uid) && covers(quota, evaluator, object));
  for (const quota of due) checkMeasurable(quota, demand);
  const usage = evaluator.usage(object, now);
  const before = old ? evaluator.usage(old, now) : NOTHING;
  const grownIn = (quota: ResourceQuota) =>
    growth(old && covers(quota, evaluator, old) ? before : NOTHING, usage);
  if (growth(before, usage).size > 0) checkCovered(all, demand, usage);
  return due.map((quota) => chargeOf(quota, demand, grownIn(quota))).filter(({ used }) => used.size > 0);
}
