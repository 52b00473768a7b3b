import { field, type FieldError } from 'kindsmith/hooks';
import type { RuleWithOperations } from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import { checkEach, checkOneOf } from '../common/checks.js';

const OPERATIONS = ['*', 'CONNECT', 'CREATE', 'DELETE', 'UPDATE'];

function checkList(path: string, list: readonly string[] = [], what: string): FieldError[] {
  if (list.length === 0) return [field.required(path)];
  if (list.length === 1 || !list.includes('*')) return [];
  return [field.invalid(path, list, `if '*' is present, must not specify other ${what}`)];
}

/** As in Kubernetes, a wildcard is held only against what comes after it. */
function checkResources(path: string, resources: readonly string[] = []): FieldError[] {
  if (resources.length === 0) return [field.required(path)];
  const earlier = new Set<string>();
  const errors = checkEach(path, resources, (resource, at) => {
    if (!resource) return [field.required(at)];
    const [plural, ...rest] = resource.split('/');
    if (rest.length === 0) return [];
    const covering = [`${plural}/*`, `*/${rest.join('/')}`].filter((wildcard) => earlier.has(wildcard));
    earlier.add(resource);
    return covering.map((wildcard) =>
      field.invalid(at, resource, `if '${wildcard}' is present, must not specify ${resource}`),
    );
  });
  const refuse = (why: string) => errors.push(field.invalid(path, resources, why));
  if (resources.length > 1 && resources.includes('*/*'))
    refuse("if '*/*' is present, must not specify other resources");
  if (resources.includes('*') && resources.findLast((each) => each && !each.includes('/')) !== '*')
    refuse("if '*' is present, must not specify other resources without subresources");
  return errors;
}

export function validateRule(rule: RuleWithOperations, path: string): FieldError[] {
  return [
    ...checkList(`${path}.operations`, rule.operations, 'operations'),
    ...checkEach(`${path}.operations`, rule.operations, (each, at) => checkOneOf(at, each, OPERATIONS)),
    ...checkList(`${path}.apiGroups`, rule.apiGroups, 'API groups'),
    ...checkList(`${path}.apiVersions`, rule.apiVersions, 'API versions'),
    ...checkEach(`${path}.apiVersions`, rule.apiVersions, (each, at) => (each ? [] : [field.required(at)])),
    ...checkResources(`${path}.resources`, rule.resources),
    ...checkOneOf(`${path}.scope`, rule.scope, ['*', 'Cluster', 'Namespaced']),
  ];
}
