import { setTimeout as sleep } from 'node:timers/promises';

const RETRY_MS = { first: 50, most: 30_000 };

/** Tries until it succeeds or the signal aborts, with ever longer pauses. */
export async function persevere(
  signal: AbortSignal,
  attempt: () => Promise<void>,
  report: (error: unknown) => void,
): Promise<void> {
  for (let pause = RETRY_MS.first; !signal.aborted; pause = Math.min(pause * 2, RETRY_MS.most)) {
    try {
      return await attempt();
    } catch (error) {
      if (!signal.aborted) report(error);
      await sleep(pause, undefined, { signal }).catch(() => {});
    }
  }
}
