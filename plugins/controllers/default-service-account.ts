import { NAMESPACES } from '../bootstrap/system-namespaces.js';
import type { Controller } from './controller.js';
import { NAMESPACE_KEYS } from './namespace-deletion.js';
import { isDeleting, splitKey } from '../stored/objects.js';
import { WorkQueue } from './work-queue.js';

const ACCOUNT_KEYS = '/registry/core/serviceaccounts/';

/** Each active namespace has a ServiceAccount named `default`. */
export const defaultServiceAccount: Controller = {
  needs: [NAMESPACES, { group: '', version: 'v1', plural: 'serviceaccounts' }],
  start(context) {
    const { storage, objects, feed } = context;
    const queue = new WorkQueue(context, async (name) => {
      if (await storage.get(`${ACCOUNT_KEYS}${name}/default`)) return;
      const namespace = await storage.get(NAMESPACE_KEYS + name);
      if (!namespace || isDeleting(namespace)) return;
      const body = { apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name: 'default' } };
      await objects.call({ method: 'POST', path: `/api/v1/namespaces/${name}/serviceaccounts`, body });
    });
    feed.subscribe({
      observe({ key, current, previous }) {
        if (!previous && key.startsWith(NAMESPACE_KEYS)) queue.add(splitKey(key).name);
        if (!current && key.startsWith(ACCOUNT_KEYS)) queue.add(splitKey(key).namespace);
      },
    });
  },
};
