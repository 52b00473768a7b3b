import { field, type Context, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { ResourceClaimTemplate as Template } from '../../generated/resource.k8s.io/v1/types.js';
import { validateAnnotations, validateLabels } from '../../runtime/meta/validation.js';
import { checkUnchanged } from '../common/checks.js';
import { defaultClaimSpec, validateClaimSpec } from './claim-spec.js';

export function defaults({ spec }: Template): void {
  defaultClaimSpec(spec.spec);
}

export async function validate({ spec }: Template, context: Context<Template>): Promise<FieldError[]> {
  if (context.old) return [];
  const { labels, annotations, ...others } = spec.metadata ?? {};
  return [
    ...validateAnnotations(annotations, 'spec.metadata.annotations'),
    ...validateLabels(labels, 'spec.metadata.labels'),
    ...Object.entries(others).flatMap(([name, value]) =>
      value ? [field.forbidden(`spec.metadata.${name}`, 'cannot be set')] : [],
    ),
    ...(await validateClaimSpec(spec.spec, 'spec.spec', context)),
  ];
}

export function validateUpdate({ spec }: Template, { old }: UpdateContext<Template>): FieldError[] {
  return checkUnchanged('spec', spec, old.spec);
}
