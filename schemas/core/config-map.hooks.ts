import { field, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { ConfigMap } from '../../generated/core/v1/types.js';
import { sizeOf, validateFrozen, validateKeys, validateSize } from './data-rules.js';

export function validate({ data = {}, binaryData = {} }: ConfigMap): FieldError[] {
  const inBoth = Object.keys(data).filter((key) => Object.hasOwn(binaryData, key));
  return [
    ...validateKeys('data', data),
    ...inBoth.map((key) => field.invalid(`data[${key}]`, key, 'duplicate of key present in binaryData')),
    ...validateKeys('binaryData', binaryData),
    ...validateSize('[]', sizeOf(data, 'utf8') + sizeOf(binaryData, 'base64')),
  ];
}

export function validateUpdate(configMap: ConfigMap, { old }: UpdateContext<ConfigMap>): FieldError[] {
  return validateFrozen(configMap, old, 'data', 'binaryData');
}

export function cells({ data, binaryData }: ConfigMap): Cells {
  return { Data: Object.keys({ ...data, ...binaryData }).length };
}
