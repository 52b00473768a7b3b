import type { ResourceAttributes } from '../../runtime/access.js';
import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import { forbidden } from '../../runtime/errors/status-error.js';
import type { OwnerReference } from '../../runtime/meta/types.js';
import type { Scheme } from '../../runtime/scheme.js';
import { deepEqual } from '../../runtime/values/json.js';
import type { AdmissionContext } from './plugin.js';

const EVERYTHING = {
  group: '*',
  version: '*',
  plural: '*',
  subresource: 'finalizers',
  namespace: '',
  name: '',
};

/** Nothing if the owner's kind is not served. */
function finalizersOf(
  scheme: Scheme,
  { apiVersion, kind, name }: OwnerReference,
  namespace: string,
): ResourceAttributes | undefined {
  const [version = '', group = ''] = apiVersion.split('/').reverse();
  const resource = scheme.find({ group, version })?.resources.find((each) => each.kind === kind);
  if (!resource) return undefined;
  return {
    group,
    version,
    plural: resource.plural,
    subresource: 'finalizers',
    namespace: resource.namespaced ? namespace : '',
    name,
  };
}

/** Changing an object's owners can delete it, and blocking an owner can keep that alive: each takes the right to. */
export default function ownerReferencesPermissionEnforcement({
  scheme,
  authorize,
}: AdmissionContext): AdmissionPlugin {
  async function check(
    request: AdmissionRequest,
    owners: OwnerReference[],
    former: OwnerReference[],
  ): Promise<void> {
    const { user, resource, version, subresource, namespace, name } = request;
    const ask = (verb: string, attributes: ResourceAttributes) =>
      authorize({ user, verb, path: '', resource: attributes });
    async function demand(verb: string, attributes: ResourceAttributes, why: string): Promise<void> {
      const { decision, reason = '', error } = await ask(verb, attributes);
      if (decision !== 'allow') throw forbidden(resource, name, `${why}: ${reason}, ${error || '<nil>'}`);
    }

    if (request.operation === 'UPDATE') {
      const itself = {
        group: resource.group,
        plural: resource.plural,
        version,
        subresource,
        namespace,
        name,
      };
      await demand('delete', itself, "cannot set an ownerRef on a resource you can't delete");
    }
    const blocked = new Set(former.filter((owner) => owner.blockOwnerDeletion).map(({ uid }) => uid));
    const blocking = owners.filter((owner) => owner.blockOwnerDeletion && !blocked.has(owner.uid));
    if (blocking.length === 0 || (await ask('update', EVERYTHING)).decision === 'allow') return;
    for (const owner of blocking) {
      const finalizers = finalizersOf(scheme, owner, namespace);
      if (!finalizers) {
        const { apiVersion, kind } = owner;
        const why = `cannot set blockOwnerDeletion in this case because cannot find RESTMapping for APIVersion ${apiVersion} Kind ${kind}: no matches for kind "${kind}" in version "${apiVersion}"`;
        throw forbidden(resource, name, why);
      }
      await demand(
        'update',
        finalizers,
        "cannot set blockOwnerDeletion if an ownerReference refers to a resource you can't set finalizers on",
      );
    }
  }

  return {
    validate(request) {
      if (request.operation !== 'CREATE' && request.operation !== 'UPDATE') return;
      const owners = request.object?.metadata.ownerReferences ?? [];
      const former = request.oldObject?.metadata.ownerReferences ?? [];
      return deepEqual(owners, former) ? undefined : check(request, owners, former);
    },
  };
}
