import type { AdmissionPlugin } from '../../runtime/admission.js';
import { forbidden } from '../../runtime/errors/status-error.js';
import { writtenSpec } from './pod-write.js';

const HOSTNAME = 'kubernetes.io/hostname';

/** A pod may keep others off its host, but not out of a whole zone. */
export default function limitPodHardAntiAffinityTopology(): AdmissionPlugin {
  return {
    validate(request) {
      const terms =
        writtenSpec(request)?.affinity?.podAntiAffinity?.requiredDuringSchedulingIgnoredDuringExecution;
      const wide = terms?.find(({ topologyKey }) => topologyKey !== HOSTNAME);
      if (!wide) return;
      const why = `affinity.PodAntiAffinity.RequiredDuringScheduling has TopologyKey ${wide.topologyKey} but only key ${HOSTNAME} is allowed`;
      throw forbidden(request.resource, request.name, why);
    },
  };
}
