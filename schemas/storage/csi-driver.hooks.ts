import { field, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { CSIDriver } from '../../generated/storage.k8s.io/v1/types.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkEach, checkOneOf, checkUnchanged } from '../common/checks.js';
import { validateTokenLife } from '../core/volumes/rules.js';
import { repeats } from './repeats.js';

const MIN_UPDATE_SECONDS = 10;

export function defaults({ spec }: CSIDriver): void {
  spec.volumeLifecycleModes ??= ['Persistent'];
}

/** The field is behind a feature gate that is off. */
export function prepareForCreate({ spec }: CSIDriver): void {
  delete spec.preventPodSchedulingIfMissing;
}

/** A driver has no generation until its spec first changes. */
export function prepareForUpdate(driver: CSIDriver, { old }: UpdateContext<CSIDriver>): void {
  prepareForCreate(driver);
  if (!deepEqual(driver.spec, old.spec)) driver.metadata.generation = (old.metadata.generation ?? 0) + 1;
}

export function validate({ spec }: CSIDriver): FieldError[] {
  const { nodeAllocatableUpdatePeriodSeconds: period, serviceAccountTokenInSecrets: inSecrets } = spec;
  const repeated = repeats();
  const errors = [
    ...checkOneOf('spec.fsGroupPolicy', spec.fsGroupPolicy, ['File', 'None', 'ReadWriteOnceWithFSType']),
    ...checkEach('spec.tokenRequests', spec.tokenRequests, ({ audience, expirationSeconds }, at) => {
      const again = repeated(audience, `${at}.audience`);
      return again.length > 0 ? again : validateTokenLife(expirationSeconds, `${at}.expirationSeconds`);
    }),
    ...(spec.volumeLifecycleModes ?? []).flatMap((mode) =>
      checkOneOf('spec.volumeLifecycleModes', mode, ['Persistent', 'Ephemeral']),
    ),
  ];
  if (period !== undefined && period < MIN_UPDATE_SECONDS) {
    const why = `must be greater than or equal to ${MIN_UPDATE_SECONDS} seconds`;
    errors.push(field.invalid('spec.nodeAllocatableUpdatePeriodSeconds', period, why));
  }
  if (inSecrets !== undefined && !spec.tokenRequests) {
    const why = 'serviceAccountTokenInSecrets is set but no tokenRequests are specified';
    errors.push(field.invalid('spec.serviceAccountTokenInSecrets', inSecrets, why));
  }
  return errors;
}

export function validateUpdate({ spec }: CSIDriver, { old }: UpdateContext<CSIDriver>): FieldError[] {
  return [
    // Kubernetes spells the field so in this error.
    ...checkUnchanged('spec.attachedRequired', spec.attachRequired, old.spec.attachRequired),
    ...checkUnchanged('spec.volumeLifecycleModes', spec.volumeLifecycleModes, old.spec.volumeLifecycleModes),
  ];
}

export function warnings({ spec }: CSIDriver): string[] {
  return spec.tokenRequests && spec.serviceAccountTokenInSecrets === undefined
    ? [
        'spec.serviceAccountTokenInSecrets is unset; if supported by this CSI driver, set to true to prevent possible logging of tokens in volume attributes',
      ]
    : [];
}

export function cells({ spec }: CSIDriver): Cells {
  return {
    TokenRequests: spec.tokenRequests?.map(({ audience }) => audience).join(',') ?? '<unset>',
    Modes: spec.volumeLifecycleModes?.join(',') ?? '<none>',
  };
}
