import { field, type FieldError } from 'kindsmith/hooks';
import type {
  NodeSelector,
  NodeSelectorRequirement,
  NodeSelectorTerm,
} from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsSubdomain, labelValue, qualifiedName } from '../../runtime/meta/names.js';
import { checkEach, checkText } from '../common/checks.js';

const DEPRECATED_LABELS = new Map([
  ['beta.kubernetes.io/arch', 'deprecated since v1.14; use "kubernetes.io/arch" instead'],
  ['beta.kubernetes.io/os', 'deprecated since v1.14; use "kubernetes.io/os" instead'],
  [
    'beta.kubernetes.io/instance-type',
    'deprecated since v1.17; use "node.kubernetes.io/instance-type" instead',
  ],
  [
    'failure-domain.beta.kubernetes.io/region',
    'deprecated since v1.17; use "topology.kubernetes.io/region" instead',
  ],
  [
    'failure-domain.beta.kubernetes.io/zone',
    'deprecated since v1.17; use "topology.kubernetes.io/zone" instead',
  ],
  ['node-role.kubernetes.io/master', 'use "node-role.kubernetes.io/control-plane" instead'],
]);

const unknownOperator = (operator: string, path: string) =>
  field.invalid(`${path}.operator`, operator, 'not a valid selector operator');

function validateOperator({ operator, values = [] }: NodeSelectorRequirement, path: string): FieldError[] {
  const at = `${path}.values`;
  switch (operator) {
    case 'In':
    case 'NotIn':
      return values.length > 0
        ? []
        : [field.required(at, "must be specified when `operator` is 'In' or 'NotIn'")];
    case 'Exists':
    case 'DoesNotExist':
      return values.length === 0
        ? []
        : [field.forbidden(at, "may not be specified when `operator` is 'Exists' or 'DoesNotExist'")];
    case 'Gt':
    case 'Lt':
      return values.length === 1
        ? []
        : [field.required(at, "must be specified single value when `operator` is 'Lt' or 'Gt'")];
    default:
      return [unknownOperator(operator, path)];
  }
}

function validateFieldRequirement(
  { key, operator, values = [] }: NodeSelectorRequirement,
  path: string,
): FieldError[] {
  const errors: FieldError[] = [];
  if (operator !== 'In' && operator !== 'NotIn') errors.push(unknownOperator(operator, path));
  else if (values.length !== 1)
    errors.push(
      field.required(
        `${path}.values`,
        "must be only one value when `operator` is 'In' or 'NotIn' for node field selector",
      ),
    );
  if (key !== 'metadata.name')
    return [...errors, field.invalid(`${path}.key`, key, 'not a valid field selector key')];
  return errors.concat(
    checkEach(`${path}.values`, values, (value, at) => checkText(at, value, dnsSubdomain)),
  );
}

/** A term that is only preferred may have values that no label can have. */
export function validateNodeSelectorTerm(
  term: NodeSelectorTerm,
  path: string,
  need: 'required' | 'preferred' = 'required',
): FieldError[] {
  return [
    ...checkEach(`${path}.matchExpressions`, term.matchExpressions, (requirement, at) => [
      ...validateOperator(requirement, at),
      ...checkText(`${at}.key`, requirement.key, qualifiedName),
      ...checkEach(`${at}.values`, need === 'required' ? requirement.values : [], (value, place) =>
        checkText(place, value, labelValue),
      ),
    ]),
    ...checkEach(`${path}.matchFields`, term.matchFields, validateFieldRequirement),
  ];
}

export function validateNodeSelector(selector: NodeSelector | undefined, path: string): FieldError[] {
  if (!selector) return [];
  const at = `${path}.nodeSelectorTerms`;
  if (!selector.nodeSelectorTerms?.length)
    return [field.required(at, 'must have at least one node selector term')];
  return checkEach(at, selector.nodeSelectorTerms, (term, place) => validateNodeSelectorTerm(term, place));
}

/** What to use in place of a node label, if it is deprecated. */
export const nodeLabelAdvice = (key: string): string | undefined => DEPRECATED_LABELS.get(key);

export function nodeLabelWarnings(key: string, path: string): string[] {
  const advice = nodeLabelAdvice(key);
  return advice ? [`${path}: ${key} is ${advice}`] : [];
}

export function nodeSelectorTermWarnings(
  { matchExpressions = [] }: NodeSelectorTerm,
  path: string,
): string[] {
  return matchExpressions.flatMap(({ key, values = [] }, index) => {
    const at = `${path}.matchExpressions[${index}]`;
    return [
      ...nodeLabelWarnings(key, `${at}.key`),
      ...values.flatMap((value, place) =>
        labelValue(value).map((why) => `${at}.values[${place}]: ${value} is invalid, ${why}`),
      ),
    ];
  });
}
