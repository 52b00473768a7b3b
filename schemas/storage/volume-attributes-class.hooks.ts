import { field, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { VolumeAttributesClass } from '../../generated/storage.k8s.io/v1/types.js';
import { deepEqual } from '../../runtime/values/json.js';
import { validateParameters, validateProvisioner } from './class-rules.js';

export function validate({ driverName, parameters }: VolumeAttributesClass): FieldError[] {
  return [
    ...validateProvisioner(driverName, 'driverName'),
    ...(parameters
      ? validateParameters(parameters)
      : [field.required('parameters', 'must contain at least one key/value pair')]),
  ];
}

export function validateUpdate(
  attributes: VolumeAttributesClass,
  { old }: UpdateContext<VolumeAttributesClass>,
): FieldError[] {
  return (['driverName', 'parameters'] as const)
    .filter((key) => !deepEqual(attributes[key], old[key]))
    .map((key) => field.forbidden(key, `updates to ${key} are forbidden.`));
}
