// What Roles and ClusterRoles share.
import { field, type Cells, type FieldError, type Resource } from 'kindsmith/hooks';
import type { PolicyRule } from '../../generated/definitions/io.k8s.api.rbac.v1/types.js';
import { checkEach } from '../common/checks.js';

function validateTargets(rule: PolicyRule, path: string, namespaced: boolean): FieldError[] {
  const { apiGroups, resources, resourceNames, nonResourceURLs } = rule;
  if (!nonResourceURLs) {
    const missing = (name: string, what: string) =>
      field.required(`${path}.${name}`, `resource rules must supply at least one ${what}`);
    return [
      ...(apiGroups ? [] : [missing('apiGroups', 'api group')]),
      ...(resources ? [] : [missing('resources', 'resource')]),
    ];
  }
  const refuse = (why: string) => field.invalid(`${path}.nonResourceURLs`, nonResourceURLs, why);
  return [
    ...(namespaced ? [refuse('namespaced rules cannot apply to non-resource URLs')] : []),
    ...(apiGroups || resources || resourceNames
      ? [refuse('rules cannot apply to both regular resources and non-resource URLs')]
      : []),
  ];
}

export function validateRules({ metadata, rules }: Resource & { rules?: PolicyRule[] | null }): FieldError[] {
  return checkEach('rules', rules, (rule, path) => [
    ...(rule.verbs?.length ? [] : [field.required(`${path}.verbs`, 'verbs must contain at least one value')]),
    ...validateTargets(rule, path, Boolean(metadata.namespace)),
  ]);
}

export function roleCells({ metadata }: Resource): Cells {
  return { 'Created At': metadata.creationTimestamp };
}
