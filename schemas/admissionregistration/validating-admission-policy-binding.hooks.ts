import { field, type Cells, type Context, type FieldError } from 'kindsmith/hooks';
import type { ValidatingAdmissionPolicyBinding as Binding } from '../../generated/admissionregistration.k8s.io/v1/types.js';
import { checkEach, checkOneOf } from '../common/checks.js';
import { checkParamRefAccess } from './parameter-access.js';
import { paramRefCell } from './policy-cells.js';
import { checkRepeats, validateBinding } from './policy-checks.js';

function validateActions(actions: readonly string[] = []): FieldError[] {
  const path = 'spec.validationActions';
  if (actions.length === 0) return [field.required(path, 'at least one validation action is required')];
  const errors = [
    ...checkEach(path, actions, (action, at) => checkOneOf(at, action, ['Audit', 'Deny', 'Warn'])),
    ...checkRepeats(actions, (index) => `${path}[${index}]`),
  ];
  if (!actions.includes('Deny') || !actions.includes('Warn')) return errors;
  const why =
    'repeating the same validation failure information in the API response and headers serves no purpose';
  return [...errors, field.invalid(path, actions, `must not contain both Deny and Warn (${why})`)];
}

export async function validate(binding: Binding, context: Context<Binding>): Promise<FieldError[]> {
  const errors = [
    ...validateBinding(binding.spec ?? {}),
    ...validateActions(binding.spec?.validationActions),
  ];
  return errors.length > 0 ? errors : checkParamRefAccess(binding, context, 'validating');
}

export const cells = ({ spec }: Binding): Cells => ({ ParamRef: paramRefCell(spec?.paramRef) });
