import type { Client } from 'kindsmith/client';
import { flags, segments, type Flag, type Segment } from '../generated/flags.example.com/v1/client.js';

const RESYNC_MS = 60_000;

/** Who has the feature, or nothing if the rollout names a segment that is missing. */
function audienceOf({ spec: { rollout } }: Flag, segment: Segment | undefined): string | undefined {
  if (rollout.to === 'Segment') return segment && `${segment.spec.users.length} in ${rollout.segment}`;
  return rollout.to === 'Share' ? `${rollout.percent}% of users` : rollout.to.toLowerCase();
}

function statusOf(flag: Flag, segment: Segment | undefined): Flag['status'] {
  const audience = audienceOf(flag, segment);
  const status = audience ? 'True' : 'False';
  const former = flag.status?.conditions?.find((each) => each.type === 'Ready' && each.status === status);
  return {
    audience: audience ?? 'nobody',
    conditions: [
      {
        type: 'Ready',
        status,
        reason: audience ? 'RolledOut' : 'SegmentNotFound',
        message: audience ? '' : `There is no segment ${flag.spec.rollout.segment}.`,
        observedGeneration: flag.metadata.generation,
        // kindsmith would fill this in, but a cluster does not.
        lastTransitionTime: former?.lastTransitionTime ?? new Date().toISOString(),
      },
    ],
  };
}

/** Keeps the status of every flag true, until `signal` aborts. Resolves once it has seen them all. */
export async function startController(client: Client, signal: AbortSignal): Promise<void> {
  async function reconcile({ metadata: { name = '', namespace } }: Flag): Promise<void> {
    await flags(client, namespace).status.modify(
      name,
      (flag) => {
        flag.status = statusOf(flag, knownSegments.get(flag.spec.rollout.segment ?? '', namespace));
      },
      { signal },
    );
  }

  function reconcileUsersOf({ metadata: { name, namespace } }: Segment) {
    const users = knownFlags
      .list()
      .filter((flag) => flag.metadata.namespace === namespace && flag.spec.rollout.segment === name);
    return Promise.all(users.map(reconcile));
  }

  const knownSegments = segments
    .inAllNamespaces(client)
    .inform({ signal, onAdd: reconcileUsersOf, onUpdate: reconcileUsersOf, onDelete: reconcileUsersOf });
  const reconcileWhenSynced = (flag: Flag) => knownSegments.synced.then(() => reconcile(flag));
  const knownFlags = flags
    .inAllNamespaces(client)
    .inform({ signal, onAdd: reconcileWhenSynced, onUpdate: reconcileWhenSynced });
  await Promise.all([knownSegments.synced, knownFlags.synced]);

  // A write that failed is made up for here. One that changes nothing costs no new revision.
  const resync = setInterval(() => void Promise.allSettled(knownFlags.list().map(reconcile)), RESYNC_MS);
  signal.addEventListener('abort', () => clearInterval(resync));
}
