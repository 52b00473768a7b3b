import type { Namespace } from '../../generated/core/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import { forbidden, notFound } from '../../runtime/errors/status-error.js';
import { loopback } from '../../runtime/loopback.js';
import { NAMESPACES } from '../bootstrap/system-namespaces.js';
import type { AdmissionContext } from './plugin.js';

const IMMORTAL = ['default', 'kube-system', 'kube-public'];

/** Nothing is written into a missing namespace, or created in one that is going. It reads storage, never a cache. */
export default function namespaceLifecycle({ scheme }: AdmissionContext): AdmissionPlugin {
  const namespaces = loopback<Namespace>(scheme, NAMESPACES);
  return {
    async mutate({ operation, resource, namespace, name }) {
      if (operation === 'DELETE') {
        const isNamespace = resource.group === NAMESPACES.group && resource.plural === NAMESPACES.plural;
        if (isNamespace && IMMORTAL.includes(name))
          throw forbidden(resource, name, 'this namespace may not be deleted');
        return;
      }
      if (!namespace || operation === 'CONNECT') return;
      // A question about access stores nothing, and its answer must not tell which namespaces exist.
      if (resource.group === 'authorization.k8s.io' && resource.plural === 'localsubjectaccessreviews')
        return;
      const found = await namespaces.find({ name: namespace });
      if (!found) throw notFound(NAMESPACES, namespace);
      if (operation !== 'CREATE' || found.status?.phase !== 'Terminating') return;
      throw forbidden(
        resource,
        name,
        `unable to create new content in namespace ${namespace} because it is being terminated`,
        [
          {
            reason: 'NamespaceTerminating',
            message: `namespace ${namespace} is being terminated`,
            field: 'metadata.namespace',
          },
        ],
      );
    },
  };
}
