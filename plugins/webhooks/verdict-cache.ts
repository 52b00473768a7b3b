import { hash } from 'node:crypto';
import type { Awaitable } from '../../runtime/values/json.js';

interface CacheOptions<T> {
  /** How many milliseconds a verdict is kept. With 0 it is not. */
  readonly lifetime: (verdict: T) => number;
  /** Beyond this many, the oldest verdicts go. */
  readonly capacity?: number;
  readonly now?: () => number;
}

/** Gives the verdict that is kept for a question, or else that of `decide`. A failure is never kept. */
type VerdictCache<T> = (question: string, decide: () => Awaitable<T>) => Awaitable<T>;

/** Those who ask the same at once share one call. Only a hash of a question is held, so it may be a secret. */
export function verdictCache<T>({
  lifetime,
  capacity = 8192,
  now = Date.now,
}: CacheOptions<T>): VerdictCache<T> {
  const kept = new Map<string, { readonly verdict: T; readonly expires: number }>();
  const pending = new Map<string, Promise<T>>();

  async function settle(key: string, decide: () => Awaitable<T>): Promise<T> {
    const verdict = await decide();
    const milliseconds = lifetime(verdict);
    if (milliseconds > 0) kept.set(key, { verdict, expires: now() + milliseconds });
    for (const [oldest, { expires }] of kept) {
      if (kept.size <= capacity && now() < expires) break;
      kept.delete(oldest);
    }
    return verdict;
  }

  return (question, decide) => {
    const key = hash('sha256', question, 'base64');
    const entry = kept.get(key);
    if (entry && now() < entry.expires) return entry.verdict;
    kept.delete(key);
    const call = pending.get(key) ?? settle(key, decide).finally(() => pending.delete(key));
    pending.set(key, call);
    return call;
  };
}
