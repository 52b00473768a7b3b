// How classes and claims select devices and configure them.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  DeviceSelector,
  OpaqueDeviceConfiguration,
} from '../../generated/definitions/io.k8s.api.resource.v1/types.js';
import { printJson } from '../../runtime/codecs/json.js';
import { checkList } from '../common/checks.js';
import { checkBytes } from './lists.js';
import { checkDriver } from './names.js';

const MAX_SELECTORS = 32;
const MAX_BYTES = 10 * 1024;

/** CEL loads with the first selector. */
export async function validateSelectors(
  selectors: readonly DeviceSelector[] | undefined,
  path: string,
): Promise<FieldError[]> {
  if (!selectors) return [];
  const { faultOfSelector } = await import('./selector-compiler.js');
  return checkList(path, selectors, MAX_SELECTORS, ({ cel }, at) => {
    if (!cel) return [field.required(`${at}.cel`)];
    const errors = checkBytes(`${at}.cel.expression`, cel.expression, MAX_BYTES);
    const fault = errors.length === 0 && faultOfSelector(cel.expression);
    return fault ? [field.invalid(`${at}.cel.expression`, cel.expression, fault)] : errors;
  });
}

/** An object that only its driver understands. */
export function checkDriverData(path: string, data: unknown): FieldError[] {
  return data == null ? [field.required(path)] : checkBytes(path, printJson(data), MAX_BYTES);
}

export function validateConfiguration(
  { opaque }: { opaque?: OpaqueDeviceConfiguration },
  path: string,
): FieldError[] {
  if (!opaque) return [field.required(`${path}.opaque`)];
  return [
    ...checkDriver(`${path}.opaque.driver`, opaque.driver),
    ...checkDriverData(`${path}.opaque.parameters`, opaque.parameters),
  ];
}
