import { field, type FieldError } from 'kindsmith/hooks';
import { labelValue, qualifiedName } from '../../runtime/meta/names.js';
import { validateLabels } from '../../runtime/meta/validation.js';
import { matchesLabels, type LabelRequirement } from '../../runtime/selectors/labels.js';
import type { StructuredSelector as LabelSelector, Term } from '../../runtime/selectors/structured.js';
import { checkEach, checkText } from './checks.js';

export { formatLabelSelector } from '../../runtime/selectors/structured.js';

export const OPERATORS = new Map<string, LabelRequirement['operator']>([
  ['In', 'in'],
  ['NotIn', 'notin'],
  ['Exists', 'exists'],
  ['DoesNotExist', 'absent'],
]);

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

export function isEmptySelector({ matchLabels = {}, matchExpressions = [] }: LabelSelector): boolean {
  return Object.keys(matchLabels).length + matchExpressions.length === 0;
}

/** An empty selector selects everything. One that is absent or not valid selects nothing. */
export function selects(
  selector: LabelSelector | null | undefined,
  labels: Record<string, string> | undefined,
): boolean {
  if (!selector) return false;
  const exact = Object.entries(selector.matchLabels ?? {}).map(([key, value]): Term => ({
    key,
    operator: 'In',
    values: [value],
  }));
  return [...exact, ...(selector.matchExpressions ?? [])].every(({ key, operator: word, values = [] }) => {
    const operator = OPERATORS.get(word);
    return operator !== undefined && matchesLabels([{ key, operator, values }], labels);
  });
}
