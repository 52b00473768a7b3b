import type { Namespace } from '../../../generated/core/v1/types.js';
import type { MatchResources } from '../../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import { notFound } from '../../../runtime/errors/status-error.js';
import { loopback } from '../../../runtime/loopback.js';
import type { Scheme } from '../../../runtime/scheme.js';
import { isEmptySelector, selects } from '../../../runtime/selectors/structured.js';
import { lazy } from '../../../runtime/values/lazy.js';
import { NAMESPACES } from '../../bootstrap/system-namespaces.js';
import { matchRules, type Target } from './rules.js';

export interface Matcher {
  /** Without resource rules, as in a binding, every resource matches. It throws if it needs a missing namespace. */
  match(criteria: MatchResources | undefined): Promise<Target | undefined>;
  /** The namespace of a namespaced object, read once. */
  namespace(): Promise<Namespace | undefined>;
}

export const isOfNamespace = ({ resource }: AdmissionRequest): boolean =>
  resource.group === NAMESPACES.group && resource.plural === NAMESPACES.plural;

/** Matches one request against any number of webhooks or policies. It sees the object as it is at each call. */
export function matcherOf(request: AdmissionRequest, scheme: Scheme): Matcher {
  const namespace = lazy(async () => {
    if (!request.namespace) return undefined;
    const found = await loopback<Namespace>(scheme, NAMESPACES).find({ name: request.namespace });
    if (!found) throw notFound(NAMESPACES, request.namespace);
    return found;
  });

  function selectsObject({ objectSelector = {} }: MatchResources): boolean {
    if (isEmptySelector(objectSelector)) return true;
    if (request.operation === 'CONNECT') return false;
    return [request.object, request.oldObject].some(
      (each) => each && selects(objectSelector, each.metadata.labels),
    );
  }

  /** A Namespace goes by its own labels, and any other cluster-scoped object always matches. */
  async function selectsNamespace({ namespaceSelector = {} }: MatchResources): Promise<boolean> {
    if (isEmptySelector(namespaceSelector)) return true;
    const { object, oldObject, subresource } = request;
    const own = subresource ? oldObject : (object ?? oldObject);
    const labelled = isOfNamespace(request) ? own : await namespace();
    return !labelled || selects(namespaceSelector, labelled.metadata.labels);
  }

  return {
    namespace,
    async match(criteria = {}) {
      const { resourceRules, excludeResourceRules, matchPolicy } = criteria;
      const target = resourceRules?.length
        ? matchRules(resourceRules, request, matchPolicy, scheme)
        : request;
      if (!target || matchRules(excludeResourceRules, request, matchPolicy, scheme)) return undefined;
      return selectsObject(criteria) && (await selectsNamespace(criteria)) ? target : undefined;
    },
  };
}
