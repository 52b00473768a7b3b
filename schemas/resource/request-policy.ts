// Which shares of a device's capacity a claim may ask for.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  CapacityRequestPolicyRange,
  DeviceCapacity,
} from '../../generated/definitions/io.k8s.api.resource.v1/types.js';
import {
  addQuantities,
  compareQuantities,
  printQuantity,
  quantityToNumber,
} from '../../runtime/values/quantity.js';
import { amountOf, compareAmounts, type Amount } from '../core/resource-names.js';
import { checkSet } from './lists.js';

const MAX_VALUES = 10;

const exceeds = (a: Amount, b: Amount) => compareAmounts(a, b) > 0;
const whole = (amount: Amount) => Math.ceil(quantityToNumber(amountOf(amount)));

function validateValues(
  values: readonly Amount[],
  usual: Amount,
  capacity: Amount,
  path: string,
): FieldError[] {
  const errors = checkSet(path, values, MAX_VALUES, String, (value, at, index) => [
    ...(exceeds(value, capacity)
      ? [field.invalid(at, value, `option is larger than capacity value: ${capacity}`)]
      : []),
    ...(exceeds(values[index - 1] ?? value, value)
      ? [field.invalid(at, value, 'values must be sorted in ascending order')]
      : []),
  ]);
  if (values.length > MAX_VALUES || values.every((value) => compareAmounts(value, usual) !== 0))
    errors.push(field.invalid(path, usual, 'default value is not valid according to the requestPolicy'));
  return errors;
}

function validateRange(
  { min, max, step }: CapacityRequestPolicyRange,
  usual: Amount,
  capacity: Amount,
  path: string,
): FieldError[] {
  if (min == null) return [field.required(`${path}.min`, 'required when validRange is defined')];
  const errors: FieldError[] = [];
  const refuse = (name: string, value: Amount, why: string) =>
    errors.push(field.invalid(`${path}.${name}`, value, why));
  if (exceeds(min, capacity)) refuse('min', min, `min is larger than capacity value: ${capacity}`);
  if (exceeds(min, usual)) refuse('min', usual, `default is less than min: ${min}`);
  if (max != null) {
    if (exceeds(min, max)) refuse('max', min, `min is larger than max: ${max}`);
    if (exceeds(max, capacity)) refuse('max', max, `max is larger than capacity value: ${capacity}`);
    if (exceeds(usual, max)) refuse('max', usual, `default is more than max: ${max}`);
  }
  if (step == null) return errors;
  const next = addQuantities(amountOf(min), amountOf(step));
  if (compareQuantities(next, amountOf(capacity)) > 0)
    refuse('step', step, `one step ${printQuantity(next)} is larger than capacity value: ${capacity}`);
  for (const value of max == null ? [usual] : [usual, max]) {
    if ((whole(value) - whole(min)) % whole(step) !== 0)
      refuse('step', value, `value is not a multiple of a given step (${step}) from (${min})`);
  }
  return errors;
}

export function validateRequestPolicy(
  { value, requestPolicy }: DeviceCapacity,
  path: string,
  shareable: boolean,
): FieldError[] {
  if (!requestPolicy) return [];
  if (!shareable) return [field.forbidden(path, 'allowMultipleAllocations must be true')];
  const { default: usual, validValues, validRange } = requestPolicy;
  if (validValues && validRange)
    return [
      field.forbidden(
        path,
        'exactly one policy can be specified, cannot specify "validValues" and "validRange" at the same time',
      ),
    ];
  if (!validValues && !validRange) return [];
  if (usual == null)
    return [
      field.required(
        `${path}.default`,
        `required when ${validValues ? 'validValues' : 'validRange'} is defined`,
      ),
    ];
  return validRange
    ? validateRange(validRange, usual, value, `${path}.validRange`)
    : validateValues(validValues ?? [], usual, value, `${path}.validValues`);
}
