import { parseInt64 } from '../codecs/numbers.js';
import * as field from '../errors/field.js';
import { badRequest, type StatusError } from '../errors/status-error.js';
import { labelValue, qualifiedName } from '../meta/names.js';
import { getOwn } from '../values/json.js';

export interface LabelRequirement {
  readonly key: string;
  readonly operator: 'in' | 'notin' | 'exists' | 'absent' | 'gt' | 'lt';
  readonly values: readonly string[];
}

/** Labels match if they meet every requirement. */
export type LabelSelector = readonly LabelRequirement[];

const OPERATORS: Readonly<Record<string, LabelRequirement['operator']>> = {
  in: 'in',
  notin: 'notin',
  '=': 'in',
  '==': 'in',
  '!=': 'notin',
  '>': 'gt',
  '<': 'lt',
};

const TOKEN = /[!=]=|[!=<>(),]|[^!=<>(), \t\r\n]+/g;
const END = '';

/** The tokens not yet read, last first. */
type Tokens = string[];

const peek = (tokens: Tokens) => tokens.at(-1) ?? END;
const take = (tokens: Tokens) => tokens.pop() ?? END;
const isWord = (token: string) => /^[^!=<>(),]/.test(token);
const endsRequirement = (token: string) => token === END || token === ',';

function badRequirement(why: string): StatusError {
  return badRequest(`unable to parse requirement: ${why}`);
}

/** Reads `tier=web,zone in (a,b),!legacy,rank>2`. */
export function parseLabelSelector(text: string): LabelSelector {
  const tokens: Tokens = text.match(TOKEN)?.reverse() ?? [];
  const requirements: LabelRequirement[] = [];
  if (tokens.length === 0) return requirements;
  for (let expected = "!, identifier, or 'end of string'"; ; expected = "identifier after ','") {
    const first = peek(tokens);
    if (!isWord(first) && first !== '!') throw badRequest(`found '${first}', expected: ${expected}`);
    requirements.push(readRequirement(tokens));
    const next = take(tokens);
    if (next === END) return requirements;
    if (next !== ',') throw badRequest(`found '${next}', expected: ',' or 'end of string'`);
  }
}

function readRequirement(tokens: Tokens): LabelRequirement {
  const negated = peek(tokens) === '!';
  if (negated) take(tokens);
  const key = readWord(tokens);
  refuse(complain('<nil>', key, qualifiedName(key)));
  if (negated) return { key, operator: 'absent', values: [] };
  if (endsRequirement(peek(tokens))) return { key, operator: 'exists', values: [] };

  const token = take(tokens);
  const operator = getOwn(OPERATORS, token);
  if (!operator) throw badRequirement(`found '${token}', expected: in, notin, =, ==, !=, gt, lt`);
  const values = isWord(token) ? readSet(tokens) : [endsRequirement(peek(tokens)) ? '' : readWord(tokens)];
  const requirement = { key, operator, values };
  refuse(validateValues(requirement));
  return requirement;
}

function readWord(tokens: Tokens): string {
  const token = take(tokens);
  if (!isWord(token)) throw badRequirement(`found '${token}', expected: identifier`);
  return token;
}

/** Reads `(a,b)`. A value that is left out, as in `()` and `(a,)`, is the empty string. */
function readSet(tokens: Tokens): string[] {
  const opening = take(tokens);
  if (opening !== '(') throw badRequirement(`found '${opening}' expected: '('`);
  const values = new Set<string>();
  for (let expected = "',', ')' or identifier"; ; expected = "',', or identifier") {
    const value = isWord(peek(tokens)) ? take(tokens) : '';
    values.add(value);
    const next = take(tokens);
    if (next === ')') return [...values].sort();
    if (next !== ',') throw badRequirement(`found '${next}', expected: ${value ? "',' or ')'" : expected}`);
  }
}

function validateValues({ key, operator, values }: LabelRequirement): field.FieldError[] {
  const isOrdering = operator === 'gt' || operator === 'lt';
  return values.flatMap((value, index) => {
    const errors = complain(`values[${index}][${key}]`, value, labelValue(value));
    if (!isOrdering || parseInt64(value) !== undefined) return errors;
    const complaint = "for 'Gt', 'Lt' operators, the value must be an integer";
    return [field.invalid(`values[${index}]`, value, complaint), ...errors];
  });
}

function complain(path: string, value: string, complaints: readonly string[]): field.FieldError[] {
  return complaints.length > 0 ? [field.invalid(path, value, complaints.join('; '))] : [];
}

function refuse(errors: readonly field.FieldError[]): void {
  if (errors.length > 0) throw badRequirement(field.summarize(errors));
}

export function matchesLabels(
  selector: LabelSelector,
  labels: Readonly<Record<string, string>> | undefined,
): boolean {
  return selector.every((requirement) => meets(requirement, labels && getOwn(labels, requirement.key)));
}

function meets({ operator, values }: LabelRequirement, label: string | undefined): boolean {
  if (label === undefined) return operator === 'absent' || operator === 'notin';
  switch (operator) {
    case 'exists':
      return true;
    case 'absent':
      return false;
    case 'in':
      return values.includes(label);
    case 'notin':
      return !values.includes(label);
    case 'gt':
    case 'lt': {
      const actual = parseInt64(label);
      const bound = parseInt64(values[0] ?? '');
      if (actual === undefined || bound === undefined) return false;
      return operator === 'gt' ? actual > bound : actual < bound;
    }
  }
}
