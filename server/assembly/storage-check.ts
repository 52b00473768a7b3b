import type { HealthCheck } from '../../runtime/health.js';
import type { Storage } from '../../runtime/storage/storage.js';

/** A replica's reads are local, so only catching up shows that etcd is there. `timeout` is in milliseconds. */
export function storageCheck(storage: Storage, timeout: number): HealthCheck {
  if (!storage.catchUp) return { name: 'storage', passes: async () => (await storage.revision()) > 0 };
  return {
    name: 'etcd',
    async passes() {
      let timer: NodeJS.Timeout | undefined;
      const late = new Promise((_, reject) => {
        timer = setTimeout(() => reject(new Error(`etcd did not answer within ${timeout} ms`)), timeout);
      });
      await Promise.race([storage.catchUp?.(), late]).finally(() => clearTimeout(timer));
      return true;
    },
  };
}
