import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { Lease } from '../../generated/coordination.k8s.io/v1/types.js';
import { checkNonNegative } from '../common/checks.js';

function dropCoordinatedElection({ spec }: Lease): void {
  delete spec?.strategy;
  delete spec?.preferredHolder;
}

export { dropCoordinatedElection as prepareForCreate, dropCoordinatedElection as prepareForUpdate };

export function validate({ spec = {} }: Lease): FieldError[] {
  const { leaseDurationSeconds: seconds = 1, leaseTransitions } = spec;
  return [
    ...(seconds > 0 ? [] : [field.invalid('spec.leaseDurationSeconds', seconds, 'must be greater than 0')]),
    ...checkNonNegative('spec.leaseTransitions', leaseTransitions),
  ];
}

export function cells({ spec }: Lease): Cells {
  return { Holder: spec?.holderIdentity ?? '' };
}
