import type { NamedRuleWithOperations as Rule } from '../../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import type { GroupVersionKind } from '../../../runtime/meta/types.js';
import type { Scheme } from '../../../runtime/scheme.js';

/** The version of a request's resource that a rule names, and the kind of its objects there. */
export interface Target {
  readonly version: string;
  readonly kind: GroupVersionKind;
}

const lists = (list: readonly string[] = [], item: string) => list.includes(item) || list.includes('*');

function namesResource(pattern: string, { resource, subresource }: AdmissionRequest): boolean {
  const [plural, ...rest] = pattern.split('/');
  return lists([plural ?? ''], resource.plural) && lists([rest.join('/')], subresource);
}

function coversInSomeVersion(rule: Rule, request: AdmissionRequest): boolean {
  const { scope = '*', resourceNames = [], resources = [] } = rule;
  return (
    lists(rule.operations, request.operation) &&
    lists(rule.apiGroups, request.resource.group) &&
    (scope === '*' || scope === (request.namespace ? 'Namespaced' : 'Cluster')) &&
    (resourceNames.length === 0 || resourceNames.includes(request.name)) &&
    resources.some((pattern) => namesResource(pattern, request))
  );
}

function equivalentsOf({ resource, subresource }: AdmissionRequest, scheme: Scheme): Target[] {
  const versions = scheme.groups.find(({ name }) => name === resource.group)?.versions ?? [];
  return versions.flatMap(({ group, version, resources }) => {
    const served = resources.find(({ plural }) => plural === resource.plural);
    const part = served?.subresources?.find(({ name }) => name === subresource);
    if (!served || (subresource && !part)) return [];
    return { version, kind: part?.kind ?? { group, version, kind: served.kind } };
  });
}

/** The request's own version if a rule names it, or else, unless the policy is `Exact`, the first that one does. */
export function matchRules(
  rules: readonly Rule[] = [],
  request: AdmissionRequest,
  matchPolicy: string | undefined,
  scheme: Scheme,
): Target | undefined {
  const covering = rules.filter((rule) => coversInSomeVersion(rule, request));
  if (covering.some(({ apiVersions }) => lists(apiVersions, request.version))) return request;
  if (covering.length === 0 || matchPolicy === 'Exact') return undefined;
  const equivalents = equivalentsOf(request, scheme);
  return covering.flatMap(({ apiVersions }) =>
    equivalents.filter(({ version }) => lists(apiVersions, version)),
  )[0];
}
