import type { ResourceQuota } from '../../generated/core/v1/types.js';
import { pause } from '../../runtime/client/call.js';
import type { Change } from '../../runtime/storage/storage.js';
import { deepEqual, getOwn } from '../../runtime/values/json.js';
import { cached } from '../../runtime/values/lazy.js';
import type { Controller, ControllerContext } from './controller.js';
import type { Observer } from '../stored/feed.js';
import { hasCode } from './objects.js';
import { readStored, splitKey } from '../stored/objects.js';
import { WorkQueue } from './work-queue.js';

const QUOTA_KEYS = '/registry/core/resourcequotas/';

/** A quota rests this many times as long as its count took, so that a busy namespace leaves time for requests. */
const REST = 4;
const LONGEST_REST = 1000;
/** Timers cannot wait for weeks, and a count that comes early sets the next. */
const LONGEST_WAIT = 24 * 60 * 60 * 1000;

type Status = NonNullable<ResourceQuota['status']>;

class QuotaUsage implements Observer {
  readonly #context: ControllerContext;
  readonly #queue: WorkQueue;
  /** By namespace and then by a quota's key, the prefixes of the keys that it counts. */
  readonly #quotas = new Map<string, Map<string, readonly string[]>>();
  readonly #timers = new Map<string, () => void>();

  constructor(context: ControllerContext) {
    this.#context = context;
    this.#queue = new WorkQueue(context, (key) => this.#sync(key));
    context.scheme.onChange(() => {
      for (const quotas of this.#quotas.values()) for (const key of quotas.keys()) this.#queue.add(key);
    }, context.signal);
    context.signal.addEventListener('abort', () => this.#timers.forEach((cancel) => cancel()));
  }

  reset(): void {
    this.#quotas.clear();
  }

  observe({ key, current }: Change): void {
    if (key.startsWith(QUOTA_KEYS)) this.#noteQuota(key, current !== undefined);
    if (this.#quotas.size === 0) return;
    for (const [quota, prefixes] of this.#quotas.get(splitKey(key).namespace) ?? [])
      if (prefixes.some((prefix) => key.startsWith(prefix))) this.#queue.add(quota);
  }

  /** A charge is a write to the quota, so a count follows each, and undoes those whose own write failed. */
  #noteQuota(key: string, exists: boolean): void {
    const { namespace } = splitKey(key);
    const quotas = cached(this.#quotas, namespace, () => new Map<string, readonly string[]>());
    if (exists) quotas.set(key, quotas.get(key) ?? []);
    else quotas.delete(key);
    if (quotas.size === 0) this.#quotas.delete(namespace);
    this.#queue.add(key);
  }

  async #sync(key: string): Promise<void> {
    const { scheme, storage, charges, clock, signal } = this.#context;
    const { namespace } = splitKey(key);
    this.#timers.get(key)?.();
    this.#timers.delete(key);
    const { sourcesOf, takeCensus } = await import('../quota/census.js');
    const quota = await readStored<ResourceQuota>(storage, key);
    if (!quota) return;
    const sources = await sourcesOf(scheme, quota);
    const prefixes = sources.map(({ prefix }) => prefix);
    const quotas = this.#quotas.get(namespace);
    if (quotas?.has(key)) quotas.set(key, prefixes);
    // Earlier charges are in storage after this, and a later one makes the report conflict.
    await charges.settled(namespace, signal);
    const began = performance.now();
    const { used, lapsesAt } = await takeCensus(scheme, quota, sources);
    const took = performance.now() - began;
    await this.#report(quota, used);
    if (lapsesAt < Infinity && !signal.aborted) {
      const wait = Math.min(lapsesAt - clock.now(), LONGEST_WAIT);
      this.#timers.set(
        key,
        clock.after(wait, () => this.#queue.add(key)),
      );
    }
    await pause(Math.min(took * REST, LONGEST_REST), signal);
  }

  async #report(quota: ResourceQuota, counted: Record<string, string>): Promise<void> {
    const { metadata, spec: { hard = {} } = {}, status = {} } = quota;
    const earlier = Object.entries(status.used ?? {}).filter(([name]) => getOwn(hard, name) !== undefined);
    const used = { ...Object.fromEntries(earlier), ...counted };
    const isEnforced = deepEqual(hard, status.hard ?? {});
    if (isEnforced && deepEqual(used, status.used ?? {})) return;
    const { resourceVersion, uid } = metadata;
    if ((await this.#patch(quota, { resourceVersion }, { hard, used })) || isEnforced) return;
    // A stream of charges can beat every count, but must not keep new limits from taking effect.
    const known = Object.entries(hard).filter(([name]) => getOwn(status.used ?? {}, name) !== undefined);
    if (known.length > 0) await this.#patch(quota, { uid }, { hard: Object.fromEntries(known) });
  }

  /** Replaces the given lists. Says false if the quota has changed, in which case it is queued again. */
  async #patch(quota: ResourceQuota, metadata: ResourceQuota['metadata'], lists: Status): Promise<boolean> {
    const { namespace, name } = quota.metadata;
    const replacing = (list: keyof Status) => {
      const removals = Object.keys(quota.status?.[list] ?? {}).map((each) => [each, null] as const);
      return lists[list] && { ...Object.fromEntries(removals), ...lists[list] };
    };
    try {
      await this.#context.objects.call({
        method: 'PATCH',
        path: `/api/v1/namespaces/${namespace}/resourcequotas/${name}/status`,
        contentType: 'application/merge-patch+json',
        body: { metadata, status: { hard: replacing('hard'), used: replacing('used') } },
      });
      return true;
    } catch (error) {
      if (hasCode(error, 409)) return false;
      throw error;
    }
  }
}

/** Keeps each quota's status: the limits in force, and how much of them is used. */
export const quotaUsage: Controller = {
  needs: [{ group: '', version: 'v1', plural: 'resourcequotas' }],
  start: (context) => context.feed.subscribe(new QuotaUsage(context)),
};
