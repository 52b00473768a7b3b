import { field, type FieldError } from 'kindsmith/hooks';
import { checkEach } from '../common/checks.js';

export function checkConditionTypes(conditions: readonly { type?: string }[] | undefined): FieldError[] {
  const seen = new Set<string>();
  return checkEach('status.conditions', conditions, ({ type = '' }, path) => {
    const errors = seen.has(type) ? [field.duplicate(`${path}.type`, type)] : [];
    seen.add(type);
    return type ? errors : [...errors, field.required(`${path}.type`)];
  });
}
