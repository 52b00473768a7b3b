import type { PriorityClass } from '../../generated/scheduling.k8s.io/v1/types.js';
import { forbidden } from '../../runtime/errors/status-error.js';
import { loopback } from '../../runtime/loopback.js';
import type { Plugin } from '../../runtime/plugin.js';
import { keyOf } from '../../runtime/registry/collection.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { logRefusal } from './refusal.js';

const PRIORITY_CLASSES = {
  group: 'scheduling.k8s.io',
  version: 'v1',
  plural: 'priorityclasses',
} as const;

const SYSTEM_CLASSES = new Map([
  [
    'system-cluster-critical',
    { value: 2_000_000_000, description: 'For Pods that the cluster needs, on whichever node.' },
  ],
  ['system-node-critical', { value: 2_000_001_000, description: 'For Pods that their own node needs.' }],
]);

/** Makes the system's PriorityClasses and keeps them from being deleted, if the kind is served. */
export function systemPriorityClasses(scheme: Scheme, storage: Storage): Plugin[] {
  const classes = loopback<PriorityClass>(scheme, PRIORITY_CLASSES);

  /** Asks storage itself, so that a restart does not load the kind. */
  async function ensure(name: string, content: Pick<PriorityClass, 'value' | 'description'>) {
    if (await storage.get(keyOf({ resource: PRIORITY_CLASSES, namespaced: false }, { namespace: '', name })))
      return;
    await classes.create({
      apiVersion: 'scheduling.k8s.io/v1',
      kind: 'PriorityClass',
      metadata: { name },
      ...content,
    });
  }

  const plugin: Plugin = {
    name: 'bootstrap-system-priority-classes',
    async postStart(context) {
      await Promise.all(
        [...SYSTEM_CLASSES].map(([name, content]) =>
          ensure(name, content).catch(logRefusal(context, `the PriorityClass ${name}`)),
        ),
      );
    },
    admission: {
      validate({ operation, resource, name }) {
        const isClass =
          resource.group === PRIORITY_CLASSES.group && resource.plural === PRIORITY_CLASSES.plural;
        if (operation === 'DELETE' && isClass && SYSTEM_CLASSES.has(name))
          throw forbidden(resource, name, 'this is a system priority class and cannot be deleted');
      },
    },
  };
  return scheme.find(PRIORITY_CLASSES) ? [plugin] : [];
}
