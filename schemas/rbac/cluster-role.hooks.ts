import { field, type FieldError } from 'kindsmith/hooks';
import type { ClusterRole } from '../../generated/rbac.authorization.k8s.io/v1/types.js';
import { checkEach } from '../common/checks.js';
import { validateLabelSelector } from '../common/label-selector.js';
import { validateRules } from './roles.js';

export { roleCells as cells } from './roles.js';

function validateAggregation({ aggregationRule }: ClusterRole): FieldError[] {
  const path = 'aggregationRule.clusterRoleSelectors';
  if (aggregationRule && !aggregationRule.clusterRoleSelectors)
    return [field.required(path, 'at least one clusterRoleSelector required if aggregationRule is non-nil')];
  return checkEach(path, aggregationRule?.clusterRoleSelectors, (selector, at) => {
    const errors = validateLabelSelector(selector, at);
    return errors.length > 0 ? [...errors, field.invalid(at, null, 'invalid label selector.')] : [];
  });
}

export function validate(role: ClusterRole): FieldError[] {
  return [...validateRules(role), ...validateAggregation(role)];
}
