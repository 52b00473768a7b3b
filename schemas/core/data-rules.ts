// What ConfigMaps and Secrets ask of their keys and values.
import { field, type FieldError } from 'kindsmith/hooks';
import { deepEqual, type JsonObject } from '../../runtime/values/json.js';

const MAX_KEY_LENGTH = 253;
const MAX_DATA_BYTES = 1024 * 1024;
const KEY_FORM =
  "a valid config key must consist of alphanumeric characters, '-', '_' or '.' (e.g. 'key.name',  or 'KEY_NAME',  or 'key-name', regex used for validation is '[-._a-zA-Z0-9]+')";

/** What keeps a key from serving as the name of a file. */
export function keyComplaints(key: string): string[] {
  return [
    Buffer.byteLength(key) > MAX_KEY_LENGTH && `must be no more than ${MAX_KEY_LENGTH} characters`,
    !/^[-.\w]+$/.test(key) && KEY_FORM,
    key === '.' || key === '..' ? `must not be '${key}'` : key.startsWith('..') && "must not start with '..'",
  ].filter((complaint) => complaint !== false);
}

export function validateKeys(path: string, values: Record<string, string> = {}): FieldError[] {
  return Object.keys(values).flatMap((key) =>
    keyComplaints(key).map((why) => field.invalid(`${path}[${key}]`, key, why)),
  );
}

export function sizeOf(values: Record<string, string> = {}, encoding: 'utf8' | 'base64'): number {
  return Object.values(values).reduce((sum, value) => sum + Buffer.byteLength(value, encoding), 0);
}

export function validateSize(path: string, bytes: number): FieldError[] {
  return bytes > MAX_DATA_BYTES ? [field.tooLong(path, MAX_DATA_BYTES)] : [];
}

/** Once `immutable` is set, it and these fields stay as they are. */
export function validateFrozen(object: JsonObject, old: JsonObject, ...fields: string[]): FieldError[] {
  if (!old.immutable) return [];
  const changed = ['immutable', ...fields].filter((name) => !deepEqual(object[name], old[name]));
  return changed.map((name) => field.forbidden(name, 'field is immutable when `immutable` is set'));
}
