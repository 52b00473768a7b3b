import { field, type Cells, type Context, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { PriorityClass } from '../../generated/scheduling.k8s.io/v1/types.js';
import { checkOneOf, checkUnchanged } from '../common/checks.js';

const HIGHEST = 1_000_000_000;
const SYSTEM_VALUES = new Map([
  ['system-cluster-critical', 2_000_000_000],
  ['system-node-critical', 2_000_001_000],
]);

function faultOfSystemClass(name: string, { value, globalDefault }: PriorityClass): string | undefined {
  const known = SYSTEM_VALUES.get(name);
  if (!known) return `${name} is not a known system priority class`;
  if (value !== known) return `value of ${name} PriorityClass must be ${known}`;
  return globalDefault ? `globalDefault of ${name} PriorityClass must be false` : undefined;
}

function validateRank(priority: PriorityClass): FieldError[] {
  const {
    metadata: { name = '' },
    value = 0,
  } = priority;
  if (!name.startsWith('system-'))
    return value > HIGHEST
      ? [field.forbidden('value', `maximum allowed value of a user defined priority is ${HIGHEST}`)]
      : [];
  const fault = faultOfSystemClass(name, priority);
  const why = `priority class names with 'system-' prefix are reserved for system use only. error: ${fault}`;
  return fault ? [field.forbidden('metadata.name', why)] : [];
}

export function validate(priority: PriorityClass, { old }: Context<PriorityClass>): FieldError[] {
  if (old) return [];
  return [
    ...validateRank(priority),
    ...(priority.preemptionPolicy
      ? checkOneOf('preemptionPolicy', priority.preemptionPolicy, ['PreemptLowerPriority', 'Never'])
      : [field.required('preemptionPolicy')]),
  ];
}

export function validateUpdate(
  { value, preemptionPolicy }: PriorityClass,
  { old }: UpdateContext<PriorityClass>,
): FieldError[] {
  return [
    ...(value === old.value ? [] : [field.forbidden('value', 'may not be changed in an update.')]),
    ...checkUnchanged('preemptionPolicy', preemptionPolicy, old.preemptionPolicy),
  ];
}

export function cells({ globalDefault = false }: PriorityClass): Cells {
  return { 'Global-Default': globalDefault };
}
