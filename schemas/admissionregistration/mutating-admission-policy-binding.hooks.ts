import type { Cells, Context, FieldError } from 'kindsmith/hooks';
import type { MutatingAdmissionPolicyBinding as Binding } from '../../generated/admissionregistration.k8s.io/v1/types.js';
import { checkMutableOperations } from './mutating-checks.js';
import { checkParamRefAccess } from './parameter-access.js';
import { paramRefCell } from './policy-cells.js';
import { validateBinding } from './policy-checks.js';

export async function validate(binding: Binding, context: Context<Binding>): Promise<FieldError[]> {
  const { spec = {} } = binding;
  const errors = [
    ...validateBinding(spec),
    ...checkMutableOperations(spec.matchResources, 'spec.matchResources'),
  ];
  return errors.length > 0 ? errors : checkParamRefAccess(binding, context, 'mutating');
}

export const cells = ({ spec }: Binding): Cells => ({ ParamRef: paramRefCell(spec?.paramRef) });
