import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type {
  LimitResponse,
  PriorityLevelConfigurationSpec as Spec,
  QueuingConfiguration,
} from '../../generated/definitions/io.k8s.api.flowcontrol.v1/types.js';
import type { PriorityLevelConfiguration } from '../../generated/flowcontrol.apiserver.k8s.io/v1/types.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkBetween } from '../common/checks.js';
import { checkConditionTypes } from './conditions.js';
import { MANDATORY_LEVELS } from './mandatory.js';

const MAX_QUEUES = 10_000_000;
const MAX_ENTROPY_BITS = 60;
const NON_NEGATIVE = 'must be a non-negative integer';

const checkCount = (path: string, value: number | undefined, why: string) =>
  value !== undefined && value < 0 ? [field.invalid(path, value, why)] : [];

function handFault(handSize: number, queues: number): string | undefined {
  if (handSize <= 0) return 'must be positive';
  if (handSize > queues) return `should not be greater than queues (${queues})`;
  if (Math.ceil(Math.log2(queues) * handSize) <= MAX_ENTROPY_BITS) return undefined;
  return `required entropy bits of deckSize ${queues} and handSize ${handSize} should not be greater than ${MAX_ENTROPY_BITS}`;
}

function checkQueuing(
  { queues = 0, handSize = 0, queueLengthLimit }: QueuingConfiguration,
  path: string,
): FieldError[] {
  const fault = handFault(handSize, queues);
  return [
    ...checkCount(`${path}.queueLengthLimit`, queueLengthLimit, 'must be positive'),
    ...checkCount(`${path}.queues`, queues, 'must be positive'),
    ...(queues > MAX_QUEUES
      ? [field.invalid(`${path}.queues`, queues, `must not be greater than ${MAX_QUEUES}`)]
      : []),
    ...(fault ? [field.invalid(`${path}.handSize`, handSize, fault)] : []),
  ];
}

const wrongType = (path: string, type: string | undefined, supported: string[]) =>
  type ? field.notSupported(path, type, supported) : field.required(path);

function checkResponse(response: LimitResponse | undefined): FieldError[] {
  const { type, queuing } = response ?? {};
  const path = 'spec.limited.limitResponse.queuing';
  if (type === 'Reject')
    return queuing ? [field.forbidden(path, 'must be nil if limited.limitResponse.type is not Limited')] : [];
  if (type !== 'Queue') return [wrongType('spec.limited.limitResponse.type', type, ['Queue', 'Reject'])];
  return queuing
    ? checkQueuing(queuing, path)
    : [field.required(path, 'must not be empty if limited.limitResponse.type is Limited')];
}

function checkExempt({ limited, exempt }: Spec): FieldError[] {
  return [
    ...(limited ? [field.forbidden('spec.limited', 'must be nil if the type is not Limited')] : []),
    ...checkCount('spec.exempt.nominalConcurrencyShares', exempt?.nominalConcurrencyShares, NON_NEGATIVE),
    ...checkBetween('spec.exempt.lendablePercent', exempt?.lendablePercent, 0, 100),
  ];
}

function checkLimited({ limited, exempt }: Spec): FieldError[] {
  const stray = exempt ? [field.forbidden('spec.exempt', 'must be nil if the type is Limited')] : [];
  if (!limited) return [...stray, field.required('spec.limited', 'must not be empty when type is Limited')];
  return [
    ...stray,
    ...checkCount('spec.limited.nominalConcurrencyShares', limited.nominalConcurrencyShares, NON_NEGATIVE),
    ...checkResponse(limited.limitResponse),
    ...checkBetween('spec.limited.lendablePercent', limited.lendablePercent, 0, 100),
    ...checkCount(
      'spec.limited.borrowingLimitPercent',
      limited.borrowingLimitPercent,
      `if specified, ${NON_NEGATIVE}`,
    ),
  ];
}

function checkByType(spec: Spec): FieldError[] {
  if (spec.type === 'Exempt') return checkExempt(spec);
  return spec.type === 'Limited'
    ? checkLimited(spec)
    : [wrongType('spec.type', spec.type, ['Exempt', 'Limited'])];
}

function checkMandatory(name: string, spec: Spec): FieldError[] {
  const fixed = MANDATORY_LEVELS.get(name);
  if (!fixed) return [];
  const isExempt = name === 'exempt';
  if (isExempt ? spec.type === fixed.type && !spec.limited : deepEqual(spec, fixed)) return [];
  const except = isExempt ? " except the 'spec.exempt' field" : '';
  return [field.invalid('spec', spec, `spec of '${name}'${except} must equal the fixed value`)];
}

export function validate({
  metadata: { name = '' },
  spec = { type: '' },
}: PriorityLevelConfiguration): FieldError[] {
  return [
    ...((name === 'exempt') === (spec.type === 'Exempt')
      ? []
      : [field.invalid('spec.type', spec.type, "must be 'Exempt' if and only if `name` is 'exempt'")]),
    ...checkByType(spec),
    ...checkMandatory(name, spec),
  ];
}

export function validateStatusUpdate({ status }: PriorityLevelConfiguration): FieldError[] {
  return checkConditionTypes(status?.conditions);
}

export function cells({ spec }: PriorityLevelConfiguration): Cells {
  const queuing = spec?.limited?.limitResponse?.queuing;
  return {
    Type: spec?.type,
    NominalConcurrencyShares: spec?.limited?.nominalConcurrencyShares ?? '<none>',
    Queues: queuing?.queues ?? '<none>',
    HandSize: queuing?.handSize ?? '<none>',
    QueueLengthLimit: queuing?.queueLengthLimit ?? '<none>',
  };
}
