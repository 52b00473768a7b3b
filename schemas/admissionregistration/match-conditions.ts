import { field, type FieldError } from 'kindsmith/hooks';
import type { MatchCondition } from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import { compileExpression, type Scope } from '../../runtime/cel/admission/compile.js';
import { BOOL } from '../../runtime/cel/types.js';
import { qualifiedName } from '../../runtime/meta/names.js';
import { checkEach, checkText } from '../common/checks.js';

const MAX_CONDITIONS = 64;

export function validateMatchConditions(
  conditions: readonly MatchCondition[] | undefined = [],
  path: string,
  scope: Scope = {},
): FieldError[] {
  if (conditions.length > MAX_CONDITIONS) return [field.tooMany(path, conditions.length, MAX_CONDITIONS)];
  return checkEach(path, conditions, ({ name, expression }, at, index) => {
    const source = expression.trim();
    const fault = source && compileExpression(source, scope, [BOOL]).fault;
    const isRepeat = name && conditions.findIndex((each) => each.name === name) < index;
    return [
      ...(source ? [] : [field.required(`${at}.expression`)]),
      ...(fault ? [field.invalid(`${at}.expression`, source, fault)] : []),
      ...(name ? checkText(`${at}.name`, name, qualifiedName) : [field.required(`${at}.name`)]),
      ...(isRepeat ? [field.duplicate(`${at}.name`, name)] : []),
    ];
  });
}
