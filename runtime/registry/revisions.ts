import { setTimeout as sleep } from 'node:timers/promises';
import { StatusError } from '../errors/status-error.js';
import { StorageError, type Storage } from '../storage/storage.js';

const PATIENCE_MS = 3000;
const POLL_MS = 50;

/** The present revision, once it is at least `wanted`. */
export async function reach(storage: Storage, wanted: number): Promise<number> {
  for (let waited = 0; ; waited += POLL_MS) {
    const current = await storage.revision();
    if (current >= wanted) return current;
    if (waited >= PATIENCE_MS) {
      throw new StatusError(
        'Timeout',
        `Timeout: Too large resource version: ${wanted}, current: ${current}`,
        {
          causes: [{ reason: 'ResourceVersionTooLarge', message: 'Too large resource version' }],
          retryAfterSeconds: 1,
        },
      );
    }
    await sleep(POLL_MS);
  }
}

export function isCompacted(error: unknown): boolean {
  return error instanceof StorageError && error.code === 'Compacted';
}
