import type { FieldError } from '../errors/field.js';
import { invalid } from '../errors/status-error.js';
import type { ApiObject } from '../meta/types.js';
import type { Review } from './review.js';
import { gather, runSteps, type Check, type Context, type Strategy } from './strategy.js';

interface Vetting<C> {
  readonly strategy: Strategy;
  /** The strategy's own for a create, or for an update. */
  readonly checks: readonly Check<ApiObject, C>[];
  readonly metadataErrors: readonly FieldError[];
  /** What a refusal calls the object. */
  readonly kind: { readonly group: string; readonly kind: string };
  readonly name: string;
  readonly approve: Review['approve'];
}

function isFieldError(value: unknown): boolean {
  return typeof value === 'object' && value !== null && 'reason' in value && 'field' in value;
}

/** What every prepared object goes through: validation, warnings, its canonical form, and admission's last word. */
export async function vet<C extends Context<ApiObject>>(
  object: ApiObject,
  context: C,
  { strategy, checks, metadataErrors, kind, name, approve }: Vetting<C>,
): Promise<void> {
  const { name: named, namespace } = object.metadata;
  const errors = await gather(checks, object, Object.assign(context, { metadataErrors }));
  if (!errors.every(isFieldError))
    throw new Error(
      `a validation hook of ${kind.kind} must return field errors, such as field.invalid makes`,
    );
  if (metadataErrors.length + errors.length > 0) throw invalid(kind, name, metadataErrors.concat(errors));

  (await gather(strategy.warnings, object, context)).forEach(context.warn);
  await runSteps(strategy.canonicalize, object, context);
  if (object.metadata.name !== named || object.metadata.namespace !== namespace)
    throw new Error(
      `a hook of ${kind.kind} changed the name or namespace of an object after it was prepared`,
    );
  await approve(object, context.old);
}
