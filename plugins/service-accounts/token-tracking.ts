import { timestamp } from '../../runtime/meta/types.js';
import type { Plugin } from '../../runtime/plugin.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { keepConfigMap } from '../bootstrap/system-config-map.js';

const dayOf = (time: number) => timestamp(time).slice(0, 10);

function isDay(text: string): boolean {
  const time = Date.parse(`${text}T00:00:00Z`);
  return !Number.isNaN(time) && dayOf(time) === text;
}

/** Says since which day Secrets are labelled when their tokens are used. The controller manager's cleaner asks. */
export const tokenTracking = (storage: Storage, now: () => number): Plugin => ({
  name: 'start-legacy-token-tracking-controller',
  async postStart(context) {
    await keepConfigMap(storage, context, {
      name: 'kube-apiserver-legacy-service-account-token-tracking',
      wanted: ({ since = '' } = {}) => ({ since: isDay(since) ? since : dayOf(now()) }),
    });
  },
});
