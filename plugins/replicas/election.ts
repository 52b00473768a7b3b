import type { Lease } from '../../generated/coordination.k8s.io/v1/types.js';
import type { PluginContext } from '../../runtime/plugin.js';
import type { Decision, Storage, StoredRecord } from '../../runtime/storage/storage.js';
import { follow } from '../stored/follow.js';
import { storedObject } from '../stored/objects.js';
import { giveUp, lease, LEASE_KEYS, microTime } from './leases.js';
import { contentOf } from './own-objects.js';
import { Routine } from './routine.js';
import { Silence } from './silence.js';
import type { Terms } from './terms.js';

const NAME = 'kindsmith-leader';
const KEY = LEASE_KEYS + NAME;

/** Others take a Lease that they have seen unchanged for this long. */
const DURATION_SECONDS = 15;
/** A leader stops this long after it sent its last good renewal, which is before any other can have seen that. */
const DEADLINE_MS = 10_000;
const RETRY_MS = 2000;

function bid(holder: string, record: StoredRecord | undefined, silence: Silence): Decision {
  const old = record && storedObject<Lease>(record);
  const { holderIdentity, acquireTime, leaseTransitions = 0 } = old?.spec ?? {};
  const isOwn = holderIdentity === holder;
  if (record && holderIdentity && !isOwn && silence.of(record) < DURATION_SECONDS * 1000) return 'keep';
  const now = microTime(Date.now());
  const spec = {
    holderIdentity: holder,
    leaseDurationSeconds: DURATION_SECONDS,
    acquireTime: isOwn ? acquireTime : now,
    renewTime: now,
    leaseTransitions: old && !isOwn ? leaseTransitions + 1 : leaseTransitions,
  };
  return contentOf(lease({ name: NAME }, spec), old);
}

/** Competes for the leader's Lease. Resolves after the first try, with the way to withdraw and hand over. */
export async function campaign(storage: Storage, holder: string, terms: Terms, context: PluginContext) {
  const silence = new Silence();
  let deadline: NodeJS.Timeout | undefined;
  let hasWithdrawn = false;

  const routine = new Routine(context, "take or renew the leader's Lease", RETRY_MS, async () => {
    const sentAt = performance.now();
    const won = await storage.guaranteedUpdate(KEY, async (record) => bid(holder, record, silence));
    const left = sentAt + DEADLINE_MS - performance.now();
    clearTimeout(deadline);
    if (!won || left <= 0 || hasWithdrawn) return terms.end();
    deadline = setTimeout(() => terms.end(), left).unref();
    terms.begin();
  });
  function withdraw(): void {
    hasWithdrawn = true;
    clearTimeout(deadline);
    terms.end();
  }
  context.signal.addEventListener('abort', withdraw);

  await follow(storage, LEASE_KEYS, context, {
    onReset: () => routine.run(),
    onChange(key, record) {
      if (key !== KEY || (record && storedObject<Lease>(record).spec?.holderIdentity === holder)) return;
      void routine.run();
    },
  });
  return async () => {
    withdraw();
    await routine.stop();
    await giveUp(storage, NAME, holder);
  };
}
