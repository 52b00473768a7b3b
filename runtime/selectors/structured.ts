// Label selectors as objects hold them.
export type Term = { key: string; operator: string; values?: string[] };
export type StructuredSelector = { matchLabels?: Record<string, string>; matchExpressions?: Term[] };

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
