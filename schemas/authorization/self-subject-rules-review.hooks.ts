import { StatusError, type RequestContext } from 'kindsmith/hooks';
import type { SelfSubjectRulesReview } from '../../generated/authorization.k8s.io/v1/types.js';

const copy = (list: readonly string[] | undefined) => (list?.length ? [...list] : undefined);

/** As in Kubernetes, the answer repeats nothing of the question. */
export async function create(
  { apiVersion, kind, spec }: SelfSubjectRulesReview,
  { user, settings }: RequestContext,
): Promise<SelfSubjectRulesReview> {
  if (!spec.namespace) throw new StatusError('BadRequest', 'no namespace on request');
  const held = await settings.rulesFor(user, spec.namespace);
  const resourceRules = held.resourceRules.map((rule) => ({
    verbs: [...rule.verbs],
    apiGroups: copy(rule.apiGroups),
    resources: copy(rule.resources),
    resourceNames: copy(rule.resourceNames),
  }));
  const nonResourceRules = held.nonResourceRules.map((rule) => ({
    verbs: [...rule.verbs],
    nonResourceURLs: copy(rule.nonResourceURLs),
  }));
  const { incomplete, error: evaluationError } = held;
  return {
    apiVersion,
    kind,
    metadata: {},
    spec: {},
    status: { resourceRules, nonResourceRules, incomplete, evaluationError },
  };
}
