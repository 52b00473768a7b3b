import { badRequest } from '../errors/status-error.js';

export interface FieldRequirement {
  readonly field: string;
  readonly negated: boolean;
  readonly value: string;
}

/** An object matches if it meets every requirement. */
export type FieldSelector = readonly FieldRequirement[];

/** Reads `metadata.name=a,spec.colour!=red`. Whether a kind has those fields is for the caller to check. */
export function parseFieldSelector(text: string): FieldSelector {
  // Kubernetes sorts the terms, which decides the one that an error names.
  const terms = splitTerms(text).filter(Boolean).sort();
  const requirements = terms.map((term) => {
    const operator = /!=|==?/.exec(term);
    if (!operator) throw badRequest(`invalid selector: '${text}'; can't understand '${term}'`);
    return {
      field: term.slice(0, operator.index),
      negated: operator[0] === '!=',
      value: unescape(term.slice(operator.index + operator[0].length)),
    };
  });
  return requirements.filter(({ field, value }) => field !== '' || value !== '');
}

function splitTerms(text: string): string[] {
  const terms: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === ',') {
      terms.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...terms, text.slice(start)];
}

function unescape(value: string): string {
  return value.replace(/\\.?|=/gsu, (match) => {
    if (/^\\[\\,=]$/.test(match)) return match.slice(1);
    const why =
      match === '='
        ? `unescaped character in value: ${match.charCodeAt(0)}`
        : `invalid escape sequence: ${match}`;
    throw badRequest(`invalid field selector: ${why}`);
  });
}
