import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { FlowSchema } from '../../generated/flowcontrol.apiserver.k8s.io/v1/types.js';
import { dnsSubdomain } from '../../runtime/meta/names.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkEach, checkText } from '../common/checks.js';
import { checkConditionTypes } from './conditions.js';
import { MANDATORY_SCHEMAS } from './mandatory.js';
import { checkRule } from './rules.js';

const METHODS = ['ByNamespace', 'ByUser'];

function precedenceFault(precedence: number, name: string): string | undefined {
  if (precedence <= 0) return 'must be a positive value';
  if (precedence > 10_000) return 'must not be greater than 10000';
  return precedence === 1 && name !== 'exempt'
    ? "only the schema named 'exempt' may have matchingPrecedence 1"
    : undefined;
}

export function validate({ metadata: { name = '' }, spec }: FlowSchema): FieldError[] {
  const {
    matchingPrecedence = 0,
    distinguisherMethod: method,
    priorityLevelConfiguration: level,
    rules,
  } = spec ?? {};
  const fault = precedenceFault(matchingPrecedence, name);
  const fixed = MANDATORY_SCHEMAS.get(name);
  return [
    ...(fault ? [field.invalid('spec.matchingPrecedence', matchingPrecedence, fault)] : []),
    ...(method && !METHODS.includes(method.type)
      ? [field.notSupported('spec.distinguisherMethod.type', { Type: method.type }, METHODS)]
      : []),
    ...(level?.name
      ? checkText('spec.priorityLevelConfiguration.name', level.name, dnsSubdomain)
      : [field.required('spec.priorityLevelConfiguration.name', 'must reference a priority level')]),
    ...checkEach('spec.rules', rules, checkRule),
    ...(fixed && !deepEqual(spec, fixed)
      ? [field.invalid('spec', spec, `spec of '${name}' must equal the fixed value`)]
      : []),
  ];
}

export function validateStatusUpdate({ status }: FlowSchema): FieldError[] {
  return checkConditionTypes(status?.conditions);
}

export function cells({ spec, status }: FlowSchema): Cells {
  return {
    PriorityLevel: spec?.priorityLevelConfiguration.name,
    MatchingPrecedence: spec?.matchingPrecedence,
    DistinguisherMethod: spec?.distinguisherMethod?.type ?? '<none>',
    MissingPL: status?.conditions?.find(({ type }) => type === 'Dangling')?.status ?? '?',
  };
}
