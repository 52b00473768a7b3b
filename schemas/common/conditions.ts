import { field, type FieldError } from 'kindsmith/hooks';
import { qualifiedName } from '../../runtime/meta/names.js';
import { checkEach, checkOneOf, checkText } from './checks.js';

type Condition = {
  type: string;
  status: string;
  observedGeneration?: number | bigint;
  lastTransitionTime?: string | null;
  reason: string;
  message: string;
};

const REASON = /^[A-Za-z]([\w,:]*\w)?$/;
const REASON_FORM =
  "a condition reason must start with alphabetic character, optionally followed by a string of alphanumeric characters or '_,:', and must end with an alphanumeric character or '_' (e.g. 'my_name',  or 'MY_NAME',  or 'MyName',  or 'ReasonA,ReasonB',  or 'ReasonA:ReasonB', regex used for validation is '[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?')";
const MAX_REASON_BYTES = 1024;
const MAX_MESSAGE_BYTES = 32_768;

function validateReason(reason: string, path: string): FieldError[] {
  if (!reason) return [field.required(path)];
  if (!REASON.test(reason)) return [field.invalid(path, reason, REASON_FORM)];
  return reason.length > MAX_REASON_BYTES ? [field.tooLong(path, MAX_REASON_BYTES)] : [];
}

/** For a list of `kindsmith#/definitions/Condition` that is marked `x-kindsmith-unchecked`. */
export function validateConditions(conditions: readonly Condition[] | undefined, path: string): FieldError[] {
  const seen = new Set<string>();
  return checkEach(
    path,
    conditions,
    ({ type, status, observedGeneration = 0, lastTransitionTime, reason, message }, at) => {
      const errors = seen.has(type) ? [field.duplicate(`${at}.type`, type)] : [];
      seen.add(type);
      errors.push(
        ...checkText(`${at}.type`, type, qualifiedName),
        ...checkOneOf(`${at}.status`, status, ['False', 'True', 'Unknown']),
      );
      if (observedGeneration < 0)
        errors.push(
          field.invalid(
            `${at}.observedGeneration`,
            observedGeneration,
            'must be greater than or equal to zero',
          ),
        );
      if (!lastTransitionTime) errors.push(field.required(`${at}.lastTransitionTime`));
      if (Buffer.byteLength(message) > MAX_MESSAGE_BYTES)
        errors.push(field.tooLong(`${at}.message`, MAX_MESSAGE_BYTES));
      return [...errors, ...validateReason(reason, `${at}.reason`)];
    },
  );
}
