import { field, type FieldError } from 'kindsmith/hooks';
import type { Namespace } from '../../generated/core/v1/types.js';
import { validateFinalizerName } from '../../runtime/meta/validation.js';

const NAME_LABEL = 'kubernetes.io/metadata.name';

/** Stands until everything in the namespace has been deleted. */
const CONTENT_FINALIZER = 'kubernetes';

/** Lets selectors find a namespace by its name. */
export function defaults({ metadata }: Namespace): void {
  if (metadata.name) metadata.labels = { ...metadata.labels, [NAME_LABEL]: metadata.name };
}

export function prepareForCreate(namespace: Namespace): void {
  const finalizers = namespace.spec?.finalizers ?? [];
  namespace.spec = {
    finalizers: finalizers.includes(CONTENT_FINALIZER) ? finalizers : [...finalizers, CONTENT_FINALIZER],
  };
  namespace.status = { phase: 'Active' };
  // A generated name was not there to be defaulted.
  defaults(namespace);
}

export function validate({ spec }: Namespace): FieldError[] {
  return (spec?.finalizers ?? []).flatMap((name) => validateFinalizerName(name, 'spec.finalizers'));
}

export function validateFinalizeUpdate({ spec }: Namespace): FieldError[] {
  return (spec?.finalizers ?? []).flatMap((name, index) =>
    validateFinalizerName(name, `spec.finalizers[${index}]`),
  );
}

export function validateStatusUpdate({ metadata, status }: Namespace): FieldError[] {
  const [phase, when] = metadata.deletionTimestamp ? ['Terminating', 'not empty'] : ['Active', 'empty'];
  if (status?.phase === phase) return [];
  return [
    field.invalid(
      'status.Phase',
      status?.phase,
      `may only be '${phase}' if \`deletionTimestamp\` is ${when}`,
    ),
  ];
}

export function prepareForDelete(namespace: Namespace): void {
  namespace.metadata.deletionGracePeriodSeconds = undefined;
  namespace.status = { ...namespace.status, phase: 'Terminating' };
}

export function holdsDeletion({ spec }: Namespace): boolean {
  return Boolean(spec?.finalizers?.length);
}
