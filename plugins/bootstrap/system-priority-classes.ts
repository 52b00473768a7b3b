import type { PriorityClass } from '../../generated/scheduling.k8s.io/v1/types.js';
import { forbidden } from '../../runtime/errors/status-error.js';
import type { Loopback } from '../../runtime/loopback.js';
import type { Plugin } from '../../runtime/plugin.js';

export const PRIORITY_CLASSES = {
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

/** Makes the system's PriorityClasses, and keeps them from being deleted. */
export function systemPriorityClasses(classes: Loopback<PriorityClass>): Plugin {
  return {
    name: 'bootstrap-system-priority-classes',
    async postStart() {
      await Promise.all(
        [...SYSTEM_CLASSES].map(
          async ([name, content]) =>
            (await classes.find({ name })) ??
            classes.create({
              apiVersion: 'scheduling.k8s.io/v1',
              kind: 'PriorityClass',
              metadata: { name },
              ...content,
            }),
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
}
