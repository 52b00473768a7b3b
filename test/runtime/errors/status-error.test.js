import { expect, test } from 'vitest';
import * as field from '../../../runtime/errors/field.js';
import { invalid } from '../../../runtime/errors/status-error.js';

test('a refusal reports the first thousand faults, whichever check found them', () => {
  const errors = Array.from({ length: 1500 }, (_, index) => field.required(`items[${index}]`));
  const { message, causes } = invalid({ group: '', kind: 'Widget' }, 'a', errors);
  expect(causes).toEqual(errors.slice(0, 1000));
  expect(message).toMatch(/items\[999\]: Required value\]$/);
});
