// What StorageClass and VolumeAttributesClass both hold: the name of a driver, and parameters for it.
import { field, type FieldError } from 'kindsmith/hooks';
import { qualifiedName } from '../../runtime/meta/names.js';
import { checkRequired } from '../common/checks.js';

const MAX_PARAMETERS = 512;
export const MAX_MAP_BYTES = 256 * 1024;

export function validateProvisioner(name: string, path: string): FieldError[] {
  return checkRequired(path, name.toLowerCase(), qualifiedName);
}

export function validateMapSize(map: Record<string, string> | undefined, path: string): FieldError[] {
  const bytes = Buffer.byteLength(
    Object.entries(map ?? {})
      .flat()
      .join(''),
  );
  return bytes > MAX_MAP_BYTES ? [field.tooLong(path, MAX_MAP_BYTES)] : [];
}

export function validateParameters(parameters: Record<string, string> = {}): FieldError[] {
  const keys = Object.keys(parameters);
  if (keys.length > MAX_PARAMETERS) return [field.tooLong('parameters', MAX_PARAMETERS)];
  const errors = keys.includes('') ? [field.invalid('parameters', '', 'field can not be empty.')] : [];
  return [...errors, ...validateMapSize(parameters, 'parameters')];
}
