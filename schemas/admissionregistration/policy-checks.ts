// Checks of what validating and mutating policies, and their bindings, have in common.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  MatchResources,
  NamedRuleWithOperations,
  ParamKind,
  ParamRef,
  Variable,
} from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import { compileExpression, type Scope } from '../../runtime/cel/admission/compile.js';
import type { Type } from '../../runtime/cel/types.js';
import { dns1035Label, dnsSubdomain, pathSegment } from '../../runtime/meta/names.js';
import { checkEach, checkOneOf, checkText } from '../common/checks.js';
import { validateLabelSelector } from '../common/label-selector.js';
import { validateRule } from './rules.js';

const RESERVED =
  'true false null in as break const continue else for function if import let loop package namespace return var void while';

/** Blames each item that an earlier one equals. */
export function checkRepeats(items: readonly string[] = [], pathOf: (index: number) => string): FieldError[] {
  const seen = new Set<string>();
  return items.flatMap((item, index) => {
    const isRepeat = seen.has(item);
    seen.add(item);
    return isRepeat ? field.duplicate(pathOf(index), item) : [];
  });
}

export function checkExpression(
  path: string,
  source: string,
  scope: Scope,
  results: readonly Type[],
): FieldError[] {
  if (!source.trim()) return [field.required(path, `${path.split('.').at(-1)} is not specified`)];
  const { fault } = compileExpression(source, scope, results);
  return fault ? [field.invalid(path, source, fault)] : [];
}

/** Gives the scope of the policy's other expressions too. */
export function checkVariables(definitions: readonly Variable[] = [], base: Scope) {
  const variables = new Map<string, ReturnType<typeof compileExpression>>();
  const errors = checkEach('spec.variables', definitions, ({ name, expression }, path) => {
    const own: FieldError[] = [];
    if (!name.trim()) own.push(field.required(`${path}.name`, 'name is not specified'));
    else if (!/^[_a-z]\w*$/i.test(name) || RESERVED.split(' ').includes(name))
      own.push(field.invalid(`${path}.name`, name, 'must be a valid CEL identifier'));
    if (!expression.trim())
      return [...own, field.required(`${path}.expression`, 'expression is not specified')];
    const compiled = compileExpression(expression, { ...base, variables });
    variables.set(name, compiled);
    return compiled.fault ? [...own, field.invalid(`${path}.expression`, expression, compiled.fault)] : own;
  });
  const scope: Scope = definitions.length > 0 ? { ...base, variables } : base;
  return { errors, scope };
}

function checkApiVersion(path: string, apiVersion: string | undefined): FieldError[] {
  if (!apiVersion) return [field.required(path)];
  const [version, group, ...more] = apiVersion.split('/').reverse();
  if (more.length > 0)
    return [field.invalid(path, apiVersion, `unexpected GroupVersion string: ${apiVersion}`)];
  return [
    ...checkText(path, group || undefined, dnsSubdomain),
    ...(version
      ? checkText(path, version, dns1035Label)
      : [field.invalid(path, apiVersion, 'version must be specified')]),
  ];
}

export function validateParamKind(paramKind: ParamKind | undefined): FieldError[] {
  if (!paramKind) return [];
  const { apiVersion, kind } = paramKind;
  const errors = checkApiVersion('spec.paramKind.apiVersion', apiVersion);
  if (!kind) return [...errors, field.required('spec.paramKind.kind')];
  const complaints = dns1035Label(kind.toLowerCase()).join(',');
  const why = `may have mixed case, but should otherwise match: ${complaints}`;
  return complaints ? [...errors, field.invalid('spec.paramKind.kind', kind, why)] : errors;
}

function validateNamedRule(rule: NamedRuleWithOperations, path: string): FieldError[] {
  return [
    ...checkRepeats(rule.resourceNames, (index) => `${path}.resourceNames[${index}]`),
    ...checkEach(`${path}.resourceNames`, rule.resourceNames, (name, at) => checkText(at, name, pathSegment)),
    ...validateRule(rule, path),
  ];
}

function validateMatchResources(match: MatchResources | undefined, path: string): FieldError[] {
  if (!match) return [];
  return [
    ...checkOneOf(`${path}.matchPolicy`, match.matchPolicy, ['Equivalent', 'Exact']),
    ...validateLabelSelector(match.namespaceSelector, `${path}.namespaceSelector`),
    ...validateLabelSelector(match.objectSelector, `${path}.objectSelector`),
    ...checkEach(`${path}.resourceRules`, match.resourceRules, validateNamedRule),
    ...checkEach(`${path}.excludeResourceRules`, match.excludeResourceRules, validateNamedRule),
  ];
}

export function validateMatchConstraints(match: MatchResources | undefined): FieldError[] {
  const path = 'spec.matchConstraints';
  if (!match) return [field.required(path)];
  const errors = validateMatchResources(match, path);
  return match.resourceRules?.length ? errors : [...errors, field.required(`${path}.resourceRules`)];
}

function validateParamRef({ name, selector, parameterNotFoundAction }: ParamRef): FieldError[] {
  const path = 'spec.paramRef';
  const errors = [
    ...checkText(`${path}.name`, name, pathSegment),
    ...validateLabelSelector(selector, `${path}.selector`),
  ];
  if (name && selector) {
    for (const key of ['name', 'selector'])
      errors.push(field.forbidden(`${path}.${key}`, 'name and selector are mutually exclusive'));
  }
  if (!name && !selector) errors.push(field.required(path, 'one of name or selector must be specified'));
  const action = `${path}.parameterNotFoundAction`;
  if (!parameterNotFoundAction) return [...errors, field.required(action)];
  return [...errors, ...checkOneOf(action, parameterNotFoundAction, ['Deny', 'Allow'])];
}

export type BindingSpec = { policyName?: string; paramRef?: ParamRef; matchResources?: MatchResources };

export function validateBinding({ policyName, paramRef, matchResources }: BindingSpec): FieldError[] {
  return [
    ...(policyName
      ? checkText('spec.policyName', policyName, dnsSubdomain)
      : [field.required('spec.policyName')]),
    ...(paramRef ? validateParamRef(paramRef) : []),
    ...validateMatchResources(matchResources, 'spec.matchResources'),
  ];
}
