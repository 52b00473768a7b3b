// Imported whole, as `field`: `field.invalid('spec.size', 0, 'must be positive')`.
import { printJson } from '../codecs/json.js';
import { quote } from '../values/quote.js';

export type FieldErrorReason =
  | 'FieldValueInvalid'
  | 'FieldValueTypeInvalid'
  | 'FieldValueRequired'
  | 'FieldValueForbidden'
  | 'FieldValueNotSupported'
  | 'FieldValueNotFound'
  | 'FieldValueDuplicate'
  | 'FieldValueTooLong'
  | 'FieldValueTooMany';

/** One fault in an object. It reaches the client as a cause of a 422 Status. */
export type FieldError = { reason: FieldErrorReason; field: string; message: string };

const show = (value: unknown) => (typeof value === 'string' ? quote(value) : printJson(value ?? null));

function fault(reason: FieldErrorReason, field: string, summary: string, detail = ''): FieldError {
  return { reason, field, message: detail ? `${summary}: ${detail}` : summary };
}

/** A value that breaks a rule. Pass `undefined` to keep the value out of the message. */
export function invalid(field: string, value: unknown, detail: string): FieldError {
  const summary = value === undefined ? 'Invalid value' : `Invalid value: ${show(value)}`;
  return fault('FieldValueInvalid', field, summary, detail);
}

export function typeInvalid(field: string, value: unknown, detail: string): FieldError {
  return { ...invalid(field, value, detail), reason: 'FieldValueTypeInvalid' };
}

export function required(field: string, detail?: string): FieldError {
  return fault('FieldValueRequired', field, 'Required value', detail);
}

export function forbidden(field: string, detail: string): FieldError {
  return fault('FieldValueForbidden', field, 'Forbidden', detail);
}

export function notSupported(field: string, value: unknown, supported: readonly string[]): FieldError {
  const detail = supported.length > 0 ? `supported values: ${supported.map(quote).join(', ')}` : '';
  return fault('FieldValueNotSupported', field, `Unsupported value: ${show(value)}`, detail);
}

export function notFound(field: string, value: unknown): FieldError {
  return fault('FieldValueNotFound', field, `Not found: ${show(value)}`);
}

export function duplicate(field: string, value: unknown, detail?: string): FieldError {
  return fault('FieldValueDuplicate', field, `Duplicate value: ${show(value)}`, detail);
}

export function tooLong(field: string, limit: number, unit = 'byte'): FieldError {
  const detail = `may not be more than ${limit} ${unit}${limit === 1 ? '' : 's'}`;
  return fault('FieldValueTooLong', field, 'Too long', detail);
}

export function tooMany(field: string, count: number, limit: number): FieldError {
  const detail = `must have at most ${limit} item${limit === 1 ? '' : 's'}`;
  return fault('FieldValueTooMany', field, `Too many: ${count}`, detail);
}

/** Several faults as one sentence, each said once. */
export function summarize(errors: readonly FieldError[]): string {
  const lines = [...new Set(errors.map(({ field, message }) => `${field}: ${message}`))];
  return lines.length > 1 ? `[${lines.join(', ')}]` : lines.join('');
}
