// The selectors of a review, which come as text or as terms.
import { field, type FieldError } from 'kindsmith/hooks';
import { parseFieldSelector, type FieldSelector } from '../../runtime/selectors/fields.js';
import { parseLabelSelector, type LabelSelector } from '../../runtime/selectors/labels.js';
import type { Term } from '../../runtime/selectors/structured.js';
import { checkEach } from '../common/checks.js';
import { checkLabelTerm, checkTermValues, OPERATORS } from '../common/label-selector.js';

interface Selector {
  readonly rawSelector?: string;
  readonly requirements?: Term[];
}

interface Selectors {
  readonly fieldSelector?: Selector;
  readonly labelSelector?: Selector;
}

const PATH = 'spec.resourceAttributes';

function checkSelector(
  path: string,
  selector: Selector | undefined,
  checkTerm: (term: Term, path: string) => FieldError[],
): FieldError[] {
  if (!selector) return [];
  const { rawSelector, requirements = [] } = selector;
  const errors = checkEach(`${path}.requirements`, requirements, checkTerm);
  if (rawSelector && requirements.length > 0) {
    const why = 'may not specified at the same time as requirements';
    errors.unshift(field.invalid(`${path}.rawSelector`, rawSelector, why));
  } else if (!rawSelector && requirements.length === 0) {
    const why = `when ${path} is specified, requirements or rawSelector is required`;
    errors.push(field.required(`${path}.requirements`, why));
  }
  return errors;
}

/** An unknown operator passes, as a newer client may send one. */
export function checkSelectors({ fieldSelector, labelSelector }: Selectors): FieldError[] {
  return [
    ...checkSelector(`${PATH}.fieldSelector`, fieldSelector, (term, path) => [
      ...(term.key ? [] : [field.required(`${path}.key`, 'must be specified')]),
      ...checkTermValues(term, path),
    ]),
    ...checkSelector(`${PATH}.labelSelector`, labelSelector, checkLabelTerm),
  ];
}

function fieldRequirement({ key, operator, values = [] }: Term): FieldSelector {
  if (values.length !== 1 || (operator !== 'In' && operator !== 'NotIn')) return [];
  return values.map((value) => ({ field: key, negated: operator === 'NotIn', value }));
}

function labelRequirement({ key, operator: word, values = [] }: Term): LabelSelector {
  const operator = OPERATORS.get(word);
  return operator ? [{ key, operator, values }] : [];
}

/** What cannot be understood is left out, which only widens the question, and is told in `faults`. */
export function readSelectors(selectors: Selectors) {
  const faults: string[] = [];
  function read<T>(
    name: keyof Selectors,
    parse: (text: string) => readonly T[],
    convert: (term: Term) => readonly T[],
  ): readonly T[] {
    const { rawSelector, requirements = [] } = selectors[name] ?? {};
    const terms = requirements.flatMap(convert);
    try {
      if (rawSelector) return parse(rawSelector);
      if (terms.length === requirements.length) return terms;
    } catch {
      // Reported below, like a term that is not understood.
    }
    faults.push(`${PATH}.${name} ${terms.length > 0 ? 'partially ' : ''}ignored due to parse error`);
    return terms;
  }
  const fields = read('fieldSelector', parseFieldSelector, fieldRequirement);
  const labels = read('labelSelector', parseLabelSelector, labelRequirement);
  return { fields, labels, faults };
}
