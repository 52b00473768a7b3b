import type { AdmissionPlugin } from '../../runtime/admission.js';
import { isExtendedResource } from '../../schemas/core/resource-names.js';
import { writtenSpec } from './pod-write.js';

/** A pod that requests an extended resource tolerates the taint of the same name. */
export default function extendedResourceToleration(): AdmissionPlugin {
  return {
    mutate(request) {
      const spec = writtenSpec(request);
      if (!spec) return;
      const containers = [...(spec.containers ?? []), ...(spec.initContainers ?? [])];
      const requested = containers.flatMap(({ resources }) => Object.keys(resources?.requests ?? {}));
      for (const key of new Set(requested.filter(isExtendedResource).sort())) {
        const tolerations = (spec.tolerations ??= []);
        if (
          !tolerations.some(
            (each) => each.key === key && each.operator === 'Exists' && each.effect === 'NoSchedule',
          )
        )
          tolerations.push({ key, operator: 'Exists', effect: 'NoSchedule' });
      }
    },
  };
}
