import type { Namespace } from '../../generated/core/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import { forbidden, StatusError } from '../../runtime/errors/status-error.js';
import { loopback } from '../../runtime/loopback.js';
import { NAMESPACES } from '../bootstrap/system-namespaces.js';
import type { AdmissionContext } from './plugin.js';

/** A create in a missing namespace makes the namespace first, unless it is a dry run. */
export default function namespaceAutoProvision({ scheme }: AdmissionContext): AdmissionPlugin {
  const namespaces = loopback<Namespace>(scheme, NAMESPACES);
  return {
    async mutate({ operation, resource, namespace, name, dryRun }) {
      if (operation !== 'CREATE' || !namespace || dryRun) return;
      if (await namespaces.find({ name: namespace })) return;
      try {
        await namespaces.create({ apiVersion: 'v1', kind: 'Namespace', metadata: { name: namespace } });
      } catch (error) {
        if (!(error instanceof StatusError)) throw error;
        if (error.reason !== 'AlreadyExists') throw forbidden(resource, name, error.message);
      }
    },
  };
}
