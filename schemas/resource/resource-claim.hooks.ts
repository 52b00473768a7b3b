import type { Cells, Context, FieldError, UpdateContext } from 'kindsmith/hooks';
import type { ResourceClaim } from '../../generated/resource.k8s.io/v1/types.js';
import { checkUnchanged } from '../common/checks.js';
import { defaultClaimSpec, validateClaimSpec } from './claim-spec.js';

export { prepareForStatusUpdate, validateStatusUpdate } from './claim-status.js';

export function defaults({ spec }: ResourceClaim): void {
  defaultClaimSpec(spec);
}

export async function validate(
  { spec }: ResourceClaim,
  context: Context<ResourceClaim>,
): Promise<FieldError[]> {
  return context.old ? [] : validateClaimSpec(spec, 'spec', context);
}

export function validateUpdate({ spec }: ResourceClaim, { old }: UpdateContext<ResourceClaim>): FieldError[] {
  return checkUnchanged('spec', spec, old.spec);
}

export function cells({ metadata, status }: ResourceClaim): Cells {
  const states = [
    metadata.deletionTimestamp && 'deleted',
    status?.allocation && 'allocated',
    status?.allocation && status.reservedFor && 'reserved',
  ];
  return { State: states.filter(Boolean).join(',') || 'pending' };
}
