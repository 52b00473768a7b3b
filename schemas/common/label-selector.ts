import { field, type FieldError } from 'kindsmith/hooks';
import { labelValue, qualifiedName } from '../../runtime/meta/names.js';
import { validateLabels } from '../../runtime/meta/validation.js';
import {
  OPERATORS,
  type StructuredSelector as LabelSelector,
  type Term,
} from '../../runtime/selectors/structured.js';
import { checkEach, checkText } from './checks.js';

export {
  formatLabelSelector,
  isEmptySelector,
  OPERATORS,
  selects,
} from '../../runtime/selectors/structured.js';

/** Whether a term has values if, and only if, its operator takes them. An unknown operator passes. */
export function checkTermValues({ operator, values = [] }: Term, path: string): FieldError[] {
  if (!OPERATORS.has(operator)) return [];
  if (operator.endsWith('In')) {
    return values.length > 0
      ? []
      : [field.required(`${path}.values`, "must be specified when `operator` is 'In' or 'NotIn'")];
  }
  const why = "may not be specified when `operator` is 'Exists' or 'DoesNotExist'";
  return values.length > 0 ? [field.forbidden(`${path}.values`, why)] : [];
}

export function checkLabelTerm(term: Term, path: string): FieldError[] {
  return [
    ...checkTermValues(term, path),
    ...checkText(`${path}.key`, term.key, qualifiedName),
    ...checkEach(`${path}.values`, term.values, (value, place) => checkText(place, value, labelValue)),
  ];
}

export function validateLabelSelector(
  selector: LabelSelector | null | undefined,
  path: string,
): FieldError[] {
  return [
    ...validateLabels(selector?.matchLabels, `${path}.matchLabels`),
    ...checkEach(`${path}.matchExpressions`, selector?.matchExpressions, (term, at) => [
      ...(OPERATORS.has(term.operator)
        ? []
        : [field.invalid(`${at}.operator`, term.operator, 'not a valid selector operator')]),
      ...checkLabelTerm(term, at),
    ]),
  ];
}
