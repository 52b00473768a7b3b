import type { Namespace } from '../../generated/core/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import { notFound } from '../../runtime/errors/status-error.js';
import { loopback } from '../../runtime/loopback.js';
import { NAMESPACES } from '../bootstrap/system-namespaces.js';
import type { AdmissionContext } from './plugin.js';

/** Nothing is created, updated or deleted in a missing namespace. */
export default function namespaceExists({ scheme }: AdmissionContext): AdmissionPlugin {
  const namespaces = loopback<Namespace>(scheme, NAMESPACES);
  return {
    async validate({ operation, namespace }) {
      if (!namespace || operation === 'CONNECT') return;
      if (!(await namespaces.find({ name: namespace }))) throw notFound(NAMESPACES, namespace);
    },
  };
}
