import { StatusError } from '../errors/status-error.js';
import { quote } from '../values/quote.js';
import type { Entry } from './entries.js';
import type { FieldSet } from './field-set.js';
import { spellFields } from './steps.js';

/** The fields of one manager that an apply would change. */
export interface Conflict {
  readonly owner: Entry;
  readonly fields: FieldSet;
}

function describe({ manager = '', operation, subresource, apiVersion }: Entry): string {
  const through = subresource ? ` with subresource ${quote(subresource)}` : '';
  return `${quote(manager)}${through}${operation === 'Update' ? ` using ${apiVersion}` : ''}`;
}

export function conflictError(conflicts: readonly Conflict[]): StatusError {
  const groups = conflicts
    .map(({ owner, fields }) => ({ who: describe(owner), paths: spellFields(fields) }))
    .sort((a, b) => (a.who < b.who ? -1 : 1));
  const causes = groups.flatMap(({ who, paths }) =>
    paths.map((field) => ({ reason: 'FieldManagerConflict', message: `conflict with ${who}`, field })),
  );
  const listed = groups.map(({ who, paths }) => [`conflicts with ${who}:`, ...paths].join('\n- '));
  const [only] = causes;
  const what =
    only && causes.length === 1
      ? `1 conflict: ${only.message}: ${only.field}`
      : `${causes.length} conflicts: ${listed.join('\n')}`;
  return new StatusError('Conflict', `Apply failed with ${what}`, { causes });
}
