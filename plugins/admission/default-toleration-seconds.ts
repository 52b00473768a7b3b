import type { Pod } from '../../generated/core/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import type { AdmissionContext } from './plugin.js';
import { written } from './written.js';

/** A pod stays on a lost node for a while, unless it says for how long. */
export default function defaultTolerationSeconds({ flags }: AdmissionContext): AdmissionPlugin {
  const defaults = [
    ['node.kubernetes.io/not-ready', flags.defaultNotReadyTolerationSeconds],
    ['node.kubernetes.io/unreachable', flags.defaultUnreachableTolerationSeconds],
  ] as const;
  return {
    mutate(request) {
      const spec = written<Pod>(request)?.spec;
      if (!spec) return;
      const tolerations = (spec.tolerations ??= []);
      for (const [key, tolerationSeconds] of defaults) {
        if (
          tolerations.some(
            (own) => (!own.key || own.key === key) && (!own.effect || own.effect === 'NoExecute'),
          )
        )
          continue;
        tolerations.push({ key, operator: 'Exists', effect: 'NoExecute', tolerationSeconds });
      }
    },
  };
}
