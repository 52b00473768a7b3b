import type { Node } from '../../generated/core/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import { created } from './written.js';

const NOT_READY = { key: 'node.kubernetes.io/not-ready', effect: 'NoSchedule' } as const;

/** Nothing is scheduled on a new node until something has found it ready. */
export default function taintNodesByCondition(): AdmissionPlugin {
  return {
    mutate(request) {
      const node = created<Node>(request);
      if (!node) return;
      const taints = ((node.spec ??= {}).taints ??= []);
      if (!taints.some(({ key, effect }) => key === NOT_READY.key && effect === NOT_READY.effect))
        taints.push({ ...NOT_READY });
    },
  };
}
