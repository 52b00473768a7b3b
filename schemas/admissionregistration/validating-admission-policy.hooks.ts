import { field, type Cells, type Context, type FieldError } from 'kindsmith/hooks';
import type { ValidatingAdmissionPolicy as Policy } from '../../generated/admissionregistration.k8s.io/v1/types.js';
import type {
  AuditAnnotation,
  Validation,
} from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import type { Scope } from '../../runtime/cel/admission/compile.js';
import { BOOL, NULL, STRING } from '../../runtime/cel/types.js';
import { qualifiedName } from '../../runtime/meta/names.js';
import { checkEach, checkOneOf, checkText } from '../common/checks.js';
import { validateConditions } from '../common/conditions.js';
import { validateMatchConditions } from './match-conditions.js';
import { checkParamKindAccess } from './parameter-access.js';
import { paramKindCell } from './policy-cells.js';
import {
  checkExpression,
  checkRepeats,
  checkVariables,
  validateMatchConstraints,
  validateParamKind,
} from './policy-checks.js';

const MAX_ANNOTATIONS = 20;
const MAX_VALUE_EXPRESSION_BYTES = 5 * 1024;

function checkValidation(
  { expression, message, messageExpression, reason }: Validation,
  path: string,
  scope: Scope,
): FieldError[] {
  const errors = checkExpression(`${path}.expression`, expression, scope, [BOOL]);
  const blank = (key: string, text: string) =>
    field.invalid(`${path}.${key}`, text, 'must be non-empty if specified');
  if (messageExpression?.trim())
    errors.push(
      ...checkExpression(`${path}.messageExpression`, messageExpression, { ...scope, authorizer: false }, [
        STRING,
      ]),
    );
  else if (messageExpression) errors.push(blank('messageExpression', messageExpression));
  if (message && !message.trim()) errors.push(blank('message', message));
  else if (/[\n\r]/.test(message?.trim() ?? ''))
    errors.push(field.invalid(`${path}.message`, message, 'must not contain line breaks'));
  return [
    ...errors,
    ...checkOneOf(`${path}.reason`, reason, ['Forbidden', 'Invalid', 'RequestEntityTooLarge']),
  ];
}

function checkAnnotations(
  annotations: readonly AuditAnnotation[],
  policyName: string,
  scope: Scope,
): FieldError[] {
  const path = 'spec.auditAnnotations';
  const errors = checkEach(path, annotations, ({ key, valueExpression }, at) => [
    ...checkText(`${at}.key`, `${policyName}/${key}`, qualifiedName),
    ...(Buffer.byteLength(valueExpression.trim()) > MAX_VALUE_EXPRESSION_BYTES
      ? [
          field.required(
            `${at}.valueExpression`,
            `must not exceed ${MAX_VALUE_EXPRESSION_BYTES} bytes in length`,
          ),
        ]
      : checkExpression(`${at}.valueExpression`, valueExpression, scope, [STRING, NULL])),
  ]);
  if (annotations.length > MAX_ANNOTATIONS) {
    const shown = annotations.map(({ key, valueExpression }) => ({
      Key: key,
      ValueExpression: valueExpression,
    }));
    errors.unshift(field.invalid(path, shown, `must not have more than ${MAX_ANNOTATIONS} auditAnnotations`));
  }
  const keys = annotations.map(({ key }) => key);
  return [...errors, ...checkRepeats(keys, (index) => `${path}[${index}].key`)];
}

export async function validate(policy: Policy, context: Context<Policy>): Promise<FieldError[]> {
  const { spec = {}, metadata } = policy;
  const { validations = [], auditAnnotations = [] } = spec;
  const params = spec.paramKind !== undefined;
  const { errors: variableErrors, scope } = checkVariables(spec.variables, { params });
  const errors = [
    ...checkOneOf('spec.failurePolicy', spec.failurePolicy, ['Fail', 'Ignore']),
    ...validateParamKind(spec.paramKind),
    ...validateMatchConstraints(spec.matchConstraints),
    ...validateMatchConditions(spec.matchConditions, 'spec.matchConditions', { params }),
    ...variableErrors,
    ...checkEach('spec.validations', validations, (each, path) => checkValidation(each, path, scope)),
    ...checkAnnotations(auditAnnotations, metadata.name ?? '', scope),
  ];
  if (validations.length + auditAnnotations.length === 0) {
    for (const path of ['spec.validations', 'spec.auditAnnotations'])
      errors.push(field.required(path, 'validations or auditAnnotations must contain at least one item'));
  }
  return errors.length > 0 ? errors : checkParamKindAccess(policy, context);
}

export function validateStatusUpdate({ status }: Policy): FieldError[] {
  const warnings = status?.typeChecking?.expressionWarnings;
  return [
    ...checkEach('status.typeChecking.expressionWarnings', warnings, ({ fieldRef, warning }, path) => [
      ...(warning ? [] : [field.required(`${path}.warning`)]),
      ...(fieldRef.trim() ? [] : [field.required(`${path}.fieldRef`)]),
    ]),
    ...validateConditions(status?.conditions, 'status.conditions'),
  ];
}

export const cells = ({ spec }: Policy): Cells => ({
  Validations: spec?.validations?.length ?? 0,
  ParamKind: paramKindCell(spec?.paramKind),
});
