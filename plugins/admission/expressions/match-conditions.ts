import { compileExpression, type Expression, type Scope } from '../../../runtime/cel/admission/compile.js';
import { BOOL } from '../../../runtime/cel/types.js';
import { Evaluation, OUT_OF_BUDGET, type Inputs } from './evaluation.js';

const BUDGET = 2_500_000;

export function compileMatchConditions(
  conditions: readonly { readonly expression?: string }[] = [],
  scope: Scope = {},
): Expression[] {
  return conditions.map(({ expression = '' }) => compileExpression(expression, scope, [BOOL]));
}

/** A false condition outweighs any error. What an error means is for the caller's failure policy to say. */
export async function meetsConditions(
  conditions: readonly Expression[],
  inputs: Inputs,
): Promise<boolean | { readonly error: string }> {
  if (conditions.length === 0) return true;
  const evaluation = new Evaluation({ ...inputs, namespaceObject: undefined }, BUDGET);
  const errors = new Set<string>();
  for (const condition of conditions) {
    const { value, error } = await evaluation.run(condition);
    if (evaluation.isExhausted) return { error: OUT_OF_BUDGET };
    if (value === false) return false;
    if (error !== undefined) errors.add(error);
  }
  const all = [...errors].join(', ');
  return errors.size === 0 || { error: errors.size > 1 ? `[${all}]` : all };
}
