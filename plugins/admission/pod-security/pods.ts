import type { Namespace, Pod } from '../../../generated/core/v1/types.js';
import type { PodTemplateSpec } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import { notFound } from '../../../runtime/errors/status-error.js';
import type { Storage } from '../../../runtime/storage/storage.js';
import { deepEqual } from '../../../runtime/values/json.js';
import { getPath } from '../../../runtime/values/path.js';
import { quote } from '../../../runtime/values/quote.js';
import { NAMESPACES } from '../../bootstrap/system-namespaces.js';
import { findStored } from '../find-stored.js';
import { created, refusal, updated, written } from '../written.js';
import type { Configuration } from './configuration.js';
import { nameOf, policyOf, PREFIX, type Standard } from './policy.js';
import { violationsOf } from './standards.js';

const TEMPLATE_PATHS = new Map([
  ['podtemplates', ['template']],
  ['cronjobs', ['spec', 'jobTemplate', 'spec', 'template']],
]);

const imagesOf = ({ spec }: Pod) =>
  [spec?.initContainers, spec?.containers, spec?.ephemeralContainers].map((list = []) =>
    list.map(({ image = '' }) => image),
  );

/** What there is to judge. A pod that exists is judged again only if it is to run something new. */
function podOf(request: AdmissionRequest): PodTemplateSpec | undefined {
  const { plural } = request.resource;
  if (plural !== 'pods') {
    // The workload has passed validation.
    return getPath(written(request), TEMPLATE_PATHS.get(plural) ?? ['spec', 'template']) as
      PodTemplateSpec | undefined;
  }
  const [pod, old] = updated<Pod>(request, request.subresource && 'ephemeralcontainers');
  if (!pod || !old) return created<Pod>(request);
  return deepEqual(imagesOf(pod), imagesOf(old)) ? undefined : pod;
}

function exemptionOf(request: AdmissionRequest, { spec }: PodTemplateSpec, { exemptions }: Configuration) {
  if (exemptions.namespaces.has(request.namespace)) return 'namespace';
  if (exemptions.usernames.has(request.user.name)) return 'user';
  return exemptions.runtimeClasses.has(spec?.runtimeClassName) ? 'runtimeClass' : undefined;
}

function complaintOf(pod: PodTemplateSpec, standard: Standard): string {
  const violations = violationsOf(pod, standard).map(({ reason, detail }) => `${reason} (${detail})`);
  return violations.length > 0 ? `PodSecurity ${quote(nameOf(standard))}: ${violations.join(', ')}` : '';
}

/** Only a pod is ever refused. A workload's template is warned of and audited. */
export async function reviewPod(
  request: AdmissionRequest,
  storage: Storage,
  configuration: Configuration,
): Promise<void> {
  const pod = podOf(request);
  if (!pod) return;
  const exemption = exemptionOf(request, pod, configuration);
  if (exemption) return request.annotate(`${PREFIX}exempt`, exemption);
  const namespace = await findStored<Namespace>(storage, NAMESPACES, request.namespace);
  if (!namespace) throw notFound(NAMESPACES, request.namespace);
  const { enforce, audit, warn } = policyOf(namespace.metadata.labels, configuration.defaults).policy;

  const audited = complaintOf(pod, audit);
  if (audited) request.annotate(`${PREFIX}audit-violations`, `would violate ${audited}`);
  if (request.resource.plural === 'pods') {
    request.annotate(`${PREFIX}enforce-policy`, nameOf(enforce));
    const refused = complaintOf(pod, enforce);
    if (refused) throw refusal(request, `violates ${refused}`);
  }
  const warned = complaintOf(pod, warn);
  if (warned) request.warn(`would violate ${warned}`);
}
