import type { FieldError, Fields } from 'kindsmith/hooks';
import type { Event } from '../../generated/core/v1/types.js';
import { componentOf, validateEvent } from './event-rules.js';

export { eventCells as cells } from './event-rules.js';

export function validate(event: Event): FieldError[] {
  return validateEvent(event, 'reportingComponent');
}

export function fields(event: Event): Fields {
  return { source: componentOf(event) };
}
