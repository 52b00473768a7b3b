// Label selectors as objects hold them.
import { matchesLabels, type LabelRequirement } from './labels.js';

export type Term = { key: string; operator: string; values?: string[] };
export type StructuredSelector = { matchLabels?: Record<string, string>; matchExpressions?: Term[] };

export const OPERATORS = new Map<string, LabelRequirement['operator']>([
  ['In', 'in'],
  ['NotIn', 'notin'],
  ['Exists', 'exists'],
  ['DoesNotExist', 'absent'],
]);

function formatTerm({ key, operator, values = [] }: Term): string {
  if (operator.endsWith('In')) return `${key} ${operator.toLowerCase()} (${values.toSorted().join(',')})`;
  return operator === 'Exists' ? key : `!${key}`;
}

/** As `?labelSelector=` spells it, in order of key. It is empty for a selector without terms. */
export function formatLabelSelector(selector: StructuredSelector | null | undefined): string {
  const terms = [
    ...Object.entries(selector?.matchLabels ?? {}).map(([key, value]) => [key, `${key}=${value}`] as const),
    ...(selector?.matchExpressions ?? []).map((term) => [term.key, formatTerm(term)] as const),
  ];
  return terms
    .sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0))
    .map(([, text]) => text)
    .join(',');
}

export function isEmptySelector({ matchLabels = {}, matchExpressions = [] }: StructuredSelector): boolean {
  return Object.keys(matchLabels).length + matchExpressions.length === 0;
}

/** An empty selector selects everything. One that is absent or not valid selects nothing. */
export function selects(
  selector: StructuredSelector | null | undefined,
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
