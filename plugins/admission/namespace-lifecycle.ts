import type { Namespace } from '../../generated/core/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import { forbidden, notFound } from '../../runtime/errors/status-error.js';
import { loopback } from '../../runtime/loopback.js';
import { NAMESPACES } from '../bootstrap/system-namespaces.js';
import type { AdmissionContext } from './plugin.js';
import { prefixOf } from '../../runtime/registry/collection.js';
import type { Awaitable } from '../../runtime/values/json.js';
import { follow } from '../stored/follow.js';

const IMMORTAL = ['default', 'kube-system', 'kube-public'];

/** The phase of a namespace, if it exists. One that has been read is remembered until any namespace changes. */
async function phases(context: AdmissionContext): Promise<(name: string) => Awaitable<string | undefined>> {
  const namespaces = loopback<Namespace>(context.scheme, NAMESPACES);
  let known: Map<string, string> | undefined;
  const forget = () => void (known = new Map());
  const prefix = prefixOf({ resource: NAMESPACES, namespaced: false });
  const onFailure = () => (known = undefined);
  context.waitFor?.(
    await follow(context.storage, prefix, context, { onReset: forget, onChange: forget, onFailure }),
  );

  async function read(name: string) {
    const before = known;
    const namespace = await namespaces.find({ name });
    const phase = namespace && (namespace.status?.phase ?? 'Active');
    if (phase) before?.set(name, phase);
    return phase;
  }
  return (name) => (!context.signal.aborted && known?.get(name)) || read(name);
}

/** Nothing is written into a missing namespace, or created in one that is going. */
export default async function namespaceLifecycle(context: AdmissionContext): Promise<AdmissionPlugin> {
  const phaseOf = await phases(context);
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
      const phase = await phaseOf(namespace);
      if (phase === undefined) throw notFound(NAMESPACES, namespace);
      if (operation !== 'CREATE' || phase !== 'Terminating') return;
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
