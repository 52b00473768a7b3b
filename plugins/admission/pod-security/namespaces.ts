import type { AdmissionRequest } from '../../../runtime/admission.js';
import { invalid } from '../../../runtime/errors/status-error.js';
import type { Storage } from '../../../runtime/storage/storage.js';
import { deepEqual } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import type { Configuration } from './configuration.js';
import { isStricter, MODES, nameOf, policyOf, PREFIX, type Standard } from './policy.js';

/** Another version of a level may be the stricter, whichever is newer. */
const mayRefuseMore = (next: Standard, old: Standard) =>
  next.level !== 'privileged' && (next.minor !== old.minor || isStricter(next, old));

/** Refuses labels that have become wrong, and warns of what a stricter label will mean. */
export async function reviewNamespace(
  request: AdmissionRequest,
  storage: Storage,
  configuration: Configuration,
): Promise<void> {
  if (request.subresource || !request.object) return;
  const { name, oldObject } = request;
  const { labels } = request.object.metadata;
  const { defaults, exemptions } = configuration;
  const { policy, errors } = policyOf(labels, defaults);
  const old = oldObject && policyOf(oldObject.metadata.labels, defaults);
  if (errors.length > 0 && !deepEqual(errors, old?.errors))
    throw invalid({ group: '', kind: 'Namespace' }, name, errors);
  if (old && !mayRefuseMore(policy.enforce, old.policy.enforce)) return;

  if (exemptions.namespaces.has(name)) {
    const ignored = MODES.filter((mode) => labels?.[PREFIX + mode] && policy[mode].level !== 'privileged');
    if (ignored.every((mode) => nameOf(policy[mode]) === nameOf(defaults[mode]))) return;
    const asked = ignored.map((mode) => `${mode}=${nameOf(policy[mode])}`).join(', ');
    request.warn(
      `namespace ${quote(name)} is exempt from Pod Security, and the policy (${asked}) will be ignored`,
    );
  } else if (old) {
    const { warningsOfPods } = await import('./existing-pods.js');
    for (const warning of await warningsOfPods(storage, configuration, name, policy.enforce))
      request.warn(warning);
  }
}
