import { field, type Cells, type Context, type FieldError } from 'kindsmith/hooks';
import type { MutatingAdmissionPolicy as Policy } from '../../generated/admissionregistration.k8s.io/v1/types.js';
import type { Mutation } from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import type { Scope } from '../../runtime/cel/admission/compile.js';
import { compileMutation } from '../../runtime/cel/admission/mutation.js';
import { checkEach, checkOneOf } from '../common/checks.js';
import { validateMatchConditions } from './match-conditions.js';
import { checkMutableOperations } from './mutating-checks.js';
import { checkParamKindAccess } from './parameter-access.js';
import { paramKindCell } from './policy-cells.js';
import { checkVariables, validateMatchConstraints, validateParamKind } from './policy-checks.js';

/** For each patch type, the field that it needs and the one that it rules out. */
const FIELDS = {
  ApplyConfiguration: ['applyConfiguration', 'jsonPatch'],
  JSONPatch: ['jsonPatch', 'applyConfiguration'],
} as const;

function checkChoice(path: string, value: string | undefined, choices: string[]): FieldError[] {
  return value ? checkOneOf(path, value, choices) : [field.required(path)];
}

function checkMutation(mutation: Mutation, path: string, scope: Scope): FieldError[] {
  const { patchType } = mutation;
  const errors = checkChoice(`${path}.patchType`, patchType, Object.keys(FIELDS));
  if (errors.length > 0) return errors;
  const [own, other] = FIELDS[patchType];
  const when = `be specified when patchType is ${patchType}`;
  const source = mutation[own]?.expression?.trim();
  const fault = source && compileMutation(source, patchType, scope).fault;
  if (!mutation[own]) errors.push(field.required(`${path}.${own}`, `must ${when}`));
  else if (!source) errors.push(field.required(`${path}.${own}.expression`));
  else if (fault) errors.push(field.invalid(`${path}.${own}.expression`, source, fault));
  if (mutation[other]) errors.push(field.invalid(`${path}.${other}`, `{${other}}`, `must not ${when}`));
  return errors;
}

export async function validate(policy: Policy, context: Context<Policy>): Promise<FieldError[]> {
  const { spec = {} } = policy;
  const params = spec.paramKind !== undefined;
  const { errors: variableErrors, scope } = checkVariables(spec.variables, { params });
  const errors = [
    ...checkOneOf('spec.failurePolicy', spec.failurePolicy, ['Fail', 'Ignore']),
    ...validateParamKind(spec.paramKind),
    ...validateMatchConstraints(spec.matchConstraints),
    ...checkMutableOperations(spec.matchConstraints, 'spec.matchConstraints'),
    ...validateMatchConditions(spec.matchConditions, 'spec.matchConditions', { params }),
    ...variableErrors,
    ...(spec.mutations?.length
      ? checkEach('spec.mutations', spec.mutations, (each, path) => checkMutation(each, path, scope))
      : [field.required('spec.mutations', 'mutations must contain at least one item')]),
    ...checkChoice('spec.reinvocationPolicy', spec.reinvocationPolicy, ['IfNeeded', 'Never']),
  ];
  return errors.length > 0 ? errors : checkParamKindAccess(policy, context);
}

export const cells = ({ spec }: Policy): Cells => ({
  Mutations: spec?.mutations?.length ?? 0,
  ParamKind: paramKindCell(spec?.paramKind),
});
